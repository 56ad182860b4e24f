#include "devs/tally.h"

#include "devs/block.h"

static COLD struct tally *add_tally(dohs_ctx *ctx, const char *name)
{
    size_t length = strnlen(name, MAX_NAME_SIZE + 1);
    bool is_plain = length > 0 && length <= MAX_NAME_SIZE;
    for (size_t i = 0; i < length; i++)
        is_plain = is_plain && (unsigned char)name[i] >= ' ';
    if (!is_plain)
        dohs_fail(ctx, "dohs_observe: a statistic's name has 1 to %d bytes, and no control character",
                  MAX_NAME_SIZE);
    struct store *store = ctx->simulator->store ? ctx->simulator->store : store_grow(ctx);
    struct tally *tally = store_acquire(ctx, sizeof *tally + length + 1);
    *tally = (struct tally){.next = store->tallies, .moments = {.min = INFINITY, .max = -INFINITY}};
    memcpy(tally->name, name, length + 1);
    ctx_changing(ctx, store, sizeof *store);
    return store->tallies = tally;
}

/* By its text, since the name may be in a buffer that the model reuses. */
static struct tally *find_tally(dohs_ctx *ctx, const char *name)
{
    const struct store *store = ctx->simulator->store;
    for (struct tally *tally = store ? store->tallies : NULL; tally; tally = tally->next)
        if (tally->name[0] == name[0] && strcmp(tally->name, name) == 0)
            return tally;
    return add_tally(ctx, name);
}

static _Noreturn COLD void refuse_value(dohs_ctx *ctx, const char *name, double value)
{
    if (isfinite(value))
        dohs_fail(ctx, "dohs_observe: the value for '%s' (%g) is beyond the limit of %g", name, value,
                  MAX_OBSERVED);
    dohs_fail(ctx, "dohs_observe: the value for '%s' is %s", name, isnan(value) ? "NaN" : "infinite");
}

void dohs_observe(dohs_ctx *ctx, const char *statistic, double value)
{
    struct tally *tally = find_tally(ctx, statistic ? statistic : "");
    if (UNLIKELY(!(fabs(value) <= MAX_OBSERVED)))
        refuse_value(ctx, tally->name, value);
    struct moments *moments = &tally->moments;
    ctx_changing(ctx, moments, sizeof *moments);
    double distance = value - moments->mean;
    moments->mean += distance / (double)(int64_t)++moments->count;
    moments->squares += distance * (value - moments->mean);
    moments->min = value < moments->min ? value : moments->min;
    moments->max = value > moments->max ? value : moments->max;
}

/* Chan, Golub and LeVeque's update. */
void moments_merge(struct moments *total, const struct moments *part)
{
    if (!total->count) {
        *total = *part;
        return;
    }
    double distance = part->mean - total->mean;
    double share = (double)part->count / (double)(total->count + part->count);
    total->squares += part->squares + distance * distance * (double)total->count * share;
    total->mean += distance * share;
    total->count += part->count;
    total->min = part->min < total->min ? part->min : total->min;
    total->max = part->max > total->max ? part->max : total->max;
}
