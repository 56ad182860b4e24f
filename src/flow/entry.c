/* Entry points. */
#include "flow/part.h"

#include <string.h>

void flow_entry_arrive(struct part *part, const void *data, size_t size)
{
    const struct part_config *config = part->config;
    size_t data_size = config->parcel_size - offsetof(struct parcel, data);
    if (size > data_size)
        dohs_fail(part->ctx, "it was fed %zu bytes, but the flow's data_size is %zu", size, data_size);
    for (uint32_t i = 0; i < config->batch; i++) {
        struct parcel parcel;
        memset(&parcel, 0, config->parcel_size);
        if (size)
            memcpy(parcel.data, data, size);
        parcel.entity = (dohs_flow_entity){.born = part->now,
                                           .serial = part->state->counted,
                                           .source = config->source,
                                           .type = config->type};
        flow_count(part, COUNTED, 1);
        if (config->hooks.enter)
            config->hooks.enter(part->ctx, &parcel.entity);
        part->state->held++;
        flow_outlet_put(part, &parcel);
    }
}

/* One arrival a transition, so that the kernel's limit on steps catches intervals too small to pass time. */
void flow_entry_work(struct part *part)
{
    struct part_state *state = part->state;
    if (state->arrivals.due > part->now)
        return;
    flow_entry_arrive(part, NULL, 0);
    bool was_last = ++state->arrivals.made == part->config->arrivals;
    state->arrivals.due = was_last ? DOHS_NEVER : part->now + flow_time_draw(part->ctx, &part->config->time);
}
