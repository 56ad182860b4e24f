/* Usage: gateway-load URL CLIENTS ROUNDS BATCH
 * The clients are simulators in a ring, a thread each. In a round each sends a batch of messages to the next,
 * one a request, and checks those of the one before. With a batch of 0, each only asks for /status once a
 * round. Prints the messages, or the requests, a second. */
#include "base/clock.h"
#include "base/spelling.h"
#include "interop/rest/http.h"
#include "interop/token.h"

#include <pthread.h>
#include <stdlib.h>

enum { MAX_CLIENTS = 1000, NAME_SIZE = 24, PATIENCE_SECONDS = 60 };

static int64_t client_count, rounds, batch;
static pthread_barrier_t start_line;

struct client {
    char name[NAME_SIZE], key[KEY_SIZE];
    const char *previous, *next;
    struct http_target target;
    struct http *http;
    json_int_t calls, received;
    pthread_t thread;
};

static void require(bool holds, const char *reason)
{
    if (holds)
        return;
    (void)fprintf(stderr, "gateway-load: %s\n", reason);
    _Exit(EXIT_FAILURE);
}

static void request(struct client *client, const char *route, json_t *body)
{
    long status = http_request(client->http, route, body, PATIENCE_SECONDS);
    require(status == HTTP_OK, http_reason(client->http));
    json_decref(body);
}

static void take_calls(struct client *client)
{
    request(client, "poll", json_pack("{ss sI}", "remote-name", client->name, "after", client->calls));
    json_t *calls = json_object_get(http_answer(client->http), "calls");
    for (size_t i = 0; i < json_array_size(calls); i++, client->calls++) {
        json_t *call = json_array_get(calls, i), *message = json_object_get(call, "message");
        require(!message || json_integer_value(json_object_get(message, "number")) == client->received++,
                "a message is out of order");
    }
}

static void simulate(struct client *client)
{
    request(client, "connect",
            json_pack("{ss ss s[s] s[s] si}", "remote-name", client->name, "key", client->key,
                      "surrounding-simulators", client->previous, "recipients", client->next, "lookahead",
                      1));
    while (!client->calls)
        take_calls(client);
    for (json_int_t now = 0, sent = 0; now < rounds; now++) {
        for (; sent < (now + 1) * batch; sent++)
            request(client, "send-message",
                    json_pack("{ss ss sI sI ss s{sI ss}}", "from", client->name, "to", client->next,
                              "timestamp", now + 1, "sequence", sent + 1, "type", "load", "message", "number",
                              sent, "text", "a few words of payload"));
        while (client->received < sent)
            take_calls(client);
        request(client, "update-simulation-timestamp",
                json_pack("{ss sI}", "remote-name", client->name, "timestamp", now + 1));
    }
    request(client, "leave", json_pack("{ss}", "remote-name", client->name));
}

static void *work(void *client)
{
    pthread_barrier_wait(&start_line);
    if (batch)
        simulate(client);
    for (int64_t i = 0; !batch && i < rounds; i++)
        request(client, "status", NULL);
    return NULL;
}

int main(int argc, char **argv)
{
    static struct client clients[MAX_CLIENTS];
    static struct error error;
    require(argc == 5 && read_integer(argv[2], &client_count) && read_integer(argv[3], &rounds) &&
                read_integer(argv[4], &batch) && client_count >= 3 && client_count <= MAX_CLIENTS,
            "usage: gateway-load URL CLIENTS ROUNDS BATCH, with 3 to 1000 clients");
    json_object_seed(0);
    pthread_barrier_init(&start_line, NULL, (unsigned)client_count + 1);
    for (int64_t i = 0; i < client_count; i++) {
        struct client *client = &clients[i];
        (void)snprintf(client->name, sizeof client->name, "s%jd", (intmax_t)i);
        client->previous = clients[(i + client_count - 1) % client_count].name;
        client->next = clients[(i + 1) % client_count].name;
        client->target = (struct http_target){.url = argv[1], .token = "", .key = client->key};
        require(key_create(client->key, &error) && (client->http = http_open(&client->target, &error)),
                error.text);
        require(pthread_create(&client->thread, NULL, work, client) == 0, "cannot start a thread");
    }
    double start = clock_seconds();
    pthread_barrier_wait(&start_line);
    for (int64_t i = 0; i < client_count; i++) {
        pthread_join(clients[i].thread, NULL);
        http_close(clients[i].http);
    }
    (void)printf("%.0f\n", (double)(client_count * rounds * (batch ? batch : 1)) / (clock_seconds() - start));
    return 0;
}
