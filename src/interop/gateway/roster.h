/* Who is connected, on any gateway, and what the others hear when one goes. */
#ifndef DOHS_GATEWAY_ROSTER_H
#define DOHS_GATEWAY_ROSTER_H

#include "interop/gateway/gateway.h"

/* After the first two the others go on. The rest are losses. */
extern const char CAUSE_LEFT[], CAUSE_FINISHED[], CAUSE_STOPPED[], CAUSE_LOST[], CAUSE_DEADLOCK[];
const char *cause_named(const char *name); /* one of the above, or NULL */

/* The last two are arrays of valid names, or NULL. */
struct member *member_create(const char *name, const char *title, const char *description,
                             const json_t *surrounding, const json_t *recipients);
void member_free(struct gateway *gateway, struct member *member);
struct channel *member_channel(const struct member *member, const char *name);
json_t *member_names(const struct member *member, bool are_outward); /* a new array */

/* Of those that are present. */
struct member *roster_find(const struct gateway *gateway, const char *name);
struct member *roster_find_id(const struct gateway *gateway, uint64_t id);
size_t roster_count(const struct gateway *gateway, bool observers);

/* There must be fewer than MAX_MEMBERS. */
void roster_add(struct gateway *gateway, struct member *member);

/* A member goes of its own accord, or at another gateway. The reason names it. */
void roster_remove(struct gateway *gateway, struct member *member, const char *cause, const char *reason);
/* The same, and it is sent stop-simulation. */
DOHS_PRINTF(4)
void roster_dismiss(struct gateway *gateway, struct member *member, const char *cause, const char *format,
                    ...);

/* A member that has gone can be freed once this holds, and client.c has let go of it. */
bool roster_is_done_with(const struct gateway *gateway, const struct member *member);
void roster_sweep(struct gateway *gateway); /* after synchronise, which forgets who was awaited by them */

#endif
