/* Routing out: entities wait here until a link has a place for them. */
#include "flow/part.h"

/* One tier for the receivers to choose, and one for their answers to settle. */
enum { TIERS_TO_SETTLE = 2 };

static uint32_t lesser(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static bool is_routed(const struct part_config *config)
{
    return config->routing != DOHS_FLOW_FIRST_WITH_ROOM;
}

static uint32_t link_of_type(const struct part *part, uint32_t type)
{
    const struct part_config *config = part->config;
    uint32_t fallback = config->outs;
    for (uint32_t end = 0; end < config->outs; end++) {
        if (config->ends[end].type == type)
            return end;
        if (config->ends[end].type == 0)
            fallback = end;
    }
    if (fallback == config->outs)
        dohs_fail(part->ctx, "no link takes an entity of type %u; one of type 0 would take the rest", type);
    return fallback;
}

static uint32_t route(const struct part *part, const struct parcel *parcel)
{
    const struct part_config *config = part->config;
    if (config->routing == DOHS_FLOW_BY_TYPE)
        return link_of_type(part, parcel->entity.type);
    uint32_t end = 0;
    if (config->routing == DOHS_FLOW_IN_TURN) {
        end = part->state->turn;
        part->state->turn = end + 1 < config->outs ? end + 1 : 0;
        return end;
    }
    double draw = dohs_uniform(part->ctx) * config->ends[config->outs - 1].percent;
    while (end + 1 < config->outs && draw >= config->ends[end].percent)
        end++;
    return end;
}

static bool has_place(const struct part *part, uint32_t end)
{
    return (!FLOW_CAN_BLOCK && part->config->kind != QUEUE) || part->state->ends[end].places > 0;
}

static void pass(struct part *part, uint32_t number, struct parcel *parcel)
{
    const struct part_config *config = part->config;
    struct end *end = &part->state->ends[number];
    if (config->ends[number].passing != FREELY) {
        end->places--;
        end->demand -= end->demand > 0; /* as the receiver will reckon it */
    }
    if (config->kind == QUEUE)
        flow_observe_wait(part, parcel->since);
    if (config->hooks.leave)
        config->hooks.leave(part->ctx, &parcel->entity);
    part->state->held--;
    part->freed++;
    parcel->tier = part->state->tier;
    dohs_send(part->ctx, (int)number, parcel, config->parcel_size);
}

static void pass_from(struct part *part, dohs_fifo *parcels, uint32_t end)
{
    struct parcel parcel;
    while (parcels->count && has_place(part, end)) {
        dohs_fifo_pop(part->ctx, parcels, &parcel, part->config->parcel_size);
        part->state->leaving--;
        pass(part, end, &parcel);
    }
}

static void pass_or_keep(struct part *part, dohs_fifo *parcels, uint32_t end, struct parcel *parcel)
{
    if (!parcels->count && has_place(part, end)) {
        pass(part, end, parcel);
        return;
    }
    dohs_fifo_push(part->ctx, parcels, parcel, part->config->parcel_size);
    part->state->leaving++;
    part->state->settle_tier = 0; /* the better links have yet to hear of this entity */
}

void flow_outlet_put(struct part *part, struct parcel *parcel)
{
    struct part_state *state = part->state;
    if (!is_routed(part->config)) {
        pass_or_keep(part, &state->line, 0, parcel);
    } else if (part->config->kind == QUEUE && state->leaving) { /* only a queue's head is routed */
        dohs_fifo_push(part->ctx, &state->line, parcel, part->config->parcel_size);
        state->leaving++;
    } else {
        uint32_t end = route(part, parcel);
        pass_or_keep(part, &state->ends[end].parcels, end, parcel);
    }
}

/* Tells a contested receiver how many entities wait for it, and hands back the places beyond that. */
static void ask(const struct part *part, uint32_t number, uint32_t demand)
{
    struct end *end = &part->state->ends[number];
    if (!FLOW_CAN_BLOCK || part->config->ends[number].passing != ON_DEMAND)
        return;
    uint32_t spare = end->places - lesser(end->places, demand);
    if (spare || demand != end->demand)
        send_note(part, number, spare, demand);
    end->places -= spare;
    end->demand = demand;
}

static void move_routed(struct part *part)
{
    struct part_state *state = part->state;
    for (uint32_t end = 0; end < part->config->outs; end++)
        pass_from(part, &state->ends[end].parcels, end);
    struct parcel parcel;
    while (state->line.count && state->line.count == state->leaving) {
        dohs_fifo_pop(part->ctx, &state->line, &parcel, part->config->parcel_size);
        state->leaving--;
        uint32_t end = route(part, &parcel);
        pass_or_keep(part, &state->ends[end].parcels, end, &parcel);
    }
    for (uint32_t end = 0; end < part->config->outs; end++)
        ask(part, end, state->ends[end].parcels.count);
}

/* Deferred acceptance: every link is asked, the best places are kept and the rest handed back. A place on any
 * link but the first is used only once the better ones have had time to offer theirs. */
static void move_to_first_with_room(struct part *part)
{
    struct part_state *state = part->state;
    uint32_t outs = part->config->outs;
    pass_from(part, &state->line, 0);
    bool has_fallback = false;
    for (uint32_t end = 1; end < outs && state->line.count; end++)
        has_fallback |= has_place(part, end);
    if (!has_fallback)
        state->settle_tier = 0;
    else if (!state->settle_tier)
        state->settle_tier = tier_after(part, TIERS_TO_SETTLE);
    if (has_fallback && state->tier >= state->settle_tier) {
        state->settle_tier = 0;
        for (uint32_t end = 1; end < outs; end++)
            pass_from(part, &state->line, end);
    }
    for (uint32_t end = 0, left = state->line.count; FLOW_CAN_BLOCK && part->config->asks && end < outs;
         end++) {
        ask(part, end, left);
        left -= lesser(state->ends[end].places, left);
    }
}

void flow_outlet_move(struct part *part)
{
    if (is_routed(part->config))
        move_routed(part);
    else
        move_to_first_with_room(part);
}

static void discard(const struct part *part, dohs_fifo *parcels)
{
    while (dohs_fifo_pop(part->ctx, parcels, NULL, 0))
        continue;
}

void flow_outlet_refuse(struct part *part)
{
    struct part_state *state = part->state;
    flow_count(part, REFUSED, state->leaving);
    state->held = state->leaving = 0;
    discard(part, &state->line);
    for (uint32_t end = 0; end < part->config->outs; end++)
        discard(part, &state->ends[end].parcels);
}

/* The part is full of entities that cannot leave, and a place on this link would free one. */
bool flow_outlet_awaits(const struct part *part, uint32_t end)
{
    return part->state->leaving == part->config->capacity &&
           (!is_routed(part->config) || part->state->ends[end].parcels.count > 0);
}
