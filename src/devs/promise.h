/* What an atomic type promises about its sends: a least delay per port, and the two bounds from its state.
 *
 * A type with a bound runs inside functions that hold it to its word and ask for the next. The bounds follow
 * its own bytes in the state, so they are rolled back, checked and saved with them, and other types pay
 * nothing.
 */
#ifndef DOHS_DEVS_PROMISE_H
#define DOHS_DEVS_PROMISE_H

#include "devs/p_simulator.h"

/* A time that is reached in many advances is rounded many times, and so may come a little early. */
#define FORGIVEN_ROUNDING 1e-12

/* Times before which the model neither sends nor stops the run. */
struct promises {
    double whatever_arrives;
    double unless_input; /* never the earlier */
};

static inline bool type_has_promises(const dohs_atomic *type)
{
    return type->lookahead || type->silence;
}

static inline size_t promises_offset(const dohs_atomic *declared)
{
    return (declared->state_size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
}

/* Of a p-simulator whose type has them. */
static inline struct promises *promises_of(struct p_simulator *simulator)
{
    return (void *)(simulator->state + promises_offset(simulator->leaf->declared));
}

/* The type that the kernel runs for a declared one with promises. */
dohs_atomic promise_keeper(const dohs_atomic *declared);
/* Asks a new leaf's type for the least delay of each port. */
void promise_least_delays(dohs_component *leaf);
/* Of all that the types promise. Ranks that differed in it would disagree on what is safe. */
uint64_t promises_fingerprint(const struct model *model);
/* Fails the event if its model has promised not to stop the run now. */
void promise_allow_stop(dohs_ctx *ctx);

#endif
