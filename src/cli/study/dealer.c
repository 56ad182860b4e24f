/* Rank 0 sends orders, and gets one letter back for each run that it ordered. Each other rank also gives
 * notice exactly once: when it is told to stop, which an idle rank could not otherwise pass on, or else when
 * it leaves. The ranks' own threads only wait for these and for their workers, unless there are more ranks
 * than runs. Only a record waits until it is received, so no two ranks can wait for each other. */
#include "cli/study/dealer.h"

#include "cli/stop.h"
#include "cli/study/workers.h"

#include <stdlib.h>
#include <string.h>

/* MPI cannot wake a sleeper, so a rank looks for its messages this often. */
enum { AWAITING_ORDER_NS = 200 * 1000, AWAITING_LETTER_NS = 1000 * 1000, UNHURRIED_NS = 20 * 1000 * 1000 };

struct order {
    enum { ORDER_RUN, ORDER_STOP, ORDER_LEAVE } kind;
    int cause;
    uint64_t run;
};

#define NOTICE UINT64_MAX

struct letter {
    uint64_t run;  /* or NOTICE */
    int64_t cause; /* of a notice */
    char record[]; /* left out for lack of memory */
};

struct dealer {
    const struct study_plan *plan;
    const struct ranks *ranks;
    struct workers workers;
    struct posting *postings;
    bool is_dismissed, has_given_notice;
    /* On rank 0 */
    struct books *books;
    uint32_t *loads; /* the runs that each rank has */
    uint64_t next, outstanding;
    int notices;
    bool has_ordered_stop;
};

static void order_others(struct dealer *dealer, struct order order)
{
    for (int rank = 1; rank < dealer->ranks->size; rank++)
        ranks_post(dealer->ranks, &dealer->postings, rank, &order, sizeof order);
}

static void accept_record(struct dealer *dealer, int from, uint64_t run, const char *record)
{
    dealer->loads[from]--;
    dealer->outstanding--;
    books_accept(dealer->books, run, record);
}

static void send_record(const struct dealer *dealer, uint64_t run, const char *record)
{
    size_t size = strlen(record) + 1;
    struct letter bare = {.run = run}, *letter = malloc(sizeof bare + size);
    if (letter) {
        *letter = bare;
        memcpy(letter->record, record, size);
    }
    ranks_send(dealer->ranks, 0, letter ? letter : &bare, (int)(sizeof bare + (letter ? size : 0)));
    free(letter);
}

static void hand_in(struct dealer *dealer, uint64_t run, char *record)
{
    if (dealer->ranks->rank == 0)
        accept_record(dealer, 0, run, record ? record : "");
    else
        send_record(dealer, run, record ? record : "");
    free(record);
}

static void obey(struct dealer *dealer, const struct order *order)
{
    if (order->kind == ORDER_RUN)
        workers_start(&dealer->workers, order->run, false);
    else if (order->kind == ORDER_STOP)
        stop_request(order->cause);
    else
        dealer->is_dismissed = true;
}

static void take_letter(struct dealer *dealer, int from, const struct letter *letter, size_t size)
{
    dealer->notices += letter->run == NOTICE;
    if (letter->run != NOTICE)
        accept_record(dealer, from, letter->run, size > sizeof *letter ? letter->record : "");
    else if (letter->cause != STOP_NONE)
        stop_request((int)letter->cause);
}

static void supervise(struct dealer *dealer)
{
    books_tend(dealer->books);
    if (dealer->plan->job->error.status != DOHS_OK)
        stop_request(SIGTERM);
    if (stop_cause() != STOP_NONE && !dealer->has_ordered_stop && !dealer->is_dismissed) {
        dealer->has_ordered_stop = true;
        order_others(dealer, (struct order){.kind = ORDER_STOP, .cause = stop_cause()});
    }
}

static void read_post(void *user)
{
    struct dealer *dealer = user;
    int from, size;
    for (void *message; (message = ranks_receive(dealer->ranks, &from, &size)); free(message)) {
        if (from == 0)
            obey(dealer, message);
        else
            take_letter(dealer, from, message, (size_t)size);
    }
    if (dealer->ranks->rank == 0) {
        supervise(dealer);
    } else if (!dealer->has_given_notice && (dealer->is_dismissed || stop_cause() != STOP_NONE)) {
        dealer->has_given_notice = true;
        ranks_post(dealer->ranks, &dealer->postings, 0, &(struct letter){NOTICE, stop_cause()},
                   sizeof(struct letter));
    }
}

static bool find_next_run(struct dealer *dealer)
{
    while (dealer->next < dealer->plan->grid.run_count && ledger_has(&dealer->books->ledger, dealer->next))
        dealer->next++;
    return dealer->next < dealer->plan->grid.run_count;
}

static uint64_t assign_next_run(struct dealer *dealer, int rank)
{
    dealer->loads[rank]++;
    dealer->outstanding++;
    return dealer->next++;
}

/* A run to each rank in turn, so that a few runs are spread evenly. */
static void deal(struct dealer *dealer)
{
    for (bool has_dealt = true; has_dealt;) {
        has_dealt = false;
        for (int rank = 0; rank < dealer->ranks->size && stop_cause() == STOP_NONE && find_next_run(dealer);
             rank++) {
            if (dealer->loads[rank] == dealer->workers.slot_count)
                continue;
            struct order order = {.kind = ORDER_RUN, .run = assign_next_run(dealer, rank)};
            if (rank == 0)
                obey(dealer, &order);
            else
                ranks_post(dealer->ranks, &dealer->postings, rank, &order, sizeof order);
            has_dealt = true;
        }
    }
}

static long pause_for(const struct dealer *dealer)
{
    if (dealer->ranks->rank == 0)
        return dealer->ranks->size > 1 ? AWAITING_LETTER_NS : UNHURRIED_NS;
    return dealer->workers.busy < dealer->workers.slot_count ? AWAITING_ORDER_NS : AWAITING_LETTER_NS;
}

static void lead(struct dealer *dealer)
{
    if (dealer->is_dismissed)
        return;
    deal(dealer);
    dealer->is_dismissed = !dealer->outstanding;
    if (dealer->is_dismissed)
        order_others(dealer, (struct order){.kind = ORDER_LEAVE});
}

static void serve(struct dealer *dealer)
{
    bool is_leader = dealer->ranks->rank == 0;
    for (;; workers_wait(pause_for(dealer))) {
        uint64_t run;
        for (char *record; workers_collect(&dealer->workers, &run, &record);)
            hand_in(dealer, run, record);
        read_post(dealer);
        if (stop_cause() != STOP_NONE)
            workers_end(&dealer->workers);
        if (is_leader)
            lead(dealer);
        if (dealer->is_dismissed && (!is_leader || dealer->notices == dealer->ranks->size - 1))
            return;
    }
}

/* Each run gets a group of neighbouring ranks. A worker may not call MPI, so the ranks do these themselves.
 */
static void run_in_groups(struct dealer *dealer, int64_t runs)
{
    const struct ranks *ranks = dealer->ranks;
    int64_t group = ranks->rank * runs / ranks->size;
    struct attempt attempt = {
        .plan = dealer->plan, .threads = dealer->plan->cores.threads, .attend = read_post, .user = dealer};
    for (int64_t i = 0; i < runs; i++) {
        uint64_t run = 0;
        if (ranks->rank == 0 && find_next_run(dealer))
            run = assign_next_run(dealer, (int)((i * ranks->size + runs - 1) / runs));
        ranks_broadcast(ranks, &run, sizeof run);
        if (i == group)
            attempt.run = run;
    }
    attempt.ranks = ranks_join(ranks, (int)group);
    char *record = attempt_run(&attempt);
    ranks_leave(&attempt.ranks);
    if (attempt.ranks.rank == 0)
        hand_in(dealer, attempt.run, record);
    else
        free(record);
}

void deal_runs(const struct study_plan *plan, struct books *books)
{
    struct job *job = plan->job;
    struct dealer dealer = {.plan = plan, .ranks = &job->ranks, .books = books};
    int size = job->ranks.size;
    int runs = ranks_greatest(&job->ranks,
                              job_speaks(job) ? (int)(plan->grid.run_count - books->ledger.received) : 0);
    if (!runs)
        return;
    uint32_t slots = (uint32_t)((runs - 1) / size + 1);
    bool has_workers = workers_open(&dealer.workers, plan,
                                    slots < plan->cores.threads ? slots : plan->cores.threads, &job->error);
    if (!(dealer.loads = calloc((size_t)size, sizeof *dealer.loads)))
        error_no_memory(&job->error);
    if (ranks_agree(&job->ranks, &job->error) && dealer.loads) {
        if (runs < size && !plan->is_sequential)
            run_in_groups(&dealer, runs);
        serve(&dealer);
        ranks_await_postings(&dealer.postings);
    }
    if (has_workers)
        workers_close(&dealer.workers);
    free(dealer.loads);
}
