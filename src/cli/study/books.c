#include "cli/study/books.h"

#include "base/clock.h"
#include "cli/outputs.h"
#include "cli/stop.h"
#include "cli/study/present.h"
#include "cli/study/record.h"
#include "cli/study/workers.h"
#include "cli/units.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINE_SIZE = 160, LONG_WAIT_NS = 100 * 1000 * 1000 };

static json_t *build(struct workers *workers, uint64_t run)
{
    char *text;
    workers_start(workers, run, true);
    while (!workers_collect(workers, &run, &text))
        workers_wait(LONG_WAIT_NS);
    json_t *record = text ? json_loads(text, 0, NULL) : NULL;
    free(text);
    return record;
}

/* A sweep may start with a value that the model refuses, so the last point gets a chance too. */
static bool describe_model(struct books *books, const struct study_plan *plan)
{
    struct error *error = &books->job->error;
    struct workers workers;
    if (!workers_open(&workers, plan, 1, error))
        return false;
    json_t *first = build(&workers, 0), *last = NULL;
    if (record_status(first) != DOHS_OK && plan->grid.point_count > 1)
        last = build(&workers, plan->grid.run_count - 1);
    workers_close(&workers);
    json_t *record = last && record_status(last) == DOHS_OK ? last : first;
    if (!record)
        error_no_memory(error);
    else if (record_status(record) == DOHS_OK)
        ledger_describe(&books->ledger, record);
    else if (record_stop_cause(record))
        error_set(error, DOHS_FAILED, "stopped by %s before any run",
                  stop_cause_name(record_stop_cause(record)));
    else
        error_set(error, record_status(record), "%s", record_text(record, "reason"));
    json_decref(first);
    json_decref(last);
    return error->status == DOHS_OK;
}

static bool resume(struct books *books)
{
    struct job *job = books->job;
    const char *model = job->options.model;
    bool is_file = strpbrk(model, "./") && access(model, R_OK) == 0;
    if (!journal_open(&books->journal, &books->ledger, is_file ? model : job->model_path, &job->error))
        return false;
    if (books->ledger.received)
        (void)fprintf(stderr, "dohs-run: resuming with %" PRIu64 " of %" PRIu64 " runs done\n",
                      books->ledger.received, books->ledger.grid->run_count);
    return true;
}

bool books_open(struct books *books, const struct study_plan *plan)
{
    struct job *job = books->job = plan->job;
    const struct options *options = &job->options;
    books->opened = clock_nanoseconds();
    progress_start(&job->console.progress, &job->origin, DOHS_NEVER);
    return check_outputs(options, &plan->grid, &job->error) &&
           ledger_open(&books->ledger, options, &plan->grid, &job->error) && describe_model(books, plan) &&
           (!options->log || ledger_open_log(&books->ledger)) &&
           (!(options->checkpoint || options->resume) || resume(books));
}

void books_close(struct books *books)
{
    if (books->job)
        journal_close(&books->journal, &books->job->error);
    ledger_close(&books->ledger);
}

/* Bad usage waits for the end, since it is often one mistake that every run repeats. */
static void tell_new_failures(struct books *books)
{
    const struct study_results *results = &books->ledger.results;
    for (; books->told < results->failure_count; books->told++) {
        if (results->failures[books->told].status == DOHS_USAGE)
            continue;
        progress_erase(&books->job->console.progress);
        print_failure(stderr, results, &results->failures[books->told]);
    }
}

/* After a stop, a failure may be the signal's doing. */
void books_accept(struct books *books, uint64_t run, const char *record)
{
    json_t *parsed = json_loads(record, 0, NULL);
    if (!parsed)
        error_no_memory(&books->job->error);
    else if (record_stop_cause(parsed))
        stop_request(record_stop_cause(parsed));
    else if (record_status(parsed) == DOHS_OK)
        journal_add(&books->journal, record, strlen(record));
    if (parsed && (record_status(parsed) == DOHS_OK || stop_cause() == STOP_NONE))
        ledger_add(&books->ledger, run, parsed);
    else
        json_decref(parsed);
    tell_new_failures(books);
}

static double seconds_open(const struct books *books)
{
    return 1e-9 * (double)(clock_nanoseconds() - books->opened);
}

void books_tend(struct books *books)
{
    const struct ledger *ledger = &books->ledger;
    double seconds = seconds_open(books);
    journal_tend(&books->journal);
    if (!progress_is_due(&books->job->console.progress, seconds))
        return;
    char line[LINE_SIZE], left[UNITS_TEXT_SIZE];
    uint64_t runs = ledger->grid->run_count, fresh = ledger->received - ledger->results.saved;
    int used = snprintf(line, sizeof line, "%" PRIu64 " of %" PRIu64 " runs done", ledger->received, runs);
    if (fresh)
        (void)snprintf(line + used, sizeof line - (size_t)used, ", %s left",
                       spell_duration(seconds * (double)(runs - ledger->received) / (double)fresh, left));
    progress_show(&books->job->console.progress, line, seconds);
}

static bool is_one_mistake(const struct study_results *results)
{
    for (size_t i = 0; i < results->failure_count; i++)
        if (results->failures[i].status != DOHS_USAGE ||
            strcmp(results->failures[i].reason, results->failures[0].reason) != 0)
            return false;
    return results->failure_count && !results->finished;
}

void books_conclude(struct books *books, const struct study_plan *plan)
{
    struct job *job = books->job;
    struct study_results *results = &books->ledger.results;
    progress_erase(&job->console.progress);
    if (!ledger_conclude(&books->ledger))
        return;
    if (is_one_mistake(results)) {
        error_set(&job->error, DOHS_USAGE, "%s", results->failures[0].reason);
        return;
    }
    tell_new_failures(books);
    for (size_t i = 0; i < results->failure_count; i++)
        if (results->failures[i].status == DOHS_USAGE)
            print_failure(stderr, results, &results->failures[i]);
    results->ranks = (uint32_t)job->ranks.size;
    results->threads = plan->cores.threads;
    results->wall_seconds = seconds_open(books);
    job->has_finished = results->has_finished;
    if (job->has_finished)
        ledger_end_log(&books->ledger, &job->error);
    journal_close(&books->journal, &job->error);
    present_study(job, results, &plan->grid);
    if (job->has_finished && results->failure_count)
        error_set(&job->error, DOHS_FAILED, "%zu of %" PRIu64 " runs failed%s", results->failure_count,
                  plan->grid.run_count, results->finished ? "; the results are those of the others" : "");
}
