/* The HTTP server, by libmicrohttpd, on the caller's thread. */
#ifndef DOHS_GATEWAY_SERVER_H
#define DOHS_GATEWAY_SERVER_H

#include "interop/gateway/gateway.h"

/* Must not move while it runs. */
struct server {
    struct MHD_Daemon *daemon;
    struct gateway *gateway;
    size_t uploads;   /* bytes */
    size_t vain_runs; /* in a row, for work that moved no request on */
    bool has_woken;   /* a poll, since the last server_run */
};

/* Takes the listening socket. */
bool server_start(struct server *server, struct gateway *gateway, int listener);
void server_stop(struct server *server); /* no poll may be waiting */

/* Run it when the descriptor is readable, or after the wait, which is short while it has work. */
int server_descriptor(const struct server *server);
bool server_has_work(const struct server *server);
int server_wait_milliseconds(const struct server *server, int most);
void server_run(struct server *server);

#endif
