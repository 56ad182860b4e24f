#include "interop/gateway/server.h"

#include "interop/gateway/address.h"
#include "interop/gateway/routes.h"

#include <microhttpd.h>
#include <stdlib.h>

enum { MAX_VAIN_RUNS = 256 }; /* more than it takes to write the largest answer by TLS */

struct exchange {
    struct request request; /* first, so that wake can find the rest */
    struct server *server;
    struct MHD_Connection *connection;
    size_t arrived; /* bytes of the body, kept or not */
};

static void wake(struct request *request)
{
    struct exchange *exchange = (struct exchange *)request;
    exchange->server->has_woken = true;
    MHD_resume_connection(exchange->connection);
}

static const char *header(struct MHD_Connection *connection, const char *name)
{
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

static struct exchange *begin(struct server *server, struct MHD_Connection *connection, const char *method,
                              const char *path)
{
    struct exchange *exchange = allocate(sizeof *exchange);
    exchange->server = server;
    exchange->connection = connection;
    exchange->request = (struct request){
        .method = method,
        .path = path,
        .host = header(connection, "Host"),
        .origin = header(connection, "Origin"),
        .fetch_site = header(connection, "Sec-Fetch-Site"),
        .content_type = header(connection, "Content-Type"),
        .authorization = header(connection, "Authorization"),
        .key = header(connection, "Disis-Key"),
    };
    address_spell(MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr,
                  exchange->request.address);
    return exchange;
}

static bool check_size(struct request *request, unsigned long long size)
{
    return size <= request->route->max_body ||
           request_refuse(request, HTTP_TOO_LARGE, "the body is over the limit of %zu bytes",
                          request->route->max_body);
}

static void drop_body(struct server *server, struct request *request)
{
    server->uploads -= request->body.size;
    text_free(&request->body);
}

static void take_body(struct server *server, struct request *request, const char *bytes, size_t size)
{
    if (request->status || !check_size(request, request->body.size + size))
        return;
    if (server->uploads + size > MAX_UPLOADS) {
        request_refuse(request, HTTP_UNAVAILABLE,
                       "too many bodies are arriving at once; send it again later");
        return;
    }
    server->uploads += size;
    text_add(&request->body, bytes, size);
}

static enum MHD_Result respond(struct MHD_Connection *connection, struct request *request)
{
    struct MHD_Response *response =
        MHD_create_response_from_buffer(request->reply.size, request->reply.bytes, MHD_RESPMEM_MUST_FREE);
    if (!response)
        return MHD_NO;
    request->reply = (struct text){0};
    MHD_add_response_header(response, "Content-Type", "application/json");
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    if (request->status == HTTP_UNAUTHORIZED)
        MHD_add_response_header(response, "WWW-Authenticate", "Bearer");
    if (request->status == HTTP_BAD_METHOD)
        MHD_add_response_header(response, "Allow", request->route->method);
    enum MHD_Result result = MHD_queue_response(connection, request->status, response);
    MHD_destroy_response(response);
    return result;
}

/* A refusal normally waits for the end of the body, since a client that is still writing would miss it. */
static enum MHD_Result judge_headers(const struct server *server, struct exchange *exchange)
{
    struct request *request = &exchange->request;
    const char *length = header(exchange->connection, "Content-Length");
    unsigned long long size = length ? strtoull(length, NULL, 10) : 0;
    if (routes_admit(server->gateway, request) && check_size(request, size))
        return MHD_YES;
    bool can_wait = size <= MAX_PEER_BODY && !header(exchange->connection, "Expect");
    return can_wait ? MHD_YES : respond(exchange->connection, request);
}

/* Called for the headers, for each piece of the body, at its end, and again when a poll has been woken. */
static enum MHD_Result handle(void *user, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *upload,
                              size_t *upload_size, void **state)
{
    (void)version;
    struct server *server = user;
    server->vain_runs = 0;
    if (!*state) {
        *state = begin(server, connection, method, path);
        return judge_headers(server, *state);
    }
    struct exchange *exchange = *state;
    struct request *request = &exchange->request;
    if (*upload_size) {
        take_body(server, request, upload, *upload_size);
        exchange->arrived += *upload_size;
        *upload_size = 0;
        return exchange->arrived <= MAX_UPLOADS ? MHD_YES : MHD_NO; /* chunks might never end */
    }
    if (!request->status)
        routes_run(server->gateway, request);
    drop_body(server, request);
    if (request->status)
        return respond(connection, request);
    request->wake = wake;
    MHD_suspend_connection(connection);
    return MHD_YES;
}

static void complete(void *server, struct MHD_Connection *connection, void **state,
                     enum MHD_RequestTerminationCode code)
{
    (void)connection, (void)code;
    struct exchange *exchange = *state;
    if (!exchange)
        return;
    drop_body(server, &exchange->request);
    text_free(&exchange->request.reply);
    free(exchange);
    *state = NULL;
}

bool server_start(struct server *server, struct gateway *gateway, int listener)
{
    const struct config *config = gateway->config;
    struct MHD_OptionItem tls[] = {
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)config->certificate},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, (void *)config->private_key},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, (void *)"NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END, 0, NULL}};
    unsigned flags = MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | (config->certificate ? MHD_USE_TLS : 0);
    *server = (struct server){.gateway = gateway};
    server->daemon = MHD_start_daemon(flags, 0, NULL, NULL, handle, server, MHD_OPTION_LISTEN_SOCKET,
                                      listener, MHD_OPTION_NOTIFY_COMPLETED, complete, server,
                                      MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_CONNECTIONS,
                                      MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_CONNECTION_SECONDS,
                                      MHD_OPTION_ARRAY, config->certificate ? tls : tls + 3, MHD_OPTION_END);
    return server->daemon;
}

void server_stop(struct server *server)
{
    MHD_stop_daemon(server->daemon);
}

int server_descriptor(const struct server *server)
{
    return MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
}

bool server_has_work(const struct server *server)
{
    MHD_UNSIGNED_LONG_LONG milliseconds = 0;
    return server->has_woken ||
           (MHD_get_timeout(server->daemon, &milliseconds) == MHD_YES && milliseconds == 0);
}

/* libmicrohttpd 0.9.75 says that it has work for as long as a client pauses in its TLS handshake. */
int server_wait_milliseconds(const struct server *server, int most)
{
    return !server_has_work(server) ? most : !server->has_woken && server->vain_runs > MAX_VAIN_RUNS;
}

void server_run(struct server *server)
{
    server->vain_runs = server_has_work(server) && !server->has_woken ? server->vain_runs + 1 : 0;
    server->has_woken = false;
    MHD_run(server->daemon);
}
