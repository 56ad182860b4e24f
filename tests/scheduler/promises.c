#include "promises.h"

#include <math.h>

static double least_delay(const void *config, int port)
{
    return ((const Terms *)config)->least_delays[port];
}

static double lookahead(const dohs_ctx *ctx, const void *state)
{
    return ((const Word *)state)->whatever_arrives - dohs_now(ctx);
}

static double silence(const dohs_ctx *ctx, const void *state)
{
    return ((const Word *)state)->unless_input - dohs_now(ctx);
}

void promises_declare(dohs_atomic *type, Terms *terms, uint64_t style, uint64_t *hash)
{
    static const double delays[] = {1, 0.5, 2, 0.01, 1e-300, 0};
    uint64_t delay_kinds = pick(&style, 3) * 3, never_stops = pick(&style, 3), looks = pick(&style, 3);
    bool has_silences = one_in(&style, 2), has_irreversibles = one_in(&style, 3);
    terms->lie_odds = one_in(&style, 10) ? 3000 : 0;
    for (int port = 0; port < 2 && delay_kinds; port++)
        terms->least_delays[port] = delays[pick(hash, delay_kinds)];
    terms->has_lookahead = pick(hash, 2) < looks;
    terms->has_silence = has_silences && !one_in(hash, 5);
    terms->traits = (pick(hash, 2) < never_stops ? DOHS_NEVER_STOPS : 0) |
                    (has_irreversibles && one_in(hash, 3) ? DOHS_IRREVERSIBLE : 0);
    type->least_delay = delay_kinds ? least_delay : NULL;
    type->lookahead = terms->has_lookahead ? lookahead : NULL;
    type->silence = terms->has_silence ? silence : NULL;
    type->traits = terms->traits;
}

void promises_renew(dohs_ctx *ctx, Word *word, uint64_t hash)
{
    const Terms *terms = dohs_config(ctx);
    if (terms->traits & DOHS_IRREVERSIBLE && world_watch_irreversible)
        world_watch_irreversible(ctx, word->transitions);
    word->transitions++;
    double now = dohs_now(ctx);
    if (terms->has_lookahead && now >= word->whatever_arrives && !one_in(&hash, 3))
        word->whatever_arrives = now + (double)pick(&hash, 8) / 2;
    if (terms->has_silence && now >= word->unless_input && one_in(&hash, 2))
        word->unless_input = now + (double)pick(&hash, 16) / 2;
}

bool promises_allow(const dohs_ctx *ctx, const Word *word, uint64_t hash)
{
    const Terms *terms = dohs_config(ctx);
    return dohs_now(ctx) >= fmax(word->whatever_arrives, word->unless_input) ||
           one_in(&hash, terms->lie_odds);
}

bool promises_allow_stop(const dohs_ctx *ctx, const Word *word, uint64_t hash)
{
    const Terms *terms = dohs_config(ctx);
    return (terms->lie_odds || !(terms->traits & DOHS_NEVER_STOPS)) && promises_allow(ctx, word, hash);
}

double promises_delay(const dohs_ctx *ctx, int port, double delay, uint64_t hash)
{
    const Terms *terms = dohs_config(ctx);
    return one_in(&hash, terms->lie_odds) ? delay : fmax(delay, terms->least_delays[port]);
}
