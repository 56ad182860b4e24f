/* A histogram's bins widen with the value. The page shows bars of one width, so that height means share. */
#include "cli/page/data.h"

enum { MOST_BARS = 50 };
static const double TAIL = 0.001; /* the share at either end that may not stretch the axis */
static const double NOTABLE_ZEROES =
    0.05; /* such a share of exact zeroes, as of waits, would dwarf the bars */

struct bars {
    double start, width;
    size_t count;
    double heights[MOST_BARS + 2], below, above;
};

static bool is_whole(const dohs_statistic *statistic)
{
    for (size_t i = 0; i < statistic->bin_count; i++)
        if (statistic->bins[i].value != floor(statistic->bins[i].value))
            return false;
    return true;
}

/* 1, 2 or 5 times a power of ten. */
static double round_up(double width)
{
    double unit = pow(10, floor(log10(width))), digit = width / unit;
    return unit * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

/* No bar is narrower than the bins, whose inside is unknown. Whole numbers never lie on an edge. */
static struct bars lay_out(const dohs_statistic *statistic, double zero_share)
{
    double low = dohs_statistic_quantile(statistic, TAIL * (1 - zero_share));
    double high = dohs_statistic_quantile(statistic, 1 - TAIL * (1 - zero_share));
    double finest = 2 * DOHS_QUANTILE_ERROR * fmax(fabs(low), fabs(high));
    double width = fmax(high / MOST_BARS - low / MOST_BARS, finest);
    struct bars bars = {.width = width >= DBL_MIN ? round_up(width) : 1};
    bool are_whole = is_whole(statistic);
    bars.width = are_whole ? fmax(bars.width, 1) : bars.width;
    bars.start = floor(low / bars.width) * bars.width - (are_whole ? 0.5 : 0);
    bars.count = 1 + (size_t)fmin(fmax(high / bars.width - bars.start / bars.width, 0), MOST_BARS + 1);
    return bars;
}

/* The share of a bin's values that lie below an edge, if they are spread evenly. */
static double share_below(const dohs_statistic *statistic, const dohs_bin *bin, double edge)
{
    double low = fmax(bin->low, statistic->min), high = fmin(bin->high, statistic->max);
    return low < high ? fmin(fmax((edge - low) / (high - low), 0), 1) : low < edge;
}

static void pour(struct bars *bars, const dohs_statistic *statistic, const dohs_bin *bin)
{
    double share = (double)bin->count / (double)statistic->count;
    double poured = share_below(statistic, bin, bars->start);
    bars->below += share * poured;
    for (size_t i = 0; i < bars->count && poured < 1; i++) {
        double below = share_below(statistic, bin, bars->start + (double)(i + 1) * bars->width);
        bars->heights[i] += share * (below - poured);
        poured = below;
    }
    bars->above += share * (1 - poured);
}

static const dohs_bin *notable_zeroes(const dohs_statistic *statistic)
{
    for (const dohs_bin *bin = statistic->bins; bin < statistic->bins + statistic->bin_count; bin++)
        if (bin->value == 0 && (double)bin->count >= NOTABLE_ZEROES * (double)statistic->count)
            return is_whole(statistic) ? NULL : bin;
    return NULL;
}

json_t *page_histogram(const dohs_statistic *statistic)
{
    const dohs_bin *zeroes = notable_zeroes(statistic);
    double zero_share = zeroes ? (double)zeroes->count / (double)statistic->count : 0;
    struct bars bars = lay_out(statistic, zero_share);
    for (size_t i = 0; i < statistic->bin_count; i++)
        if (&statistic->bins[i] != zeroes)
            pour(&bars, statistic, &statistic->bins[i]);
    json_t *shares = json_array();
    for (size_t i = 0; i < bars.count; i++)
        shares = appended(shares, real_value(bars.heights[i]));
    const struct member members[] = {
        {"start", real_value(bars.start)},
        {"width", real_value(bars.width)},
        {"shares", shares},
        {"below", real_value(bars.below)},
        {"above", real_value(bars.above)},
        {"zeroes", real_value(zero_share)},
        {NULL, NULL},
    };
    return object_of(members);
}
