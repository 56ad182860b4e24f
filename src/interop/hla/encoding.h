/* The standard's encodings. HLAcount is a big-endian 32-bit number; HLAopaqueData and HLAASCIIstring are
 * such a count of bytes, and then the bytes. */
#ifndef DOHS_INTEROP_HLA_ENCODING_H
#define DOHS_INTEROP_HLA_ENCODING_H

#include "interop/hla/rti.h"

#include <endian.h>
#include <string.h>

enum { COUNT_SIZE = sizeof(uint32_t) };

static inline struct rti_value encode_count(char *room, size_t count)
{
    uint32_t big = htobe32((uint32_t)count);
    return (struct rti_value){memcpy(room, &big, COUNT_SIZE), COUNT_SIZE};
}

/* room has COUNT_SIZE + size bytes. */
static inline struct rti_value encode_bytes(char *room, const void *bytes, size_t size)
{
    encode_count(room, size);
    if (size)
        memcpy(room + COUNT_SIZE, bytes, size);
    return (struct rti_value){room, COUNT_SIZE + size};
}

/* A value that was not sent counts as 0, or as no bytes. False if it is malformed. */
static inline bool decode_count(struct rti_value value, uint32_t *count)
{
    uint32_t big = 0;
    if (value.size >= COUNT_SIZE)
        memcpy(&big, value.bytes, COUNT_SIZE);
    *count = be32toh(big);
    return !value.bytes || value.size >= COUNT_SIZE;
}

static inline bool decode_bytes(struct rti_value value, struct rti_value *content)
{
    uint32_t size;
    if (!decode_count(value, &size) || (value.bytes && size > value.size - COUNT_SIZE))
        return false;
    *content = (struct rti_value){value.bytes ? (const char *)value.bytes + COUNT_SIZE : "", size};
    return true;
}

#endif
