/* What each route does. A body has been parsed, and has no field that the route does not know. */
#ifndef DOHS_GATEWAY_OPERATIONS_H
#define DOHS_GATEWAY_OPERATIONS_H

#include "interop/gateway/gateway.h"
#include "interop/gateway/request.h"

/* Each returns whether it accepted the request. One that sets no status is answered with {}, or is a poll. */
typedef bool operation(struct gateway *gateway, struct request *request);

operation do_connect, do_register_observer, do_leave, do_heartbeat, do_poll; /* membership.c */
operation do_send_message, do_update_timestamp;                              /* messages.c */
operation do_status;                                                         /* status.c */
operation do_peer;                                                           /* link.c */

/* The member that the field names, if the request has its key; it may have gone. Else refuses. */
struct member *identify(struct gateway *gateway, struct request *request, const char *field);
/* Refuses on behalf of a member that has gone. */
bool check_present(struct request *request, const struct member *member);

#endif
