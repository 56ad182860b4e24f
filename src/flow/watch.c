/* A part is stuck when it is full and nothing in it can leave. It is dead when it is stuck, and so is every
 * part that it awaits, and so on: a single one that is not could free them all. */
#include "flow/watch.h"

#include <stdio.h>
#include <string.h>

enum fate { ALIVE, DEAD, ON_PATH, TRACED, NAMED };

struct watch_state {
    dohs_ref awaits; /* a bool for each link */
    dohs_ref fates;  /* a byte for each member */
};

struct visit {
    uint32_t member, link; /* a place on the stack */
    uint32_t search;       /* the last that came to the member with this entry's index */
};

struct watch {
    dohs_ctx *ctx;
    const struct watch_config *config;
    const struct watch_state *state;
    const uint32_t *targets;
    const bool *awaits;
    const unsigned char *fates;
    struct visit *visits;
    uint32_t searches;
};

static void set_fate(const struct watch *watch, uint32_t member, enum fate fate)
{
    *(unsigned char *)dohs_write(watch->ctx, watch->state->fates, member, 1) = (unsigned char)fate;
}

/* Marks the member, and all that it awaits, if they have just died. */
static bool condemn(struct watch *watch, uint32_t start)
{
    struct visit *visits = watch->visits;
    uint32_t search = ++watch->searches, found = 1;
    if (watch->fates[start] != ALIVE)
        return false;
    visits[0].member = start;
    visits[start].search = search;
    for (uint32_t next = 0; next < found; next++) {
        const struct member *member = &watch->config->members[visits[next].member];
        bool is_stuck = false;
        for (uint32_t link = member->first_link; link < member->first_link + member->links; link++) {
            uint32_t target = watch->targets[link];
            if (!watch->awaits[link])
                continue;
            if (target == OUTSIDE)
                return false;
            is_stuck = true;
            if (watch->fates[target] == ALIVE && visits[target].search != search) {
                visits[target].search = search;
                visits[found++].member = target;
            }
        }
        if (!is_stuck)
            return false;
    }
    for (uint32_t i = 0; i < found; i++)
        set_fate(watch, visits[i].member, DEAD);
    return true;
}

static const char *path_of(const struct watch *watch, uint32_t member)
{
    return (const char *)watch->config + watch->config->members[member].path;
}

/* The ring is written from its first path round to that path again. */
static void name_ring(const struct watch *watch, const struct visit *ring, uint32_t length)
{
    static const char opening[] = "deadlock: ", arrow[] = " -> ";
    uint32_t first = 0;
    for (uint32_t i = 0; i < length; i++)
        first = ring[i].member < ring[first].member ? i : first;
    size_t size = sizeof opening, used = 0;
    for (uint32_t i = 0; i <= length; i++)
        size += strlen(path_of(watch, ring[(first + i) % length].member)) + sizeof arrow;
    dohs_ref block = dohs_alloc(watch->ctx, size);
    char *text = dohs_write(watch->ctx, block, 0, size);
    for (uint32_t i = 0; i <= length; i++) {
        uint32_t member = ring[(first + i) % length].member;
        used +=
            (size_t)snprintf(text + used, size - used, "%s%s", i ? arrow : opening, path_of(watch, member));
        set_fate(watch, member, NAMED);
    }
    if (watch->config->fails)
        dohs_fail(watch->ctx, "%s", text);
    dohs_log(watch->ctx, "%s", text);
    dohs_free(watch->ctx, block);
}

/* Depth first through the newly dead, naming each ring that shares no part with one already named. */
static void trace(const struct watch *watch, uint32_t start)
{
    struct visit *path = watch->visits;
    path[0] = (struct visit){.member = start};
    set_fate(watch, start, ON_PATH);
    for (uint32_t depth = 1; depth > 0;) {
        struct visit *top = &path[depth - 1];
        const struct member *member = &watch->config->members[top->member];
        if (top->link == member->links) {
            set_fate(watch, path[--depth].member, TRACED);
            continue;
        }
        uint32_t link = member->first_link + top->link++, target = watch->targets[link];
        if (watch->awaits[link] && watch->fates[target] == DEAD) {
            path[depth++] = (struct visit){.member = target};
            set_fate(watch, target, ON_PATH);
        } else if (watch->awaits[link] && watch->fates[target] == ON_PATH) {
            uint32_t from = depth - 1;
            while (path[from].member != target && watch->fates[path[from].member] == ON_PATH)
                from--;
            if (path[from].member == target)
                name_ring(watch, &path[from], depth - from);
        }
    }
}

static void search(struct watch *watch, const dohs_message *bag, size_t count)
{
    bool has_deaths = false;
    for (size_t i = 0; i < count; i++)
        has_deaths |= condemn(watch, *(const uint32_t *)bag[i].data);
    for (uint32_t member = 0; has_deaths && member < watch->config->member_count; member++)
        condemn(watch, member);
    for (uint32_t member = 0; has_deaths && member < watch->config->member_count; member++)
        if (watch->fates[member] == DEAD)
            trace(watch, member);
}

static double watch_external(dohs_ctx *ctx, void *memory, double elapsed, const dohs_message *bag,
                             size_t count)
{
    (void)elapsed;
    const struct watch_config *config = dohs_config(ctx);
    const struct watch_state *state = memory;
    bool has_stuck = false;
    for (size_t i = 0; i < count; i++) {
        const struct member *member = &config->members[*(const uint32_t *)bag[i].data];
        const char *awaits = (const char *)bag[i].data + offsetof(struct report, awaits);
        memcpy(dohs_write(ctx, state->awaits, member->first_link, member->links), awaits, member->links);
        has_stuck |= memchr(awaits, true, member->links) != NULL;
    }
    if (!has_stuck)
        return DOHS_NEVER;
    size_t size = config->member_count * sizeof(struct visit);
    dohs_ref scratch = dohs_alloc(ctx, size);
    search(&(struct watch){.ctx = ctx,
                           .config = config,
                           .state = state,
                           .targets = (const void *)((const char *)config + config->targets),
                           .awaits = dohs_read(ctx, state->awaits),
                           .fates = dohs_read(ctx, state->fates),
                           .visits = dohs_write(ctx, scratch, 0, size)},
           bag, count);
    dohs_free(ctx, scratch);
    return DOHS_NEVER;
}

static double watch_init(dohs_ctx *ctx, void *memory)
{
    const struct watch_config *config = dohs_config(ctx);
    struct watch_state *state = memory;
    state->awaits = dohs_alloc(ctx, config->link_count);
    state->fates = dohs_alloc(ctx, config->member_count);
    return DOHS_NEVER;
}

static double never_sends(const dohs_ctx *ctx, const void *state)
{
    (void)ctx;
    (void)state;
    return DOHS_NEVER;
}

dohs_atomic flow_watch_type(void)
{
    return (dohs_atomic){.name = "ring",
                         .state_size = sizeof(struct watch_state),
                         .init = watch_init,
                         .external = watch_external,
                         .lookahead = never_sends,
                         .traits = DOHS_NEVER_STOPS};
}
