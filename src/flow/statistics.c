/* What each kind of part measures, and its line in the summary. */
#include "flow/part.h"

#include <inttypes.h>

const char *flow_statistic_suffix(const struct part_config *config, enum statistic statistic)
{
    static const char *const suffixes[][STATISTICS] = {
        [ENTRY] = {[COUNTED] = ".arrived", [REFUSED] = ".refused"},
        [QUEUE] = {[COUNTED] = ".entered", [WAIT] = ".wait", [HELD] = ".length"},
        [WORKSTATION] =
            {[COUNTED] = ".completed", [WAIT] = ".wait", [HELD] = ".utilisation", [BLOCKED] = ".blocked"},
        [RESOURCE] = {[HELD] = ".utilisation"},
        [EXIT] = {[COUNTED] = ".completed", [WAIT] = ".stay"}};
    bool never_waits = config->kind == WORKSTATION && !config->needs;
    return statistic == WAIT && never_waits ? NULL : suffixes[config->kind][statistic];
}

void flow_count(const struct part *part, enum statistic statistic, uint32_t amount)
{
    *(statistic == REFUSED ? &part->state->refused : &part->state->counted) += amount;
    const char *name = statistic_name(part->config, statistic);
    if (name)
        dohs_count(part->ctx, name, amount);
}

void flow_observe_wait(const struct part *part, double since)
{
    const char *name = statistic_name(part->config, WAIT);
    if (name)
        dohs_observe(part->ctx, name, part->now - since);
}

/* A queue's level is a length, and any other a share of the capacity. */
static void set_level(const struct part *part, enum statistic statistic, uint32_t value)
{
    const char *name = statistic_name(part->config, statistic);
    if (name)
        dohs_level(part->ctx, name,
                   part->config->kind == QUEUE ? value : (double)value / part->config->capacity);
}

void flow_record_levels(const struct part *part, struct levels before)
{
    struct levels after = levels_of(part);
    if (after.held != before.held)
        set_level(part, HELD, after.held);
    if (after.blocked != before.blocked)
        set_level(part, BLOCKED, after.blocked);
}

/* So that a part to which nothing happens is listed too, and counts in a pooled mean. */
void flow_statistics_begin(const struct part *part)
{
    set_level(part, HELD, 0);
    set_level(part, BLOCKED, 0);
}

static bool has_pieces(const struct part_config *config, const struct part_state *state)
{
    for (uint32_t end = config->outs; end < config->outs + config->ins; end++)
        if (state->ends[end].parcels.count)
            return true;
    return false;
}

/* As in the paper's tables, a workstation is busy while it holds anything, even a piece or a product. */
static void summarise(dohs_ctx *ctx, const struct part_config *config, const struct part_state *state)
{
    if (config->kind == ENTRY)
        dohs_log(ctx, "arrived %" PRIu64 ", refused %" PRIu64, state->counted, state->refused);
    else if (config->kind == QUEUE)
        dohs_log(ctx, "entered %" PRIu64 ", length %u", state->counted, state->held);
    else if (config->kind == RESOURCE)
        dohs_log(ctx, "in use %u of %u", state->reserved, config->capacity);
    else if (config->kind == EXIT)
        dohs_log(ctx, "completed %" PRIu64, state->counted);
    else if (state->leaving)
        dohs_log(ctx, "completed %" PRIu64 ", busy (%u blocked)", state->counted, state->leaving);
    else if (!state->held && has_pieces(config, state))
        dohs_log(ctx, "completed %" PRIu64 ", busy (collecting)", state->counted);
    else
        dohs_log(ctx, "completed %" PRIu64 ", %s", state->counted, state->held ? "busy" : "idle");
}

/* A counter that never rose is listed too. Starting each with a zero would put its count one over its total.
 */
void flow_statistics_finish(dohs_ctx *ctx, const void *memory)
{
    const struct part_config *config = dohs_config(ctx);
    const struct part_state *state = memory;
    if (!state->counted && config->statistics[COUNTED])
        dohs_count(ctx, statistic_name(config, COUNTED), 0);
    if (!state->refused && config->statistics[REFUSED])
        dohs_count(ctx, statistic_name(config, REFUSED), 0);
    if (config->has_summary)
        summarise(ctx, config, state);
}
