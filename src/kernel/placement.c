#include "kernel/placement.h"

#include "base/hash.h"

#include <hwloc.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WORD_BITS = 64, WORDS = sizeof((struct seat *)0)->cpus / sizeof(uint64_t) };

struct placement {
    hwloc_topology_t topology;
    hwloc_cpuset_t original; /* the calling thread's binding */
    int core_depth;
    unsigned cores;
    hwloc_cpuset_t *bindings; /* of this rank's nodes; there are at most as many as cores */
    uint32_t pinned;
};

/* A rank on this host, while cores are dealt. */
struct claim {
    const struct seat *seat;
    uint32_t granted;
};

/* Every rank on a host plays the same deal, so they agree without talking. */
struct deal {
    struct placement *placement;
    const struct seat *mine;
    uint32_t threads;
    unsigned first_core;
    uint64_t taken[WORDS];
};

static bool has_cpu(const uint64_t *cpus, unsigned cpu)
{
    return cpus[cpu / WORD_BITS % WORDS] >> (cpu % WORD_BITS) & 1;
}

static void add_cpu(uint64_t *cpus, unsigned cpu)
{
    cpus[cpu / WORD_BITS % WORDS] |= UINT64_C(1) << (cpu % WORD_BITS);
}

static bool overlap(const uint64_t *a, const uint64_t *b)
{
    for (int word = 0; word < WORDS; word++)
        if (a[word] & b[word])
            return true;
    return false;
}

static hwloc_const_cpuset_t core_cpus(const struct placement *placement, unsigned core)
{
    return hwloc_get_obj_by_depth(placement->topology, placement->core_depth, core)->cpuset;
}

static uint64_t hash_host_name(void)
{
    char name[HOST_NAME_MAX + 1] = "";
    (void)gethostname(name, sizeof name - 1);
    return hash_bytes(0, name, strlen(name));
}

/* Only cores matter, and discovery counts in every parallel run's time. Cores outside the cgroup are kept
 * so that ranks in different cgroups number them alike. */
static bool load_topology(hwloc_topology_t topology)
{
    (void)hwloc_topology_set_all_types_filter(topology, HWLOC_TYPE_FILTER_KEEP_NONE);
    (void)hwloc_topology_set_type_filter(topology, HWLOC_OBJ_CORE, HWLOC_TYPE_FILTER_KEEP_ALL);
    unsigned long flags = HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED;
#if HWLOC_API_VERSION >= 0x20800
    flags |= HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING | HWLOC_TOPOLOGY_FLAG_NO_DISTANCES |
             HWLOC_TOPOLOGY_FLAG_NO_MEMATTRS | HWLOC_TOPOLOGY_FLAG_NO_CPUKINDS;
#endif
    (void)hwloc_topology_set_flags(topology, flags);
    return hwloc_topology_load(topology) == 0;
}

static bool discover(struct placement *placement)
{
    if (hwloc_topology_init(&placement->topology) != 0) {
        placement->topology = NULL;
        return false;
    }
    hwloc_topology_t topology = placement->topology;
    placement->original = hwloc_bitmap_alloc();
    if (!placement->original || !load_topology(topology))
        return false;
    placement->core_depth = hwloc_get_type_or_below_depth(topology, HWLOC_OBJ_CORE);
    placement->cores = hwloc_get_nbobjs_by_depth(topology, placement->core_depth);
    placement->bindings = calloc(placement->cores, sizeof(hwloc_cpuset_t));
    return placement->bindings &&
           (hwloc_get_cpubind(topology, placement->original, HWLOC_CPUBIND_THREAD) == 0 ||
            hwloc_bitmap_copy(placement->original, hwloc_topology_get_allowed_cpuset(topology)) == 0);
}

struct placement *placement_create(struct seat *mine, struct error *error)
{
    struct placement *placement = calloc(1, sizeof *placement);
    if (!placement) {
        error_no_memory(error);
        return NULL;
    }
    if (!discover(placement)) {
        placement_destroy(placement);
        error_set(error, DOHS_FAILED, "hwloc cannot read this machine's topology");
        return NULL;
    }
    memset(mine, 0, sizeof *mine);
    mine->host = hash_host_name();
    for (unsigned core = 0; core < placement->cores; core++) {
        hwloc_const_cpuset_t cpus = core_cpus(placement, core);
        mine->cores += hwloc_bitmap_intersects(cpus, placement->original) != 0;
        for (int cpu = hwloc_bitmap_first(cpus); cpu >= 0; cpu = hwloc_bitmap_next(cpus, cpu))
            if (hwloc_bitmap_isset(placement->original, (unsigned)cpu))
                add_cpu(mine->cpus, (unsigned)cpu);
    }
    return placement;
}

bool placement_is_current(const struct placement *placement)
{
    hwloc_cpuset_t now = hwloc_bitmap_alloc();
    bool is_same = now && hwloc_get_cpubind(placement->topology, now, HWLOC_CPUBIND_THREAD) == 0 &&
                   hwloc_bitmap_isequal(now, placement->original);
    hwloc_bitmap_free(now);
    return is_same;
}

void placement_unpin(const struct placement *placement)
{
    if (placement->pinned)
        (void)hwloc_set_cpubind(placement->topology, placement->original, HWLOC_CPUBIND_THREAD);
}

void placement_destroy(struct placement *placement)
{
    if (!placement)
        return;
    for (unsigned core = 0; placement->bindings && core < placement->cores; core++)
        hwloc_bitmap_free(placement->bindings[core]);
    free(placement->bindings);
    hwloc_bitmap_free(placement->original);
    if (placement->topology)
        hwloc_topology_destroy(placement->topology);
    free(placement);
}

uint32_t placement_share(const struct seat *seats, uint32_t ranks)
{
    uint32_t least = UINT32_MAX;
    for (uint32_t rank = 0; rank < ranks && least > 1; rank++) {
        uint32_t sharers = 1;
        for (uint32_t other = 0; other < ranks; other++)
            sharers += other != rank && seats[other].host == seats[rank].host &&
                       overlap(seats[other].cpus, seats[rank].cpus);
        if (seats[rank].cores / sharers < least)
            least = seats[rank].cores / sharers;
    }
    return least ? least : 1;
}

/* A rank with little choice chooses first. */
static int compare_claims(const void *left, const void *right)
{
    const struct seat *a = ((const struct claim *)left)->seat;
    const struct seat *b = ((const struct claim *)right)->seat;
    if (a->cores != b->cores)
        return a->cores < b->cores ? -1 : 1;
    return (a > b) - (a < b);
}

/* Separate jobs on one machine know nothing of each other. Starting where the system has put this thread
 * keeps them from all choosing core 0. */
static unsigned current_core(const struct placement *placement)
{
    unsigned found = 0;
    hwloc_cpuset_t here = hwloc_bitmap_alloc();
    if (here && hwloc_get_last_cpu_location(placement->topology, here, HWLOC_CPUBIND_THREAD) == 0)
        while (found + 1 < placement->cores && !hwloc_bitmap_intersects(core_cpus(placement, found), here))
            found++;
    hwloc_bitmap_free(here);
    return found;
}

static bool is_free(const struct deal *deal, const struct seat *seat, hwloc_const_cpuset_t core, bool whole)
{
    bool usable = false;
    for (int cpu = hwloc_bitmap_first(core); cpu >= 0; cpu = hwloc_bitmap_next(core, cpu)) {
        bool allowed = has_cpu(seat->cpus, (unsigned)cpu);
        if ((allowed || whole) && has_cpu(deal->taken, (unsigned)cpu))
            return false;
        usable |= allowed;
    }
    return usable;
}

static void grant(struct deal *deal, struct claim *claim, hwloc_const_cpuset_t core)
{
    hwloc_cpuset_t binding = NULL;
    if (claim->seat == deal->mine) {
        hwloc_bitmap_free(deal->placement->bindings[claim->granted]);
        binding = deal->placement->bindings[claim->granted] = hwloc_bitmap_alloc();
    }
    for (int cpu = hwloc_bitmap_first(core); cpu >= 0; cpu = hwloc_bitmap_next(core, cpu)) {
        if (!has_cpu(claim->seat->cpus, (unsigned)cpu))
            continue;
        add_cpu(deal->taken, (unsigned)cpu);
        if (binding && hwloc_bitmap_isset(deal->placement->original, (unsigned)cpu))
            (void)hwloc_bitmap_set(binding, (unsigned)cpu);
    }
    claim->granted++;
}

/* Unless whole, a rank also takes its own hardware threads of a core that another rank has the rest of. */
static void deal_cores(struct deal *deal, struct claim *claims, size_t count, bool whole)
{
    unsigned cores = deal->placement->cores;
    for (struct claim *claim = claims; claim < claims + count; claim++)
        for (unsigned i = 0; i < cores && claim->granted < deal->threads; i++) {
            hwloc_const_cpuset_t core = core_cpus(deal->placement, (deal->first_core + i) % cores);
            if (is_free(deal, claim->seat, core, whole))
                grant(deal, claim, core);
        }
}

bool placement_plan(struct placement *placement, const struct seat *seats, uint32_t ranks, uint32_t rank,
                    uint32_t threads)
{
    placement->pinned = 0;
    struct claim *claims = calloc(ranks, sizeof *claims);
    if (!claims)
        return false;
    struct deal deal = {.placement = placement, .mine = &seats[rank], .threads = threads};
    size_t count = 0;
    for (uint32_t other = 0; other < ranks; other++)
        if (seats[other].host == deal.mine->host)
            claims[count++].seat = &seats[other];
    qsort(claims, count, sizeof *claims, compare_claims);
    deal.first_core = count == 1 ? current_core(placement) : 0;
    deal_cores(&deal, claims, count, true);
    deal_cores(&deal, claims, count, false);

    /* A rank that went short floats over its whole cpuset, so those who share that set are crowded too. */
    bool crowded = false;
    for (const struct claim *claim = claims; claim < claims + count; claim++)
        crowded |= claim->granted < threads &&
                   (claim->seat == deal.mine || overlap(claim->seat->cpus, deal.mine->cpus));
    free(claims);
    placement->pinned = crowded ? 0 : threads;
    return !crowded;
}

int placement_cpu(const struct placement *placement, uint32_t thread)
{
    bool bound = thread < placement->pinned && placement->bindings[thread];
    return bound ? hwloc_bitmap_first(placement->bindings[thread]) : -1;
}

void placement_pin(const struct placement *placement, uint32_t thread)
{
    if (placement_cpu(placement, thread) >= 0)
        (void)hwloc_set_cpubind(placement->topology, placement->bindings[thread], HWLOC_CPUBIND_THREAD);
}
