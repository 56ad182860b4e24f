#include "interop/gateway/listener.h"

#include "interop/gateway/address.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool check_exposure(const struct config *config, const struct sockaddr *address, struct text *text)
{
    char host[NAME_SIZE];
    address_spell(address, host);
    if (*host && (*config->token || address_is_loopback_host(host)))
        return true;
    if (*host)
        text_print(text,
                   "%s is not a loopback address, so it needs a token: give --token-file, or set "
                   "DOHS_GATEWAY_TOKEN",
                   host);
    else
        text_print(text, "the socket is neither IPv4 nor IPv6");
    return false;
}

static struct addrinfo *resolve(const char *where, struct text *text)
{
    const char *colon = strrchr(where, ':'), *port = colon ? colon + 1 : "";
    if (!*port || colon == where || port[strspn(port, "0123456789")] || strtol(port, NULL, 10) > UINT16_MAX) {
        text_print(text, "--listen needs HOST:PORT, with a port up to 65535, not '%s'", where);
        return NULL;
    }
    int brackets = *where == '[' && colon[-1] == ']';
    char host[NOTE_SIZE];
    (void)snprintf(host, sizeof host, "%.*s", (int)(colon - where) - 2 * brackets, where + brackets);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found = NULL;
    int failure = getaddrinfo(host, port, &hints, &found);
    if (failure)
        text_print(text, "cannot listen on '%s': %s", where, gai_strerror(failure));
    return failure ? NULL : found;
}

static int bind_socket(const struct config *config, struct text *text)
{
    struct addrinfo *found = resolve(config->listen, text);
    int listener = -1, on = 1;
    if (found && check_exposure(config, found->ai_addr, text)) {
        listener = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
        if (listener < 0 || setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
            bind(listener, found->ai_addr, found->ai_addrlen) != 0) {
            text_print(text, "cannot listen on '%s': %s", config->listen, strerror(errno));
            close(listener);
            listener = -1;
        }
    }
    if (found)
        freeaddrinfo(found);
    return listener;
}

int listener_open(const struct config *config, struct text *text)
{
    int listener = config->listen_fd >= 0 ? config->listen_fd : bind_socket(config, text);
    if (listener < 0)
        return -1;
    struct sockaddr_storage storage = {0};
    struct sockaddr *address = (struct sockaddr *)&storage;
    socklen_t size = sizeof storage;
    bool is_socket = getsockname(listener, address, &size) == 0;
    if (is_socket && !check_exposure(config, address, text))
        return -1;
    if (!is_socket || listen(listener, SOMAXCONN) != 0 || fcntl(listener, F_SETFL, O_NONBLOCK) != 0) {
        text_print(text, "cannot listen on descriptor %d: %s", listener, strerror(errno));
        return -1;
    }
    char host[NAME_SIZE], port[NI_MAXSERV] = "";
    address_spell(address, host);
    getnameinfo(address, size, NULL, 0, port, sizeof port, NI_NUMERICSERV);
    text_print(text, "%s://%s:%s", config->certificate ? "https" : "http", host, port);
    return listener;
}
