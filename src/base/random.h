/* Random streams: Blackman and Vigna's xoroshiro128++. */
#ifndef DOHS_BASE_RANDOM_H
#define DOHS_BASE_RANDOM_H

#include "base/compiler.h"
#include "base/hash.h"

struct random {
    uint64_t low, high;
};

static inline struct random random_stream(uint64_t seed, uint64_t name)
{
    uint64_t low = hash_word(hash_word(0, seed), name);
    return (struct random){low, hash_word(hash_word(1, name), low) | 1};
}

static ALWAYS_INLINE uint64_t rotate_left(uint64_t word, unsigned bits)
{
    return word << bits | word >> (64 - bits);
}

static ALWAYS_INLINE uint64_t random_word(struct random *random)
{
    uint64_t low = random->low, high = random->high;
    uint64_t word = rotate_left(low + high, 17) + low;
    high ^= low;
    random->low = rotate_left(low, 49) ^ high ^ high << 21;
    random->high = rotate_left(high, 28);
    return word;
}

static ALWAYS_INLINE double unit_interval(uint64_t word)
{
    return (double)(int64_t)(word >> 11) * 0x1p-53;
}

static ALWAYS_INLINE double random_uniform(struct random *random)
{
    return unit_interval(random_word(random));
}

/* Lemire's method, without bias. bound > 0. */
static ALWAYS_INLINE uint64_t random_below(struct random *random, uint64_t bound)
{
    __uint128_t product = (__uint128_t)random_word(random) * bound;
    while (UNLIKELY((uint64_t)product < bound) && (uint64_t)product < -bound % bound)
        product = (__uint128_t)random_word(random) * bound;
    return (uint64_t)(product >> 64);
}

enum { ZIGGURAT_LAYERS = 256 };
extern const double ziggurat_widths[ZIGGURAT_LAYERS + 1];
double random_exponential_edge(struct random *random, size_t layer, double x);

/* Of mean 1, by Marsaglia and Tsang's ziggurat. */
static ALWAYS_INLINE double random_exponential(struct random *random)
{
    uint64_t word = random_word(random);
    size_t layer = word % ZIGGURAT_LAYERS;
    double x = unit_interval(word) * ziggurat_widths[layer];
    return LIKELY(x < ziggurat_widths[layer + 1]) ? x : random_exponential_edge(random, layer, x);
}

double random_normal(struct random *random);

#endif
