/* A simulator's stay at a gateway, from /connect to /leave. A request whose answer is lost is made again, and
 * its numbers make that harmless. Each call returns false with the error set, or because the host is
 * stopping. */
#ifndef DOHS_REST_VISIT_H
#define DOHS_REST_VISIT_H

#include "interop/bridge.h"
#include "interop/rest/http.h"
#include "interop/token.h"

/* All zeroes at first. It must not move. */
struct visit {
    const struct bridge_host *host;
    char token[TOKEN_SIZE], key[KEY_SIZE];
    struct http_target target;
    struct http *http;
    double timeout; /* the gateway's */
    bool is_connected, is_leaving;
    json_int_t sequence; /* of the last message */

    json_t *calls; /* those that have come, of which the first few have been taken */
    size_t taken, untaken_bytes;
    json_int_t received, handled; /* call numbers */
};

/* Takes the references to the names. visit_end is due whether or not this succeeds. */
bool visit_begin(struct visit *visit, const struct bridge_host *host, json_t *surrounding,
                 json_t *recipients);
/* With a reason, the other simulators are stopped. */
bool visit_end(struct visit *visit, const char *reason_to_stop);

bool visit_poll(struct visit *visit, bool waits);
/* The oldest call, which lasts until the next is taken; NULL if all have been. */
const json_t *visit_take_call(struct visit *visit);

/* Waits while the recipient's queue is full. What is sent to one that has left is dropped. */
bool visit_send(struct visit *visit, const char *to, const char *type, double time, json_t *message);
/* The next event allows for every call that has been taken. */
bool visit_tell_time(struct visit *visit, double time, double next);

#endif
