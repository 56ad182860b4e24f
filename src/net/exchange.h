/* The transports of one rank's nodes. Threads hand batches to each other through mailboxes. Thread 0 alone
 * uses the link to other ranks, and relays for the rest. */
#ifndef DOHS_NET_EXCHANGE_H
#define DOHS_NET_EXCHANGE_H

#include "net/link.h"

struct exchange;

/* link is NULL on a single rank. Returns NULL without memory. */
struct exchange *exchange_create(uint32_t threads, struct link *link);
/* Once every node is done with a slice: leaves no request open in the link. */
void exchange_rest(struct exchange *exchange);
/* NULL is allowed. */
void exchange_destroy(struct exchange *exchange);
struct transport *exchange_transport(struct exchange *exchange, uint32_t thread);

#endif
