/* The gateway's handling of requests, from the bytes on a socket to the answer. The first byte of an input
 * chooses the settings. Each line after it is a request: its first line, any headers and its body, between
 * tabs. An empty line lets time pass. Nothing is called: posts to the neighbour are taken to have succeeded.
 */
#include "interop/gateway/link.h"
#include "interop/gateway/listener.h"
#include "interop/gateway/server.h"
#include "target.h"

#include <arpa/inet.h>
#include <microhttpd.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_REQUESTS = 64, ANSWER_SIZE = 1 << 16, HAS_NEIGHBOUR = 1, HAS_TOKEN = 2 };

static int listener;

int LLVMFuzzerInitialize(int *argc, char ***argv) /* NOLINT(readability-non-const-parameter): libFuzzer's */
{
    (void)argc, (void)argv;
    (void)signal(SIGPIPE, SIG_IGN);
    struct text url = {0};
    listener = listener_open(&(struct config){.listen = "127.0.0.1:0", .listen_fd = -1}, &url);
    text_free(&url);
    return 0;
}

static void turn(struct server *server, double seconds)
{
    struct gateway *gateway = server->gateway;
    do {
        server_run(server);
        gateway_tick(gateway, gateway->now + seconds);
        seconds = 0;
        FOR_EACH_LINK (link, gateway) {
            struct text body = {0};
            if (link_prepare_post(gateway, link, &body))
                link_conclude_post(gateway, link, HTTP_OK);
            text_free(&body);
        }
    } while (server_has_work(server));
}

static int send_request(struct server *server, const char *line, size_t size)
{
    struct text request = {0};
    for (const char *tab; (tab = memchr(line, '\t', size));
         size -= (size_t)(tab + 1 - line), line = tab + 1) {
        text_add(&request, line, (size_t)(tab - line));
        text_add(&request, "\r\n", 2);
    }
    text_print(&request, "Content-Type: application/json\r\nContent-Length: %zu\r\n\r\n", size);
    text_add(&request, line, size);
    int ends[2];
    struct sockaddr_in from = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) != 0 ||
        write(ends[0], request.bytes, request.size) < 0 ||
        MHD_add_connection(server->daemon, ends[1], (struct sockaddr *)&from, sizeof from) != MHD_YES)
        abort();
    text_free(&request);
    return ends[0];
}

/* The first answer on the connection is JSON if it says so, and gives a reason unless it is a success. */
static void check_answer(int connection)
{
    static char answer[ANSWER_SIZE];
    ssize_t size = read(connection, answer, sizeof answer - 1);
    close(connection);
    answer[size > 0 ? size : 0] = '\0';
    char *body = strstr(answer, "\r\n\r\n");
    if (!body || !body[4] || size == sizeof answer - 1 ||
        !memmem(answer, (size_t)(body - answer), "nosniff", 7))
        return;
    json_t *object = json_loads(body, JSON_ALLOW_NUL | JSON_DISABLE_EOF_CHECK, NULL);
    if (!object || (answer[strlen("HTTP/1.1 ")] != '2' && !json_is_string(json_object_get(object, "reason"))))
        abort();
    json_decref(object);
}

static void play(struct server *server, const char *text, const char *end)
{
    int connections[MAX_REQUESTS];
    size_t count = 0;
    for (const char *stop; count < MAX_REQUESTS && (stop = memchr(text, '\n', (size_t)(end - text)));
         text = stop + 1) {
        if (stop > text)
            connections[count++] = send_request(server, text, (size_t)(stop - text));
        turn(server, stop > text ? 0 : 1);
    }
    gateway_close(server->gateway);
    turn(server, 0);
    while (count)
        check_answer(connections[--count]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!size)
        return 0;
    struct config config = {.name = "g", .timeout = 3, .queue = 2};
    if (*data & HAS_NEIGHBOUR)
        config.neighbours = json_pack("{ss}", "h", "unused");
    if (*data & HAS_TOKEN)
        copy_line(config.token, sizeof config.token, "password");
    struct gateway *gateway = gateway_create(&config, NULL, 1);
    copy_line(gateway->links[0].secret, NAME_SIZE, "secret");
    struct server server;
    if (!server_start(&server, gateway, dup(listener)))
        abort();
    turn(&server, 0);
    play(&server, (const char *)data + 1, (const char *)data + size);
    server_stop(&server);
    gateway_destroy(gateway);
    json_decref(config.neighbours);
    return 0;
}
