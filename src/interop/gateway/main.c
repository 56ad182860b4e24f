/* dohs-gateway: one thread, which serves requests, moves time on, makes its own calls, and waits. */
#include "base/clock.h"
#include "interop/gateway/client.h"
#include "interop/gateway/listener.h"
#include "interop/gateway/server.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <unistd.h>

enum { TICK_MILLISECONDS = 20 };

static const double FAREWELL_SECONDS = 1;

static int catch_signals(void)
{
    sigset_t endings;
    sigemptyset(&endings);
    sigaddset(&endings, SIGINT);
    sigaddset(&endings, SIGTERM);
    sigprocmask(SIG_BLOCK, &endings, NULL);
    (void)signal(SIGPIPE, SIG_IGN);
    return signalfd(-1, &endings, SFD_CLOEXEC);
}

static void allow_many_descriptors(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static bool owes_news(struct gateway *gateway)
{
    FOR_EACH_LINK (link, gateway)
        if (gateway->is_ready && link->items.head)
            return true;
    FOR_EACH_MEMBER (member, gateway)
        if (member->session && member->session->outbox.head)
            return true;
    return false;
}

static void serve(struct server *server, CURLM *client, int signals)
{
    struct gateway *gateway = server->gateway;
    for (double end = FOREVER; gateway->now < end;) {
        gateway->now = clock_seconds();
        server_run(server);
        client_collect(client, gateway);
        gateway_tick(gateway, gateway->now);
        bool is_calling = client_dispatch(client, gateway);
        if (gateway->is_closing && !is_calling && !server_has_work(server) && !owes_news(gateway))
            break;
        struct curl_waitfd others[] = {{server_descriptor(server), CURL_WAIT_POLLIN, 0},
                                       {signals, CURL_WAIT_POLLIN, 0}};
        curl_multi_poll(client, others, gateway->is_closing ? 1 : 2,
                        server_wait_milliseconds(server, TICK_MILLISECONDS), NULL);
        if (others[1].revents) {
            gateway_close(gateway);
            end = clock_seconds() + FAREWELL_SECONDS;
        }
    }
    server_run(server);
}

static int run(const struct config *config, int listener, const char *url)
{
    int signals = catch_signals(), status = EXIT_FAILURE;
    CURLM *client = curl_multi_init();
    struct gateway *gateway = gateway_create(config, stderr, clock_seconds());
    struct server server;
    if (signals < 0 || !client) {
        gateway_log(gateway, "cannot set up %s", client ? "signals" : "libcurl");
    } else if (!server_start(&server, gateway, listener)) {
        gateway_log(gateway, "cannot start the server%s",
                    config->certificate ? "; the certificate and its key must be a matching pair, in PEM"
                                        : "");
    } else {
        curl_multi_setopt(client, CURLMOPT_MAXCONNECTS, (long)MAX_PRESENT);
        gateway_tick(gateway, clock_seconds());
        (void)printf("listening on %s\n", url);
        (void)fflush(stdout);
        serve(&server, client, signals);
        server_stop(&server);
        client_end_all(client, gateway);
        status = EXIT_SUCCESS;
    }
    gateway_destroy(gateway);
    curl_multi_cleanup(client);
    return status;
}

static int listen_and_run(const struct config *config)
{
    struct text text = {0};
    allow_many_descriptors();
    int listener = listener_open(config, &text);
    if (listener < 0)
        (void)fprintf(stderr, "dohs-gateway: %s\n", text.bytes);
    int status = listener < 0 ? DOHS_USAGE : run(config, listener, text.bytes);
    text_free(&text);
    return status;
}

int main(int argc, char **argv)
{
    json_set_alloc_funcs(allocate, free);
    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) { /* first: libcurl parses the settings' URLs */
        (void)fputs("dohs-gateway: cannot set up libcurl\n", stderr);
        return EXIT_FAILURE;
    }
    struct config config;
    int status = config_read(&config, argc, argv) ? EXIT_SUCCESS : DOHS_USAGE;
    if (status != EXIT_SUCCESS)
        (void)fprintf(stderr, "dohs-gateway: %s\n", config.error.text);
    else if (config.help)
        config_describe(stdout);
    else if (config.version)
        (void)puts("dohs-gateway " PACKAGE_VERSION);
    else
        status = listen_and_run(&config);
    config_free(&config);
    curl_global_cleanup();
    return status;
}
