#include "kernel/crew.h"

#include "base/clock.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

struct worker {
    pthread_t thread;
    struct node *node;
    uint32_t index;
    const struct placement *placement;
};

/* Steps first, and with it any others that have no thread. */
static void drive(struct node *first, struct node **others, uint32_t other_count, bool is_crowded)
{
    struct patience patience = {0};
    first->thread = pthread_self();
    for (bool is_done = false; !is_done;) {
        enum step step = node_step(first);
        is_done = step == STEP_DONE;
        for (uint32_t i = 0; i < other_count; i++)
            is_done &= node_step(others[i]) == STEP_DONE;
        if (step == STEP_ASLEEP)
            first->plan->pace.clock.sleep_until(first->plan->pace.clock.user, first->pacer.wake);
        if (step == STEP_IDLE)
            patience_wait(&patience, is_crowded);
        else
            patience_renew(&patience);
    }
    first->thread = 0;
}

/* A host cannot do this for a thread that is not its own, and could not otherwise handle a stack overflow. */
static void offer_signal_stack(void *room, size_t size)
{
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 && present.ss_flags & SS_DISABLE)
        (void)sigaltstack(&(stack_t){.ss_sp = room, .ss_size = size}, NULL);
}

static void *work(void *argument)
{
    const struct worker *worker = argument;
    _Alignas(max_align_t) char signal_stack[64 * 1024];
    offer_signal_stack(signal_stack, sizeof signal_stack);
    if (worker->placement)
        placement_pin(worker->placement, worker->index);
    drive(worker->node, NULL, 0, !worker->placement);
    return NULL;
}

/* Where batch jobs lift the limit on the stack, glibc gives a thread less than usual. */
static void ask_for_stack(pthread_attr_t *attributes)
{
    enum { USUAL_STACK = 8 << 20 };
    size_t size = 0;
    pthread_attr_init(attributes);
    pthread_attr_getstacksize(attributes, &size);
    if (size < USUAL_STACK)
        pthread_attr_setstacksize(attributes, USUAL_STACK);
}

/* Returns how many nodes have a thread, the caller's included. Signals from outside stay with the host. */
static uint32_t start_workers(struct worker *workers, struct node **nodes, uint32_t count,
                              const struct placement *placement)
{
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGPROF};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        sigdelset(&blocked, faults[i]);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    pthread_attr_t attributes;
    ask_for_stack(&attributes);
    uint32_t started = 1;
    for (; workers && started < count; started++) {
        workers[started] = (struct worker){.node = nodes[started], .index = started, .placement = placement};
        if (pthread_create(&workers[started].thread, &attributes, work, &workers[started]) != 0)
            break;
    }
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

void crew_run(struct node **nodes, uint32_t count, const struct placement *placement)
{
    struct worker *workers = calloc(count, sizeof *workers);
    uint32_t started = start_workers(workers, nodes, count, placement);
    for (uint32_t i = started; i < count; i++) {
        error_set(&nodes[i]->error, DOHS_FAILED, "the system gave only %u of %u threads", started, count);
        node_break(nodes[i]);
    }
    if (placement)
        placement_pin(placement, 0);
    drive(nodes[0], nodes + started, count - started, !placement);
    for (uint32_t i = 1; i < started; i++)
        pthread_join(workers[i].thread, NULL);
    if (placement)
        placement_unpin(placement);
    free(workers);
}
