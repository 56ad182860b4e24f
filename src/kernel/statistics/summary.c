#include "kernel/statistics/summary.h"

#include "devs/bins.h"

#include <stdlib.h>

/* ---- Making one ---- */

static int in_shown_order(const void *left, const void *right)
{
    const struct account *a = *(struct account *const *)left, *b = *(struct account *const *)right;
    if (!a->part != !b->part)
        return a->part ? 1 : -1;
    int order = strcmp(a->name, b->name);
    return order || a->part == b->part ? order : a->part < b->part ? -1 : 1;
}

static int by_value(const void *left, const void *right)
{
    double a = ((const dohs_bin *)left)->value, b = ((const dohs_bin *)right)->value;
    return (a > b) - (a < b);
}

static dohs_statistic show_figures(const struct account *account, double duration)
{
    const struct moments *moments = &account->moments;
    dohs_statistic shown = {.kind = account->kind, .count = account->calls, .rate = NAN};
    shown.mean = shown.deviation = shown.min = shown.max = NAN;
    if (moments->count) {
        uint64_t freedom = moments->count - (account->kind != DOHS_LEVEL);
        shown.mean = moments->mean;
        shown.deviation = freedom ? sqrt(moments->squares / (double)freedom) : 0;
        shown.min = moments->min;
        shown.max = moments->max;
    }
    shown.value = shown.mean;
    if (account->kind == DOHS_COUNTER) {
        shown.value = shown.total = account->total;
        shown.rate = duration > 0 ? account->total / duration : NAN;
    } else if (account->kind == DOHS_LEVEL) {
        shown.total = moments->count ? account->total : NAN;
    } else {
        shown.total = moments->mean * (double)moments->count;
    }
    return shown;
}

static size_t path_size(const struct account *account)
{
    char unused[8];
    return account->part ? selected_path(account->part, unused, sizeof unused) + 1 : 0;
}

static size_t aligned(size_t size)
{
    return (size + 7) / 8 * 8;
}

static size_t measure(const struct account *account)
{
    return sizeof(struct statistic) + account->bin_count * sizeof(dohs_bin) +
           account->series.count * sizeof(dohs_point) + aligned(strlen(account->name) + 1) +
           aligned(path_size(account));
}

/* NULL for nothing. */
static void *take(char **room, size_t size)
{
    void *piece = size ? *room : NULL;
    *room += aligned(size);
    return piece;
}

static void show_arrays(dohs_statistic *shown, const struct account *account, double end_time, char **room)
{
    size_t name_size = strlen(account->name) + 1, size = path_size(account);
    char *name = take(room, name_size), *path = take(room, size);
    if (name)
        shown->name = memcpy(name, account->name, name_size);
    if (path)
        selected_path(account->part, path, size);
    shown->path = path;
    dohs_bin *bins = take(room, account->bin_count * sizeof *bins);
    for (const struct bin_total *bin = account->bins; bins && bin; bin = bin->next)
        bins[shown->bin_count++] = bin_around(bin->value, bin->count);
    if (bins)
        qsort(bins, shown->bin_count, sizeof *bins, by_value);
    shown->bins = bins;
    dohs_point *points = take(room, account->series.count * sizeof *points);
    for (; points && shown->point_count < account->series.count; shown->point_count++)
        points[shown->point_count] =
            series_point(&account->series, shown->point_count, end_time, account->holders);
    shown->points = points;
}

static void link_parts(struct summary *summary)
{
    const struct statistic *part = summary->statistics + summary->wholes;
    const struct statistic *end = summary->statistics + summary->count;
    for (struct statistic *whole = summary->statistics; whole < summary->statistics + summary->wholes;
         whole++) {
        whole->parts = part;
        for (; part < end && strcmp(part->shown.name, whole->shown.name) == 0; part++)
            whole->shown.part_count++;
    }
}

static NOINLINE void fill(struct summary *summary, struct sheet *sheet, struct pool *pool, double warmup)
{
    struct summary made = {.count = sheet->count};
    qsort(sheet->accounts, sheet->count, sizeof(struct account *), in_shown_order);
    for (size_t i = 0; i < sheet->count; i++) {
        struct account *account = sheet->accounts[i];
        if (account->series.recording.interval > 0)
            series_close(&account->series, pool, sheet->end_time);
        made.size += measure(account);
        made.wholes += !account->part;
    }
    made.statistics = pool_take_zeroed(pool, made.size);
    char *room = (char *)(made.statistics + made.count);
    for (size_t i = 0; i < sheet->count; i++) {
        made.statistics[i].shown = show_figures(sheet->accounts[i], sheet->end_time - warmup);
        show_arrays(&made.statistics[i].shown, sheet->accounts[i], sheet->end_time, &room);
    }
    link_parts(&made);
    *summary = made;
}

bool summary_make(struct summary *summary, struct sheet *sheet, struct pool *pool, double warmup)
{
    jmp_buf exhausted;
    pool->exhausted = &exhausted;
    if (_setjmp(exhausted) == 0 && sheet->count)
        fill(summary, sheet, pool, warmup);
    pool->exhausted = NULL;
    return summary->count == sheet->count;
}

static const void *moved(const void *pointer, const struct summary *from, const void *to)
{
    return pointer ? (const char *)to + ((uintptr_t)pointer - (uintptr_t)from->statistics) : NULL;
}

void summary_move(struct summary *summary, struct statistic *copy)
{
    for (size_t i = 0; i < summary->count; i++) {
        dohs_statistic *shown = &copy[i].shown;
        shown->name = moved(shown->name, summary, copy);
        shown->path = moved(shown->path, summary, copy);
        shown->bins = moved(shown->bins, summary, copy);
        shown->points = moved(shown->points, summary, copy);
        copy[i].parts = moved(copy[i].parts, summary, copy);
    }
    summary->statistics = copy;
}

/* ---- Reading one ---- */

const char *dohs_statistic_kind_name(dohs_statistic_kind kind)
{
    static const char *const names[] = {[DOHS_OBSERVATIONS] = "observations",
                                        [DOHS_COUNTER] = "counter",
                                        [DOHS_LEVEL] = "level",
                                        [DOHS_HISTOGRAM] = "histogram"};
    return (size_t)kind < sizeof names / sizeof *names ? names[kind] : NULL;
}

const dohs_statistic *dohs_statistic_part(const dohs_statistic *statistic, size_t index)
{
    if (!statistic || index >= statistic->part_count)
        return NULL;
    return &((const struct statistic *)statistic)->parts[index].shown;
}

double dohs_statistic_quantile(const dohs_statistic *statistic, double share)
{
    if (!statistic || !statistic->bin_count || !(share >= 0 && share <= 1))
        return NAN;
    /* 0.07 times 100 is a little over 7, but means the seventh. */
    double rank = ceil(share * (double)statistic->count * (1 - 2 * DBL_EPSILON));
    if (rank <= 1)
        return statistic->min;
    if (rank >= (double)statistic->count)
        return statistic->max;
    const dohs_bin *bin = statistic->bins, *last = bin + statistic->bin_count - 1;
    for (uint64_t passed = bin->count; bin < last && (double)passed < rank; passed += bin->count)
        bin++;
    return fmin(fmax(bin->value, statistic->min), statistic->max);
}
