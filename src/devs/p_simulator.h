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
    uint32_t id;
    uint32_t place;              /* among its node's p-simulators */
    bool is_imminent, is_active; /* on the node-coordinator's lists */
    unsigned char state[] __attribute__((aligned(16)));
};

static inline size_t p_simulator_size(const dohs_atomic *type)
{
    return sizeof(struct p_simulator) + (type->state_size + 15) / 16 * 16;
}

static ALWAYS_INLINE bool p_simulator_is_irreversible(const struct p_simulator *simulator)
{
    return simulator->leaf->type->traits & DOHS_IRREVERSIBLE;
}

#endif
