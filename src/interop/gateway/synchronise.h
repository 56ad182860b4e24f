/* Conservative synchronisation: which messages may be released, who waits for whom, and who is stuck. */
#ifndef DOHS_GATEWAY_SYNCHRONISE_H
#define DOHS_GATEWAY_SYNCHRONISE_H

#include "interop/gateway/gateway.h"

/* Does nothing unless has_changed is set. */
void synchronise(struct gateway *gateway);

bool is_at_rest(const struct gateway *gateway, const struct member *member);

/* Whether the member is waiting for this channel's clock to move. */
static inline bool holds_up(const struct channel *channel, const struct member *member)
{
    return member->standing.wants < FOREVER && channel->clock <= member->standing.wants;
}

#endif
