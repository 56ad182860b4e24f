/* Which simulator each port of the root leads to, and how its bytes are written as a message. */
#ifndef DOHS_REST_WIRING_H
#define DOHS_REST_WIRING_H

#include "interop/bridge.h"

#include <jansson.h>

struct wire {
    size_t port;
    bool is_output;
    char *peer;
    const char *type; /* within peer's memory; NULL for none, or on an input for any */
};

struct wiring {
    struct wire *wires;
    size_t count;
    bool is_json; /* or else hexadecimal */
};

/* wiring_free is due whether or not this succeeds. */
bool wiring_read(struct wiring *wiring, const dohs_sim *sim, const struct bridge_options *options,
                 struct error *error);
void wiring_free(struct wiring *wiring);

/* A new array: the peers that send to the model, or those that only receive from it. */
json_t *wiring_peers(const struct wiring *wiring, bool only_receive);

/* NULL if the bytes are not JSON when they should be. */
json_t *wiring_encode(const struct wiring *wiring, const void *bytes, size_t size);
bool wiring_can_decode(const struct wiring *wiring, const json_t *message);
/* New memory, or NULL if there is none. */
char *wiring_decode(const struct wiring *wiring, const json_t *message, size_t *size);

#endif
