/* METIS 5.1 seeds and draws from rand(). It also takes SIGABRT and SIGTERM to report its own failures, and
 * puts the host's handlers back as one-shot ones without their flags. */
#include "kernel/partition/metis_call.h"

#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>

/* That state is the process's, so the lock has to be too: simulations on two threads take turns. */
static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

enum { RANDOM_WORDS = 32, SMALL_GRAPH = 2000, TRIES_WHEN_SMALL = 4 };

struct host_state {
    sigset_t mask;
    struct sigaction on_abort, on_terminate;
    char *random;
    int32_t our_random[RANDOM_WORDS];
};

/* A SIGTERM from outside waits for the host's own handler, instead of passing for an error in METIS. SIGABRT
 * must get through: METIS raises it when memory runs out, and would otherwise go on with a null pointer. */
static void set_aside(struct host_state *host)
{
    pthread_mutex_lock(&turn);
    pthread_sigmask(SIG_BLOCK, NULL, &host->mask);
    sigset_t mask = host->mask;
    sigaddset(&mask, SIGTERM);
    sigdelset(&mask, SIGABRT);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    sigaction(SIGABRT, NULL, &host->on_abort);
    sigaction(SIGTERM, NULL, &host->on_terminate);
    host->random = initstate(1, (char *)host->our_random, sizeof host->our_random);
}

static void put_back(const struct host_state *host)
{
    setstate(host->random);
    sigaction(SIGABRT, &host->on_abort, NULL);
    sigaction(SIGTERM, &host->on_terminate, NULL);
    pthread_mutex_unlock(&turn);
    pthread_sigmask(SIG_SETMASK, &host->mask, NULL);
}

/* Always two parts: asked for more, METIS prints a complaint whenever a side comes out empty. */
bool metis_bisect(struct metis_graph *graph, double share, int imbalance, idx_t *side)
{
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = 1;
    options[METIS_OPTION_UFACTOR] = imbalance;
    options[METIS_OPTION_NCUTS] = graph->vertices < SMALL_GRAPH ? TRIES_WHEN_SMALL : 1;
    real_t shares[] = {(real_t)share, (real_t)(1 - share)};
    idx_t constraints = 1;
    idx_t parts = 2;
    idx_t cut = 0;

    struct host_state host = {0};
    set_aside(&host);
    int status =
        METIS_PartGraphRecursive(&graph->vertices, &constraints, graph->row, graph->neighbours, graph->work,
                                 NULL, graph->traffic, &parts, shares, NULL, options, &cut, side);
    put_back(&host);
    return status == METIS_OK;
}
