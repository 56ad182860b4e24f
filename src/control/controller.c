#include "control/controller.h"

const struct controller_type *controller_at(size_t index)
{
    static const struct controller_type *const all[] = {
        &sequential_controller,   &time_warp_controller, &stepped_controller,   &conservative_controller,
        &null_message_controller, &risk_free_controller, &breathing_controller, &frames_controller};
    return index < sizeof all / sizeof(struct controller_type *) ? all[index] : NULL;
}

const char *dohs_controller_name(size_t index)
{
    return controller_at(index) ? controller_at(index)->name : NULL;
}

const char *dohs_controller_summary(size_t index)
{
    return controller_at(index) ? controller_at(index)->summary : NULL;
}
