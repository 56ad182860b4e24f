/* The atomic model that every kind of part is: its transition, its schedule and its promises. */
#include "flow/part.h"

/* ---- The ring's watch hears only how an instant ends, and only if that is news ---- */

static bool has_news(const struct part *part)
{
    if (!FLOW_CAN_BLOCK || !part->config->is_watched)
        return false;
    for (uint32_t end = 0; end < part->config->outs; end++)
        if (part->state->ends[end].is_awaited != flow_outlet_awaits(part, end))
            return true;
    return false;
}

static void tell_watch(const struct part *part)
{
    struct report report;
    report.member = part->config->member;
    for (uint32_t end = 0; end < part->config->outs; end++)
        report.awaits[end] = part->state->ends[end].is_awaited = flow_outlet_awaits(part, end);
    dohs_send(part->ctx, (int)end_count(part->config), &report,
              offsetof(struct report, awaits) + part->config->outs);
}

/* ---- Schedule ---- */

static double next_due(const dohs_ctx *ctx, const struct part_config *config, const struct part_state *state)
{
    if (config->kind == WORKSTATION)
        return dohs_heap_key(ctx, &state->serving);
    return config->kind == ENTRY ? state->arrivals.due : DOHS_NEVER;
}

/* Rounding may carry now + (due - now) past due. Waking just early is harmless, and then the rest is exact.
 */
static double time_until(double now, double due)
{
    double advance = due - now;
    return now + advance > due ? nextafter(advance, 0) : advance;
}

static uint16_t sooner(uint16_t tier, uint16_t other)
{
    return !tier || (other && other < tier) ? other : tier;
}

static double schedule(const struct part *part)
{
    struct part_state *state = part->state;
    double due = next_due(part->ctx, part->config, state);
    uint16_t tier = sooner(state->choose_tier, state->settle_tier);
    bool may_refuse = FLOW_CAN_BLOCK && part->config->kind == ENTRY && state->leaving;
    if (!tier && (may_refuse || has_news(part)))
        tier = LAST_TIER;
    state->wake_tier = due > part->now ? tier : 0;
    return state->wake_tier ? dohs_later(part->ctx, tier) : time_until(part->now, due);
}

/* ---- Transitions ---- */

static void receive(struct part *part, const dohs_message *bag, size_t count)
{
    const struct part_config *config = part->config;
    struct part_state *state = part->state;
    for (const dohs_message *message = bag; message < bag + count; message++) {
        uint32_t end = (uint32_t)message->port;
        if (end == end_count(config)) {
            flow_entry_arrive(part, message->data, message->size);
            continue;
        }
        const struct note *note = message->data; /* a parcel starts with its tier too */
        if (FLOW_CAN_BLOCK && note->tier > state->tier)
            state->tier = (uint16_t)note->tier;
        if (end >= config->outs && end < config->outs + config->ins)
            flow_inlet_receive(part, message, count == 1);
        else
            state->ends[end].places += note->places;
    }
}

static double transition(dohs_ctx *ctx, struct part_state *state, const dohs_message *bag, size_t count)
{
    struct part part = {.ctx = ctx, .config = dohs_config(ctx), .state = state, .now = dohs_now(ctx)};
    if ((FLOW_CAN_BLOCK || part.config->is_ranked) && part.now != state->instant) {
        state->instant = part.now;
        state->tier = 0;
    }
    struct levels before = levels_of(&part);
    receive(&part, bag, count);
    if (state->staged.count)
        flow_inlet_admit(&part);
    if (part.config->kind == ENTRY)
        flow_entry_work(&part);
    else if (part.config->kind == WORKSTATION)
        flow_workstation_work(&part);
    if (state->leaving || (FLOW_CAN_BLOCK && part.config->asks) || state->settle_tier)
        flow_outlet_move(&part);
    if (part.config->capacity)
        flow_inlet_offer(&part);
    if (FLOW_CAN_BLOCK && state->tier == LAST_TIER && has_news(&part))
        tell_watch(&part);
    flow_record_levels(&part, before);
    return schedule(&part);
}

static double part_confluent(dohs_ctx *ctx, void *memory, const dohs_message *bag, size_t count)
{
    struct part_state *state = memory;
    if (state->wake_tier > state->tier)
        state->tier = state->wake_tier;
    const struct part_config *config = dohs_config(ctx);
    if (FLOW_CAN_BLOCK && state->wake_tier == LAST_TIER && config->kind == ENTRY)
        flow_outlet_refuse(&(struct part){.ctx = ctx, .config = config, .state = state});
    return transition(ctx, state, bag, count);
}

static double part_internal(dohs_ctx *ctx, void *state)
{
    static const dohs_message none;
    return part_confluent(ctx, state, &none, 0);
}

static double part_external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    return transition(ctx, state, bag, count);
}

static double part_init(dohs_ctx *ctx, void *memory)
{
    struct part part = {.ctx = ctx, .config = dohs_config(ctx), .state = memory};
    for (uint32_t end = 0; end < part.config->outs; end++)
        part.state->ends[end].places = part.config->ends[end].credit;
    if (part.config->kind == ENTRY)
        part.state->arrivals.due = part.config->start;
    flow_statistics_begin(&part);
    return schedule(&part);
}

/* ---- Promises ---- */

static double part_silence(const dohs_ctx *ctx, const void *memory)
{
    const struct part_state *state = memory;
    return state->wake_tier ? 0 : time_until(dohs_now(ctx), next_due(ctx, dohs_config(ctx), state));
}

/* A place that arrives is answered at once if an entity waits for it, and so may be any that was asked for.
 * An entity that arrives at a workstation is not answered before it has been served. */
static double part_lookahead(const dohs_ctx *ctx, const void *memory)
{
    const struct part_config *config = dohs_config(ctx);
    const struct part_state *state = memory;
    if (config->kind == EXIT)
        return config->is_drained ? 0 : DOHS_NEVER;
    if (state->leaving || config->is_fed || config->asks)
        return 0;
    double silence = part_silence(ctx, state);
    if (config->kind == ENTRY || state->serving.count == config->capacity)
        return silence;
    return config->is_contested || config->needs ? 0 : fmin(silence, flow_time_least(&config->time));
}

dohs_atomic flow_part_type(const struct part_config *config)
{
    static const char *const names[] = {"entry", "queue", "workstation", "resource", "exit"};
    const dohs_flow_hooks *hooks = &config->hooks;
    bool may_stop = hooks->enter || hooks->leave || hooks->serve || hooks->join;
    bool answers_at_once = config->kind == QUEUE || config->kind == RESOURCE;
    return (dohs_atomic){.name = names[config->kind],
                         .state_size = sizeof(struct part_state) + end_count(config) * sizeof(struct end),
                         .init = part_init,
                         .internal = part_internal,
                         .external = part_external,
                         .confluent = part_confluent,
                         .finish = flow_statistics_finish,
                         .lookahead = may_stop || answers_at_once ? NULL : part_lookahead,
                         .silence = part_silence,
                         .traits = may_stop ? 0 : DOHS_NEVER_STOPS};
}
