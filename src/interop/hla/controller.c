#include "interop/hla/controller.h"

#include "base/spelling.h"

/* Around a cycle without delay, time creeps by one ε a hop, and would never get anywhere. */
static bool note_late_output(struct global_controller *controller, double time)
{
    enum { MOST_HOPS = 1024 };
    char text[REAL_TEXT_SIZE];
    if (!controller->late_outputs++)
        controller->first_late = time;
    else if (time - controller->last_late > MOST_HOPS * (just_after(time) - time))
        controller->echoes = 0;
    else if (time > controller->last_late)
        controller->echoes++;
    controller->last_late = time;
    return controller->echoes < HLA_MAX_ECHOES || error_set(&controller->federate->error, DOHS_FAILED,
                                                            "time stands still at %s: messages have gone %d "
                                                            "times round a cycle of federates with no delay",
                                                            spell_real(time, text), HLA_MAX_ECHOES);
}

int global_controller_send(void *controller, double time, const char *port, const void *data, size_t size)
{
    struct global_controller *self = controller;
    struct federate *federate = self->federate;
    if (time <= federate->granted) {
        if (!note_late_output(self, time))
            return 1;
        time = just_after(federate->granted);
    }
    return !federate_send(federate, port_map_find(self->outputs, port)->class_name, time, data, size);
}

/* The model may have output at tN. Input that comes first may change that, and then the loop starts anew. */
static bool advance_with_output(struct global_controller *controller, double next)
{
    struct federate *federate = controller->federate;
    if (federate->granted < just_before(next)) {
        if (!federate_advance(federate, just_before(next)))
            return false;
        if (federate->bag.count)
            return true;
    }
    return local_compute_output(controller->local, next) && federate_advance(federate, next);
}

bool global_controller_run(struct global_controller *controller)
{
    struct federate *federate = controller->federate;
    double last = controller->until == DOHS_NEVER ? DOHS_NEVER : just_before(controller->until);
    while (!local_has_stopped(controller->local) && federate->granted < last) {
        double next = local_next_time(controller->local);
        bool is_due = next < controller->until;
        if (!(is_due && controller->outputs->count ? advance_with_output(controller, next)
                                                   : federate_advance(federate, fmin(next, last))))
            return false;
        bool has_work = federate->bag.count || (is_due && federate->granted == next);
        if (has_work && !local_apply_input(controller->local, federate->granted, &federate->bag))
            return false;
    }
    return true;
}
