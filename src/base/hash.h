/* Hashes that are the same on every machine, since random streams are derived from them. */
#ifndef DOHS_BASE_HASH_H
#define DOHS_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* The finaliser of Steele, Lea and Flood's SplitMix64. */
static inline uint64_t hash_word(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) + 0x9E3779B97F4A7C15U;
    hash = (hash ^ hash >> 30) * 0xBF58476D1CE4E5B9U;
    hash = (hash ^ hash >> 27) * 0x94D049BB133111EBU;
    return hash ^ hash >> 31;
}

static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    uint64_t word = 0;
    for (size_t i = 0; i < size; i++) {
        /* The analyser cannot follow words that are read as bytes. */
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult) */
        word = word << 8 | ((const unsigned char *)bytes)[i];
        if (i % 8 == 7) {
            hash = hash_word(hash, word);
            word = 0;
        }
    }
    return hash_word(hash_word(hash, word), size);
}

#endif
