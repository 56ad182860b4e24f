/* A copy of all that one call of a model's function can change, to compare with another call's. */
#ifndef DOHS_KERNEL_CHECK_PICTURE_H
#define DOHS_KERNEL_CHECK_PICTURE_H

#include "devs/context.h"

/* In the order of comparing, which puts a cause before its likely consequences. */
enum facet_kind {
    FACET_FAILURE,
    FACET_STATE,
    FACET_BLOCK,
    FACET_INPUT,
    FACET_MESSAGE,
    FACET_LINE,
    FACET_STATISTIC,
    FACET_STOP,
    FACET_ADVANCE,
    FACET_RANDOM,
    FACET_KINDS
};

struct facet {
    struct facet *next;
    uint64_t name; /* a block's ref, an input's position in the bag, or a message's receiver */
    stamp at;      /* of a message */
    uint16_t port;
    void *origin; /* where the bytes were copied from */
    size_t size;
    unsigned char bytes[] __attribute__((aligned(8)));
};

/* All zeroes but the pool is an empty one. It lasts as long as that pool. */
struct picture {
    struct pool *pool;
    struct facet *facets[FACET_KINDS];
};

/* The fixed state and the blocks. */
void picture_add_memory(struct picture *picture, struct p_simulator *simulator);
void picture_add_inputs(struct picture *picture, const dohs_message *bag, size_t count);
/* The memory, and all else that a function has done since ctx was as it is in start. */
void picture_add_results(struct picture *picture, const dohs_ctx *ctx, const dohs_ctx *start, double advance);
/* Copies the facets of one kind back to where they came from. */
void picture_restore(const struct picture *picture, enum facet_kind kind);

#endif
