/* The promises that a random agent makes, and mostly keeps. */
#ifndef DOHS_TESTS_PROMISES_H
#define DOHS_TESTS_PROMISES_H

#include "base/hash.h"

#include <dohs/model.h>

/* The start of an agent's config. */
typedef struct {
    double least_delays[2];
    uint64_t traits;
    bool has_lookahead, has_silence;
    uint64_t lie_odds; /* one in this many; 0 for never */
} Terms;

/* The start of its state. */
typedef struct {
    double whatever_arrives, unless_input;
    uint64_t transitions;
} Word;

static inline uint64_t pick(uint64_t *hash, uint64_t bound)
{
    *hash = hash_word(*hash, bound);
    return *hash % bound;
}

static inline bool one_in(uint64_t *hash, uint64_t odds)
{
    return odds && pick(hash, odds) == 0;
}

/* Draws one type's terms. style is the whole model's, so that all of its types can have lookahead. */
void promises_declare(dohs_atomic *type, Terms *terms, uint64_t style, uint64_t *hash);
/* In each transition: counts it, perhaps promises more, and sees that an irreversible agent never goes back.
 */
void promises_renew(dohs_ctx *ctx, Word *word, uint64_t hash);
bool promises_allow(const dohs_ctx *ctx, const Word *word, uint64_t hash);
bool promises_allow_stop(const dohs_ctx *ctx, const Word *word, uint64_t hash);
/* The delay to send with instead. */
double promises_delay(const dohs_ctx *ctx, int port, double delay, uint64_t hash);

/* In world.c, and so absent where the model is built as a shared object. */
__attribute__((weak)) void world_watch_irreversible(const dohs_ctx *ctx, uint64_t transitions);

#endif
