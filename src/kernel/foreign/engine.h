/* A foreign simulator's engine lives outside the state that the kernel undoes. That state holds the engine's
 * saved bytes and a version; an engine that is at another version is restored before it is used.
 *
 * A version comes round again after a rollback, but the state reaches it only by an event that takes the
 * engine there too. So equal versions mean equal states. */
#ifndef DOHS_KERNEL_FOREIGN_ENGINE_H
#define DOHS_KERNEL_FOREIGN_ENGINE_H

#include "devs/context.h"

#include <dohs/foreign.h>

/* The fixed state of the atomic model that stands for an engine. Checkpoints hold it as it is. */
struct proxy {
    uint64_t seed;
    uint64_t version; /* counts the engine's events, its creation included */
    dohs_ref saved;
    double next_time;
    double lookahead, silence;
};

struct engine {
    void *live;       /* NULL on other ranks, and after resuming until it is needed */
    uint64_t version; /* 0 while it changes, since the event may fail half way */
    void *draft;      /* for save to write to */
    size_t draft_size;
    bool is_unsaved;     /* the saved bytes are stale; then nothing that it has done can be undone */
    bool has_speculated; /* it is saved after every event from then on */
};

struct foreign_leaf {
    struct foreign_leaf *next;
    dohs_foreign type;
    struct engine *engines;
    size_t count;
    unsigned char config[] __attribute__((aligned(POOL_GRAIN))); /* the leaf's, and so the way back here */
};

static inline const struct foreign_leaf *foreign_leaf_of(const struct p_simulator *simulator)
{
    return (const void *)((const char *)simulator->leaf->config - offsetof(struct foreign_leaf, config));
}

/* These act on the engine of the running p-simulator. */

/* At the proxy's version. */
const void *engine_read(dohs_ctx *ctx, const struct proxy *proxy);
/* Each of these two is followed by engine_changed, unless the event fails. */
void *engine_create(dohs_ctx *ctx, struct proxy *proxy);
void *engine_change(dohs_ctx *ctx, const struct proxy *proxy);
void engine_changed(dohs_ctx *ctx, struct proxy *proxy);

/* The functions of the atomic model that drives an engine of this type. */
dohs_atomic proxy_type(const dohs_foreign *type);

#endif
