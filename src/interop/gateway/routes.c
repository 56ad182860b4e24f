#include "interop/gateway/routes.h"

#include "interop/gateway/address.h"

#include <string.h>

#define APPLICATION " remote-name title description end-point-address key "

static const struct route ROUTES[] = {
    {"POST", "/connect", do_connect, MAX_BODY,
     APPLICATION "surrounding-simulators recipients lookahead on-loss "},
    {"POST", "/send-message", do_send_message, MAX_BODY, " from to timestamp message type sequence "},
    {"POST", "/register-observer", do_register_observer, MAX_BODY, APPLICATION "observables "},
    {"POST", "/update-simulation-timestamp", do_update_timestamp, MAX_BODY,
     " remote-name timestamp next-timestamp handled "},
    {"POST", "/poll", do_poll, MAX_BODY, " remote-name after wait "},
    {"POST", "/heartbeat", do_heartbeat, MAX_BODY, " remote-name "},
    {"POST", "/leave", do_leave, MAX_BODY, " remote-name stop reason "},
    {"GET", "/status", do_status, 0, NULL},
    {"POST", "/peer", do_peer, MAX_PEER_BODY, " protocol from to secret proof first items "},
};

static const struct route *const ROUTES_END = ROUTES + sizeof ROUTES / sizeof *ROUTES;

/* A page cannot leave out these headers, nor add a token or a JSON content type without the gateway's
 * consent. One whose own name has been made to resolve to this machine gives itself away by that name. */
static bool check_sender(const struct config *config, struct request *request)
{
    if (request->origin || (request->fetch_site && strcmp(request->fetch_site, "none") != 0))
        return request_refuse(request, HTTP_FORBIDDEN, "requests from web pages are refused");
    if (!*config->token)
        return !request->host || address_is_loopback_host(request->host) ||
               request_refuse(request, HTTP_FORBIDDEN,
                              "with no token, Host must be localhost or a loopback address");
    const char *header = request->authorization;
    return (header && strncasecmp(header, "Bearer ", 7) == 0 && secret_matches(config->token, header + 7)) ||
           request_refuse(request, HTTP_UNAUTHORIZED,
                          "send the gateway's token as Authorization: Bearer TOKEN");
}

static bool find_route(struct request *request)
{
    for (const struct route *route = ROUTES; route < ROUTES_END; route++) {
        if (strcmp(route->path, request->path) == 0) {
            request->route = route;
            return strcmp(route->method, request->method) == 0 ||
                   request_refuse(request, HTTP_BAD_METHOD, "%s takes %s", route->path, route->method);
        }
    }
    struct text paths = {0};
    for (const struct route *route = ROUTES; route < ROUTES_END; route++)
        text_print(&paths, " %s", route->path);
    request_refuse(request, HTTP_NOT_FOUND, "no such route; there are%s", paths.bytes);
    text_free(&paths);
    return false;
}

static bool is_json(const char *type)
{
    static const char json[] = "application/json";
    return type && strcspn(type, "; ") == strlen(json) && strncasecmp(type, json, strlen(json)) == 0;
}

bool routes_admit(const struct gateway *gateway, struct request *request)
{
    return check_sender(gateway->config, request) && find_route(request) &&
           (!request->route->fields || is_json(request->content_type) ||
            request_refuse(request, HTTP_BAD_TYPE, "Content-Type must be application/json"));
}

static bool is_listed(const char *list, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = list + 1; *at; at += strcspn(at, " ") + 1)
        if (strcspn(at, " ") == length && strncmp(at, word, length) == 0)
            return true;
    return false;
}

/* A misspelt "lookahead" or "sequence" would otherwise go unnoticed. */
static bool check_fields(struct request *request)
{
    const char *known = request->route->fields;
    for (void *at = json_object_iter(request->fields); at; at = json_object_iter_next(request->fields, at))
        if (!is_listed(known, json_object_iter_key(at)))
            return request_refuse(request, HTTP_BAD_REQUEST, "unknown field '%.64s'; %s takes:%.*s",
                                  json_object_iter_key(at), request->path, (int)strlen(known) - 1, known);
    return true;
}

void routes_run(struct gateway *gateway, struct request *request)
{
    const struct route *route = request->route;
    if ((!route->fields || (request_parse(request) && check_fields(request))) &&
        route->run(gateway, request) && !request->status && route->run != do_poll)
        request_answer(request, json_object());
    json_decref(request->fields);
    request->fields = NULL;
}
