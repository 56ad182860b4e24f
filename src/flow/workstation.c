/* Workstations: assemble, acquire the resources, serve, release. */
#include "flow/part.h"

static void serve(const struct part *part, struct parcel *parcel)
{
    const struct part_config *config = part->config;
    if (config->needs)
        flow_observe_wait(part, parcel->since);
    double time = config->hooks.serve ? config->hooks.serve(part->ctx, &parcel->entity)
                                      : flow_time_draw(part->ctx, &config->time);
    if (!(time >= 0))
        dohs_fail(part->ctx, "the serve hook gave a time of %g", time);
    dohs_heap_push(part->ctx, &part->state->serving, part->now + time, parcel, config->parcel_size);
}

/* Every workstation acquires resources in the order of their paths, so none waits for another in a circle. */
static void acquire_from(const struct part *part, uint32_t need, struct parcel *parcel)
{
    if (need == end_count(part->config)) {
        serve(part, parcel);
        return;
    }
    struct end *end = &part->state->ends[need];
    dohs_fifo_push(part->ctx, &end->parcels, parcel, part->config->parcel_size);
    send_note(part, need, 0, ++end->demand);
}

static uint32_t first_need(const struct part_config *config)
{
    return config->outs + config->ins;
}

/* False unless every link has brought its share. */
static bool assemble(const struct part *part, struct parcel *product)
{
    const struct part_config *config = part->config;
    struct end *ends = part->state->ends;
    uint32_t lead = config->outs;
    for (uint32_t end = config->outs; end < first_need(config); end++) {
        if (ends[end].parcels.count < config->ends[end].weight)
            return false;
        if (flow_priority(part, end) < flow_priority(part, lead))
            lead = end;
    }
    dohs_fifo_pop(part->ctx, &ends[lead].parcels, product, config->parcel_size);
    product->since = part->now;
    for (uint32_t end = config->outs; end < first_need(config); end++) {
        for (uint32_t taken = end == lead; taken < config->ends[end].weight; taken++) {
            struct parcel piece;
            dohs_fifo_pop(part->ctx, &ends[end].parcels, &piece, config->parcel_size);
            product->entity.born = fmin(product->entity.born, piece.entity.born);
            if (config->hooks.join)
                config->hooks.join(part->ctx, &product->entity, &piece.entity);
        }
    }
    return true;
}

void flow_workstation_take(struct part *part, struct parcel *parcel)
{
    if (part->config->assembles) {
        dohs_fifo_push(part->ctx, &part->state->ends[parcel->end].parcels, parcel, part->config->parcel_size);
        if (!assemble(part, parcel))
            return;
    }
    part->state->held++;
    acquire_from(part, first_need(part->config), parcel);
}

void flow_workstation_work(struct part *part)
{
    const struct part_config *config = part->config;
    struct part_state *state = part->state;
    struct parcel parcel;
    for (uint32_t need = first_need(config); need < end_count(config); need++) {
        for (struct end *end = &state->ends[need]; end->places > 0; end->places--) {
            expect_in_step(part, dohs_fifo_pop(part->ctx, &end->parcels, &parcel, config->parcel_size));
            acquire_from(part, need + 1, &parcel);
        }
    }
    while (dohs_heap_key(part->ctx, &state->serving) <= part->now) {
        dohs_heap_pop(part->ctx, &state->serving, &parcel, config->parcel_size);
        for (uint32_t need = first_need(config); need < end_count(config); need++)
            send_note(part, need, 1, --state->ends[need].demand);
        if (config->type)
            parcel.entity.type = config->type;
        flow_count(part, COUNTED, 1);
        flow_outlet_put(part, &parcel);
    }
}
