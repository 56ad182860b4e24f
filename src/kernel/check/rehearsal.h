/* One checked call of a model's function: two rehearsals, which are undone, and then the real run.
 *
 * The rehearsals start from the same stack, registers and free memory, so even the padding that a struct
 * picks up from them is the same, and all their bytes can be compared. The real run has the node's own pool
 * and the controller's journal, which leave other traces on the stack; it is compared in all that cannot be
 * padding. */
#ifndef DOHS_KERNEL_CHECK_REHEARSAL_H
#define DOHS_KERNEL_CHECK_REHEARSAL_H

#include <dohs/model.h>

/* Exactly one of the functions is set. */
struct call {
    const char *name;
    void (*reads)(dohs_ctx *ctx, const void *state);
    double (*changes)(dohs_ctx *ctx, void *state);
    double (*external)(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count);
    double (*confluent)(dohs_ctx *ctx, void *state, const dohs_message *bag, size_t count);
    double elapsed;
    const dohs_message *bag;
    size_t count;
};

/* Has the effect of the call itself, or else fails the event with what was wrong. */
double rehearse_and_run(dohs_ctx *ctx, const void *state, const struct call *call);

#endif
