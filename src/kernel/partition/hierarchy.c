/* Cuts the depth-first order into runs, one per rank and then one per thread. A cut at position p falls
 * just before atomic model p. */
#include "kernel/partition/job.h"

/* A run may exceed the best possible longest run by this much, to be cut higher in the tree. */
#define NODE_SLACK 0.02
#define RANK_SLACK 0.01 /* when its threads add their own */

enum { FEW_MODELS = 16 };

struct order {
    const struct model *model;
    const uint64_t *work_before; /* by position; NULL if each atomic model counts 1 */
};

static uint64_t work_before(const struct order *order, uint32_t position)
{
    return order->work_before ? order->work_before[position] : position;
}

static uint32_t clamp(uint32_t value, uint32_t low, uint32_t high)
{
    if (value < low)
        return low;
    return value > high ? high : value;
}

/* The last position in low..high with at most this work before it; low if there is none. */
static uint32_t last_within(const struct order *order, uint32_t low, uint32_t high, uint64_t work)
{
    while (low < high) {
        uint32_t middle = high - (high - low) / 2;
        if (work_before(order, middle) <= work)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

/* The first position in low..high with at least this work before it; high if there is none. */
static uint32_t first_reaching(const struct order *order, uint32_t low, uint32_t high, uint64_t work)
{
    uint32_t position = last_within(order, low, high, work);
    return position + (position < high && work_before(order, position) < work);
}

/* The least that the longest of these runs can be. */
static uint64_t least_longest(const struct order *order, uint32_t first, uint32_t end, uint32_t parts)
{
    uint64_t high = work_before(order, end) - work_before(order, first);
    uint64_t low = high / parts;
    while (low < high) {
        uint64_t limit = low + (high - low) / 2;
        uint32_t reached = first;
        for (uint32_t part = 0; part < parts && reached < end; part++)
            reached = last_within(order, reached, end, work_before(order, reached) + limit);
        if (reached == end)
            high = limit;
        else
            low = limit + 1;
    }
    return low;
}

/* The depth of the largest component that starts here; a member is one deeper than its array. */
static uint32_t cut_depth(const dohs_component *leaf, uint32_t position)
{
    if (position > leaf->first)
        return leaf->depth + 1;
    while (leaf->parent && leaf->parent->first == position)
        leaf = leaf->parent;
    return leaf->depth;
}

/* The highest boundary in low..high, and of those the nearest to ideal, which lies in that range. */
static uint32_t highest_cut(const struct model *model, uint32_t low, uint32_t high, uint32_t ideal)
{
    if (low == high)
        return low;
    uint32_t best = ideal;
    uint32_t best_distance = 0;
    uint32_t best_depth = cut_depth(model_leaf_of(model, ideal), ideal);
    for (uint32_t position = low; position <= high;) {
        const dohs_component *leaf = model_leaf_of(model, position);
        uint32_t depth = cut_depth(leaf, position);
        uint32_t distance = position < ideal ? ideal - position : position - ideal;
        if (depth < best_depth || (depth == best_depth && distance < best_distance)) {
            best = position;
            best_depth = depth;
            best_distance = distance;
        }
        position = leaf->first + leaf->count;
    }
    return best;
}

/* Ends the first of several runs over first..end, no sooner than earliest. */
static uint32_t next_cut(const struct order *order, uint32_t first, uint32_t earliest, uint32_t end,
                         uint32_t parts, uint64_t limit)
{
    if (end - first <= parts)
        return first + (first < end);
    uint64_t start = work_before(order, first);
    uint32_t high = last_within(order, first + 1, end - (parts - 1), start + limit);
    uint32_t low = clamp(earliest, first + 1, high);

    uint64_t share = (work_before(order, end) - start) / parts;
    uint64_t room = limit - share < share ? limit - share : share;
    uint32_t ideal = last_within(order, low, high, start + share);
    if (ideal < high && work_before(order, ideal) + work_before(order, ideal + 1) < 2 * (start + share))
        ideal++;
    return highest_cut(order->model, first_reaching(order, low, ideal, start + share - room),
                       last_within(order, ideal, high, start + share + room), ideal);
}

/* Given cuts[0] and cuts[parts], fills in those between. */
static void cut_runs(const struct order *order, uint32_t *cuts, uint32_t parts, double slack)
{
    uint32_t first = cuts[0];
    uint32_t end = cuts[parts];
    uint64_t limit = least_longest(order, first, end, parts);
    uint64_t excess = (uint64_t)((double)limit * slack);
    /* Counting is too rough a guess at load for one atomic model more to outweigh a lower cut's traffic. */
    limit += !excess && !order->work_before && limit >= FEW_MODELS ? 1 : excess;
    /* First the earliest that each cut can be if the runs after it are to keep the limit. */
    for (uint32_t part = parts - 1; part > 0; part--) {
        uint64_t work = work_before(order, cuts[part + 1]);
        cuts[part] = first_reaching(order, first, cuts[part + 1], work > limit ? work - limit : 0);
    }
    for (uint32_t part = 1; part < parts; part++)
        cuts[part] = next_cut(order, cuts[part - 1], cuts[part], end, parts - part + 1, limit);
}

static const uint64_t *sum_work(struct partition_job *job)
{
    if (!job->load.nanoseconds)
        return NULL;
    uint64_t *sums = job_array(job, job->model->atomics + 1, sizeof *sums);
    for (uint32_t id = 0; id < job->model->atomics; id++)
        sums[id + 1] = sums[id] + job->load.nanoseconds[id];
    return sums;
}

void partition_by_hierarchy(struct partition_job *job, uint32_t *node_of)
{
    struct order order = {job->model, sum_work(job)};
    uint32_t *rank_cuts = job_array(job, job->ranks + 1, sizeof *rank_cuts);
    uint32_t *cuts = job_array(job, job->threads + 1, sizeof *cuts);
    rank_cuts[job->ranks] = job->model->atomics;
    cut_runs(&order, rank_cuts, job->ranks, job->threads > 1 ? RANK_SLACK : NODE_SLACK);
    for (uint32_t rank = 0; rank < job->ranks; rank++) {
        cuts[0] = rank_cuts[rank];
        cuts[job->threads] = rank_cuts[rank + 1];
        cut_runs(&order, cuts, job->threads, NODE_SLACK);
        for (uint32_t thread = 0; thread < job->threads; thread++)
            for (uint32_t id = cuts[thread]; id < cuts[thread + 1]; id++)
                node_of[id] = rank * job->threads + thread;
    }
}
