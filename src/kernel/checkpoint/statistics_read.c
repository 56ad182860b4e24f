#include "base/spelling.h"
#include "devs/bins.h"
#include "devs/block.h"
#include "kernel/checkpoint/statistics.h"

static const char IMPOSSIBLE[] = "has an impossible statistic";

static double get_real(struct reader *reader)
{
    return time_from_bits(get_u64(reader));
}

static bool get_name(struct reader *reader, char name[MAX_NAME_SIZE + 1])
{
    uint32_t length = get_u32(reader);
    if (!reader_expect(reader, length <= MAX_NAME_SIZE, IMPOSSIBLE))
        return false;
    memset(name, 0, length + 1);
    get_bytes(reader, name, length);
    return reader_expect(reader, tally_is_name(name, length), IMPOSSIBLE);
}

/* ---- In a part ---- */

/* A tally with an annex may have nothing in it yet. */
static bool are_sound_moments(const struct moments *moments, bool has_annex)
{
    bool is_empty = moments->min == INFINITY && moments->max == -INFINITY;
    bool has_range =
        -MAX_OBSERVED <= moments->min && moments->min <= moments->max && moments->max <= MAX_OBSERVED;
    return moments->count < MAX_COUNTER && isfinite(moments->mean) && isfinite(moments->squares) &&
           moments->squares >= 0 && (is_empty ? has_annex : moments->count && has_range);
}

/* Adds it to the store. NULL after a failure. */
static struct tally *read_common(struct reader *reader, struct p_simulator *simulator, struct pool *pool,
                                 bool has_annex, dohs_statistic_kind kind)
{
    if (!simulator->store) {
        reader_expect(reader, false, IMPOSSIBLE);
        return NULL;
    }
    struct moments moments = {.count = get_u64(reader)};
    moments.mean = get_real(reader);
    moments.squares = get_real(reader);
    moments.min = get_real(reader);
    moments.max = get_real(reader);
    bool fits = has_annex == tally_needs_annex(kind, simulator->leaf->model->recording);
    char name[MAX_NAME_SIZE + 1];
    if (!get_name(reader, name) ||
        !reader_expect(reader, fits && are_sound_moments(&moments, has_annex), IMPOSSIBLE))
        return NULL;
    struct tally *tally = tally_place(store_take(pool, tally_size(has_annex, strlen(name))), has_annex, kind);
    tally->moments = moments;
    memcpy(tally->name, name, strlen(name) + 1);
    tally->next = simulator->store->tallies;
    return simulator->store->tallies = tally;
}

void tallies_read_plain(struct reader *reader, struct p_simulator *simulator, struct pool *pool)
{
    while (reader->left && read_common(reader, simulator, pool, false, DOHS_OBSERVATIONS))
        continue;
}

static void read_bins(struct reader *reader, struct tally *tally, struct pool *pool)
{
    uint64_t count = reader->left / sizeof(uint64_t), values = 0;
    if (!reader_expect(reader, count <= MAX_BINS, IMPOSSIBLE))
        return;
    struct bins *bins = tally_annex(tally)->bins = bins_create(pool, (uint32_t)count);
    for (uint64_t i = 0; i < count && reader_is_sound(reader); i++) {
        uint64_t bin = get_u64(reader);
        bool is_sound = bin_count(bin) && fabs(bin_value(bin)) <= 2 * MAX_OBSERVED;
        reader_expect(reader, is_sound && bins_put(bins, bin), IMPOSSIBLE);
        values += bin_count(bin);
    }
    reader_expect(reader, values == tally->moments.count, IMPOSSIBLE);
}

static bool is_sound_course(const struct course *course, dohs_statistic_kind kind, double cut)
{
    return course->since >= 0 && course->since <= cut && course->closes >= 0 && course->count < MAX_COUNTER &&
           fabs(course->value) <= (kind == DOHS_COUNTER ? DBL_MAX
                                   : kind == DOHS_LEVEL ? MAX_OBSERVED
                                                        : 0);
}

void tally_read(struct reader *reader, struct p_simulator *simulator, struct pool *pool,
                const struct manifest *manifest)
{
    uint32_t kind = get_u32(reader);
    struct course course = {.value = get_real(reader)};
    course.since = get_real(reader);
    course.closes = get_real(reader);
    course.count = get_u64(reader);
    course.sum = get_real(reader);
    if (!reader_expect(
            reader, kind <= DOHS_HISTOGRAM && is_sound_course(&course, kind, stamp_time(manifest->frontier)),
            IMPOSSIBLE))
        return;
    struct tally *tally = read_common(reader, simulator, pool, true, kind);
    if (tally)
        tally_annex(tally)->course = course;
    if (tally && kind == DOHS_HISTOGRAM)
        read_bins(reader, tally, pool);
}

/* ---- In the manifest ---- */

void recording_read(struct reader *reader, struct manifest *manifest)
{
    manifest->recording.warmup = get_real(reader);
    manifest->recording.interval = get_real(reader);
    reader_expect(reader, !manifest->chronicle.first, IMPOSSIBLE);
}

/* It must be the first interval, doubled some number of times. */
static bool is_sound_interval(double interval, double first)
{
    int doublings;
    return first > 0 && isfinite(interval) && interval >= first &&
           frexp(interval, &doublings) == frexp(first, &doublings);
}

static NOINLINE void read_series(struct reader *reader, struct chronicle *chronicle, struct recording saved)
{
    uint32_t kind = get_u32(reader);
    struct recording recording = {saved.warmup, get_real(reader)};
    char name[MAX_NAME_SIZE + 1];
    if (!get_name(reader, name) ||
        !reader_expect(reader,
                       kind <= DOHS_HISTOGRAM && is_sound_interval(recording.interval, saved.interval) &&
                           reader->left / CELL_SIZE <= DOHS_MAX_POINTS + 1 &&
                           !chronicle_find(chronicle, name, kind),
                       IMPOSSIBLE))
        return;
    struct series *series = chronicle_enter(chronicle, recording, name, kind);
    series_extend(series, &chronicle->pool, reader->left / CELL_SIZE);
    for (size_t i = 0; i < series->count; i++) {
        series->cells[i].count = get_u64(reader);
        series->cells[i].sum = get_real(reader);
    }
}

void series_read(struct reader *reader, struct manifest *manifest)
{
    jmp_buf exhausted;
    manifest->chronicle.pool.exhausted = &exhausted;
    if (_setjmp(exhausted))
        error_no_memory(reader->folder->error);
    else
        read_series(reader, &manifest->chronicle, manifest->recording);
    manifest->chronicle.pool.exhausted = NULL;
}

static bool check_setting(const struct reader *reader, const char *name, double saved, double own)
{
    char was[REAL_TEXT_SIZE], is[REAL_TEXT_SIZE];
    return saved == own ||
           error_set(
               reader->folder->error, DOHS_USAGE,
               "the checkpoint %s has statistics with other settings: its %s is %s, but this run's is %s",
               reader->folder->path, name, saved == 0 ? "none" : spell_real(saved, was),
               own == 0 ? "none" : spell_real(own, is));
}

bool recording_check(const struct reader *reader, const struct manifest *manifest, struct recording own)
{
    return check_setting(reader, "warm-up", manifest->recording.warmup, own.warmup) &&
           check_setting(reader, "sampling interval", manifest->recording.interval, own.interval);
}
