/* Routing in: who gets a free place, and in what order entities enter. A resource grants its units here too.
 */
#include "flow/part.h"

#include <string.h>

uint32_t flow_priority(const struct part *part, uint32_t end)
{
    const struct end_config *link = &part->config->ends[end];
    const dohs_flow_change *changes = (const void *)((const char *)part->config + link->changes);
    uint32_t past = 0;
    for (uint32_t future = link->change_count; past < future;) {
        uint32_t middle = past + (future - past) / 2;
        if (changes[middle].time <= part->now)
            past = middle + 1;
        else
            future = middle;
    }
    return past ? changes[past - 1].priority : link->priority;
}

/* ---- Entities ---- */

static void leave_by_exit(const struct part *part, struct parcel *parcel)
{
    const struct part_config *config = part->config;
    flow_count(part, COUNTED, 1);
    flow_observe_wait(part, parcel->entity.born);
    if (config->hooks.leave)
        config->hooks.leave(part->ctx, &parcel->entity);
    if (config->is_drained)
        dohs_send(part->ctx, (int)end_count(config), &parcel->entity,
                  config->parcel_size - offsetof(struct parcel, entity));
}

static void enter(struct part *part, struct parcel *parcel)
{
    if (part->config->hooks.enter)
        part->config->hooks.enter(part->ctx, &parcel->entity);
    if (part->config->kind == WORKSTATION) {
        flow_workstation_take(part, parcel);
    } else if (part->config->kind == QUEUE) {
        part->state->held++;
        flow_count(part, COUNTED, 1);
        flow_outlet_put(part, parcel);
    } else {
        leave_by_exit(part, parcel);
    }
}

static void receive_note(struct part *part, uint32_t number, const struct note *note)
{
    struct end *end = &part->state->ends[number];
    expect_in_step(part, note->places <= end->places);
    if (end->demand <= end->places)
        end->since = part->now;
    end->demand = note->demand;
    end->places -= note->places;
    part->state->reserved -= note->places * part->config->ends[number].weight;
    if (part->config->kind != RESOURCE)
        part->declined += note->places;
    part->must_choose = true;
}

/* A bag is in the order in which its senders were added, which must not show. So entities are staged. */
void flow_inlet_receive(struct part *part, const dohs_message *message, bool is_alone)
{
    const struct part_config *config = part->config;
    struct part_state *state = part->state;
    uint32_t number = (uint32_t)message->port;
    if (FLOW_CAN_BLOCK && message->size == sizeof(struct note)) {
        receive_note(part, number, message->data);
        return;
    }
    struct parcel parcel;
    memcpy(&parcel, message->data, config->parcel_size);
    parcel.end = number;
    parcel.since = part->now;
    if (FLOW_CAN_BLOCK && config->is_contested) {
        struct end *end = &state->ends[number];
        expect_in_step(part, end->places > 0);
        end->demand -= end->demand > 0;
        end->places--;
        state->reserved--;
    }
    if (config->is_ranked && !state->choose_tier)
        state->choose_tier = tier_after(part, 1);
    bool is_next = is_alone && !state->staged.count && !state->reserved && !config->is_ranked;
    if (config->ins == 1 || is_next) {
        enter(part, &parcel);
    } else {
        double key = (double)flow_priority(part, number) * (2 * DOHS_FLOW_MAX_LINKS) + number;
        dohs_heap_push(part->ctx, &state->staged, key, &parcel, config->parcel_size);
    }
}

/* Not while an entity of higher priority may still come. */
void flow_inlet_admit(struct part *part)
{
    struct part_state *state = part->state;
    if (state->reserved || (part->config->is_ranked && state->tier < state->choose_tier))
        return;
    if (part->config->is_ranked)
        state->choose_tier = 0;
    struct parcel parcel;
    while (dohs_heap_pop(part->ctx, &state->staged, &parcel, part->config->parcel_size))
        enter(part, &parcel);
}

/* ---- Places ---- */

enum { NO_END = 3 * DOHS_FLOW_MAX_LINKS };

static uint32_t best_claim(const struct part *part)
{
    const struct end *ends = part->state->ends;
    uint32_t best = NO_END, best_priority = 0;
    for (uint32_t end = part->config->outs; end < part->config->outs + part->config->ins; end++) {
        if (ends[end].demand <= ends[end].places)
            continue;
        uint32_t priority = flow_priority(part, end);
        if (best == NO_END || priority < best_priority ||
            (priority == best_priority && ends[end].since < ends[best].since)) {
            best = end;
            best_priority = priority;
        }
    }
    return best;
}

static uint32_t room(const struct part *part)
{
    const struct part_state *state = part->state;
    return part->config->capacity - state->held - state->staged.count - state->reserved;
}

/* A claim that does not fit holds up those behind it, or small ones would starve it. */
static void grant(const struct part *part, uint32_t most)
{
    for (; most > 0 && room(part) > 0; most--) {
        uint32_t best = best_claim(part);
        if (best == NO_END || part->config->ends[best].weight > room(part))
            return;
        part->state->ends[best].places++;
        part->state->ends[best].since = part->now;
        part->state->reserved += part->config->ends[best].weight;
        send_note(part, best, 1, 0);
    }
}

void flow_inlet_offer(struct part *part)
{
    const struct part_config *config = part->config;
    struct part_state *state = part->state;
    if (!FLOW_CAN_BLOCK || !config->is_contested) {
        for (uint32_t end = config->outs; part->freed && end < config->outs + config->ins; end++)
            send_note(part, end, part->freed * config->ends[end].weight, 0);
        return;
    }
    /* At once, so that the next in line hears of the place before it settles for a later choice. */
    grant(part, part->declined);
    if (!state->choose_tier && (part->freed || part->must_choose) && room(part) && best_claim(part) != NO_END)
        state->choose_tier = tier_after(part, 1);
    if (state->choose_tier && state->tier >= state->choose_tier) {
        state->choose_tier = 0;
        grant(part, UINT32_MAX);
    }
}
