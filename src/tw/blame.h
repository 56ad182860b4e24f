/* Which senders make a node roll back most. Each slot is Boyer and Moore's majority vote among the senders
 * that share it, so the size is fixed and a count is never too high. */
#ifndef DOHS_TW_BLAME_H
#define DOHS_TW_BLAME_H

#include <stdint.h>

enum { BLAME_SLOTS = 251 };

struct blame {
    uint64_t rollbacks;
    uint32_t sender;
};

static inline void blame_sender(struct blame slots[BLAME_SLOTS], uint32_t sender)
{
    struct blame *slot = &slots[sender % BLAME_SLOTS];
    if (slot->rollbacks && slot->sender != sender)
        slot->rollbacks--;
    else
        *slot = (struct blame){slot->rollbacks + 1, sender};
}

#endif
