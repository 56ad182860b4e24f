#include "devs/tally.h"

#include "devs/bins.h"
#include "devs/block.h"

static const char *const CALLS[] = {[DOHS_OBSERVATIONS] = "dohs_observe",
                                    [DOHS_COUNTER] = "dohs_count",
                                    [DOHS_LEVEL] = "dohs_level",
                                    [DOHS_HISTOGRAM] = "dohs_histogram"};

/* ---- Tallies ---- */

const char *tally_call(dohs_statistic_kind kind)
{
    return CALLS[kind];
}

bool tally_is_name(const char *name, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)name[i] < ' ')
            return false;
    return length > 0 && length <= MAX_NAME_SIZE;
}

bool tally_needs_annex(dohs_statistic_kind kind, struct recording recording)
{
    return kind != DOHS_OBSERVATIONS || recording.warmup > 0 || recording.interval > 0;
}

size_t tally_size(bool has_annex, size_t name_length)
{
    return (has_annex ? sizeof(struct annex) : 0) + sizeof(struct tally) + name_length + 1;
}

struct tally *tally_place(void *memory, bool has_annex, dohs_statistic_kind kind)
{
    struct annex *annex = memory;
    struct tally *tally = has_annex ? (void *)(annex + 1) : memory;
    if (has_annex)
        annex->kind = kind;
    *tally = (struct tally){.plain_limit = has_annex ? -1 : MAX_OBSERVED,
                            .moments = {.min = INFINITY, .max = -INFINITY}};
    return tally;
}

struct figures tally_figures(const struct tally *tally)
{
    const struct annex *annex = tally_annex(tally);
    if (!annex)
        return (struct figures){.moments = tally->moments, .kind = DOHS_OBSERVATIONS};
    return (struct figures){tally->moments, annex->course, annex->kind, annex->bins ? annex->bins->used : 0};
}

static COLD struct tally *add_tally(dohs_ctx *ctx, const char *name, dohs_statistic_kind kind)
{
    size_t length = strnlen(name, MAX_NAME_SIZE + 1);
    if (!tally_is_name(name, length))
        dohs_fail(ctx, "%s: a statistic's name has 1 to %d bytes, and no control character", CALLS[kind],
                  MAX_NAME_SIZE);
    bool has_annex = tally_needs_annex(kind, ctx->simulator->leaf->model->recording);
    struct store *store = ctx->simulator->store ? ctx->simulator->store : store_grow(ctx);
    struct tally *tally = tally_place(store_acquire(ctx, tally_size(has_annex, length)), has_annex, kind);
    tally->next = store->tallies;
    memcpy(tally->name, name, length + 1);
    ctx_changing(ctx, store, sizeof *store);
    return store->tallies = tally;
}

/* By its text, since the name may be in a buffer that the model reuses. */
static ALWAYS_INLINE struct tally *find_tally(dohs_ctx *ctx, const char *name, dohs_statistic_kind kind)
{
    const struct store *store = ctx->simulator->store;
    for (struct tally *tally = store ? store->tallies : NULL; tally; tally = tally->next)
        if (tally->name[0] == name[0] && strcmp(tally->name, name) == 0)
            return tally;
    return add_tally(ctx, name, kind);
}

/* ---- Moments ---- */

static ALWAYS_INLINE void moments_span(struct moments *moments, double min, double max)
{
    moments->min = min < moments->min ? min : moments->min;
    moments->max = max > moments->max ? max : moments->max;
}

static ALWAYS_INLINE void moments_add(struct moments *moments, double value)
{
    double distance = value - moments->mean;
    moments->mean += distance / (double)(int64_t)++moments->count;
    moments->squares += distance * (value - moments->mean);
    moments_span(moments, value, value);
}

/* West's weighted update. A value that lasted no time leaves no mark, even on the extremes. */
void moments_hold(struct moments *moments, const struct course *course, double warmup, double now)
{
    double from = course->since > warmup ? course->since : warmup;
    if (now <= from)
        return;
    double share = (now - from) / (now - warmup), distance = course->value - moments->mean;
    moments->mean += distance * share;
    moments->squares = (from - warmup) / (now - warmup) * (moments->squares + distance * distance * share);
    moments_span(moments, course->value, course->value);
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
    moments_span(total, part->min, part->max);
}

/* ---- Series. An atomic model keeps only its latest interval, and hands it on when it leaves it. ---- */

struct sample course_sample(const struct course *course, dohs_statistic_kind kind, double warmup, double now)
{
    double start = course->since > warmup ? course->since : warmup;
    return (struct sample){start,       now,           kind == DOHS_LEVEL ? course->value : 0,
                           course->sum, course->count, kind};
}

static void open_interval(dohs_ctx *ctx, struct tally *tally, struct recording recording, double now)
{
    struct annex *annex = tally_annex(tally);
    struct sample sample = course_sample(&annex->course, annex->kind, recording.warmup, now);
    if (sample.count || sample.level != 0) {
        size_t name_size = strlen(tally->name) + 1;
        unsigned char *data = ctx_add_effect(ctx, MESSAGE_SAMPLE, sizeof sample + name_size)->data;
        memcpy(data, &sample, sizeof sample);
        memcpy(data + sizeof sample, tally->name, name_size);
    }
    recording = recording_at(recording, now);
    annex->course.closes = recording_edge(recording, recording_index(recording, now) + 1);
    annex->course.count = 0;
    annex->course.sum = 0;
}

static void add_to_series(dohs_ctx *ctx, struct tally *tally, struct recording recording, double value)
{
    struct annex *annex = tally_annex(tally);
    struct course *course = &annex->course;
    double now = stamp_time(ctx->now);
    if (now >= course->closes)
        open_interval(ctx, tally, recording, now);
    else if (annex->kind == DOHS_LEVEL)
        course->sum += course->value * (now - course->since);
    if (annex->kind != DOHS_LEVEL)
        course->sum += value;
    course->count++;
}

/* ---- The calls ---- */

static _Noreturn COLD void refuse(dohs_ctx *ctx, const struct tally *tally, dohs_statistic_kind kind,
                                  double value)
{
    dohs_statistic_kind own = tally_figures(tally).kind;
    if (own != kind)
        dohs_fail(ctx, "%s: '%s' is already a statistic of %s", CALLS[kind], tally->name, CALLS[own]);
    if (isfinite(value))
        dohs_fail(ctx, "%s: the value for '%s' (%g) is beyond the limit of %g", CALLS[kind], tally->name,
                  value, MAX_OBSERVED);
    dohs_fail(ctx, "%s: the value for '%s' is %s", CALLS[kind], tally->name,
              isnan(value) ? "NaN" : "infinite");
}

static NOINLINE void record(dohs_ctx *ctx, struct tally *tally, dohs_statistic_kind kind, double value)
{
    struct annex *annex = tally_annex(tally);
    if (UNLIKELY(!annex || annex->kind != kind || !(fabs(value) <= MAX_OBSERVED)))
        refuse(ctx, tally, kind, value);
    struct recording recording = ctx->simulator->leaf->model->recording;
    struct course *course = &annex->course;
    double now = stamp_time(ctx->now);
    ctx_changing(ctx, course, sizeof *course);
    if (now >= recording.warmup) {
        if (kind == DOHS_HISTOGRAM && !bins_add(ctx, &annex->bins, value))
            dohs_fail(ctx, "dohs_histogram: a bin of '%s' is full, with 2^45 - 1 values", tally->name);
        if (recording.interval > 0)
            add_to_series(ctx, tally, recording, value);
        ctx_changing(ctx, &tally->moments, sizeof tally->moments);
        if (kind == DOHS_LEVEL) {
            moments_hold(&tally->moments, course, recording.warmup, now);
            tally->moments.count++;
        } else {
            moments_add(&tally->moments, value);
        }
        if (kind == DOHS_COUNTER)
            course->value += value;
    }
    if (kind == DOHS_LEVEL)
        course->value = value;
    course->since = now;
}

void dohs_observe(dohs_ctx *ctx, const char *statistic, double value)
{
    struct tally *tally = find_tally(ctx, statistic ? statistic : "", DOHS_OBSERVATIONS);
    if (UNLIKELY(!(fabs(value) <= tally->plain_limit))) {
        record(ctx, tally, DOHS_OBSERVATIONS, value);
        return;
    }
    ctx_changing(ctx, &tally->moments, sizeof tally->moments);
    moments_add(&tally->moments, value);
}

static void find_and_record(dohs_ctx *ctx, const char *statistic, dohs_statistic_kind kind, double value)
{
    record(ctx, find_tally(ctx, statistic ? statistic : "", kind), kind, value);
}

void dohs_histogram(dohs_ctx *ctx, const char *statistic, double value)
{
    find_and_record(ctx, statistic, DOHS_HISTOGRAM, value);
}

void dohs_count(dohs_ctx *ctx, const char *statistic, double amount)
{
    find_and_record(ctx, statistic, DOHS_COUNTER, amount);
}

void dohs_level(dohs_ctx *ctx, const char *statistic, double value)
{
    find_and_record(ctx, statistic, DOHS_LEVEL, value);
}
