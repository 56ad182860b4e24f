/* Which addresses the gateway answers to, and which it may call. Nothing here resolves a name. */
#ifndef DOHS_GATEWAY_ADDRESS_H
#define DOHS_GATEWAY_ADDRESS_H

#include "interop/gateway/config.h"
#include "interop/gateway/request.h"

#include <sys/socket.h>

/* As in a URL: 127.0.0.1 or [::1]. An IPv4 address is spelt as one even on an IPv6 socket. */
void address_spell(const struct sockaddr *address, char text[NAME_SIZE]);

bool address_is_loopback_host(const char *host); /* with or without a port */

struct origin {
    char host[NOTE_SIZE];
    char text[NOTE_SIZE + 16]; /* scheme://host:port */
    bool has_path;
};

/* False unless the URL is http or https, with no user, query or fragment. */
bool origin_of(const char *url, struct origin *origin);

/* Refuses an end point that is neither at the request's own address, which becomes the pin, nor listed. */
bool address_check_end_point(const struct config *config, struct request *request, const char *url,
                             const char **pin);

#endif
