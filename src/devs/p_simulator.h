/* A p-simulator runs one atomic model. The model's state follows it in memory. */
#ifndef DOHS_DEVS_P_SIMULATOR_H
#define DOHS_DEVS_P_SIMULATOR_H

#include "base/random.h"
#include "devs/message.h"
#include "devs/model.h"

struct p_simulator {
    stamp next; /* the paper's tN: of its next output, or of the transition that follows one */
    stamp last; /* the paper's tL: of its latest output or transition */
    struct random random;
    struct history_entry *history; /* the controller's */
    struct message *inbox;         /* the inputs of the present stamp, in no order */
    const dohs_component *leaf;
    struct store *store;
    uint64_t tag;
    uint32_t id;
    bool is_imminent, is_active; /* on the node-coordinator's lists */
    unsigned char state[] __attribute__((aligned(16)));
};

/* A tag says where a p-simulator is among those of its node: both its place in their order, and its offset.
 */
enum { PLACE_BITS = 30, OFFSET_UNIT = _Alignof(struct p_simulator) };
#define MAX_SIMULATOR_BYTES ((uint64_t)OFFSET_UNIT << (64 - PLACE_BITS))
_Static_assert(MAX_ATOMICS <= UINT64_C(1) << PLACE_BITS, "a place must fit in a tag");

static inline uint64_t tag_make(size_t place, size_t offset)
{
    return offset / OFFSET_UNIT << PLACE_BITS | place;
}

static ALWAYS_INLINE size_t tag_place(uint64_t tag)
{
    return tag & ((UINT64_C(1) << PLACE_BITS) - 1);
}

static ALWAYS_INLINE struct p_simulator *tag_simulator(uint64_t tag, char *simulators)
{
    return (void *)(simulators + (tag >> PLACE_BITS) * OFFSET_UNIT);
}

static inline size_t p_simulator_size(const dohs_atomic *type)
{
    return sizeof(struct p_simulator) + (type->state_size + 15) / 16 * 16;
}

static ALWAYS_INLINE bool p_simulator_is_irreversible(const struct p_simulator *simulator)
{
    return simulator->leaf->type->traits & DOHS_IRREVERSIBLE;
}

#endif
