#include "cli/study/ledger.h"

#include "cli/process.h"
#include "cli/study/command.h"
#include "cli/study/record.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool guard(struct ledger *ledger, void (*work)(struct ledger *, json_t *), json_t *argument)
{
    jmp_buf exhausted;
    ledger->pool.exhausted = &exhausted;
    if (_setjmp(exhausted))
        error_no_memory(ledger->error);
    else if (ledger->error->status == DOHS_OK)
        work(ledger, argument);
    ledger->pool.exhausted = NULL;
    return ledger->error->status == DOHS_OK;
}

bool ledger_open(struct ledger *ledger, const struct options *options, const struct grid *grid,
                 struct error *error)
{
    *ledger = (struct ledger){
        .options = options, .grid = grid, .error = error, .columns = {.grid = grid, .pool = &ledger->pool}};
    ledger->results = (struct study_results){
        .seed = grid->seed,
        .replications = grid->replications,
        .until = options->until,
        .axes = grid->axes,
        .axis_count = grid->axis_count,
        .points = pool_try_zeroed(&ledger->pool, grid->point_count * sizeof(struct study_point)),
        .point_count = grid->point_count,
        .succeeded = pool_try_zeroed(&ledger->pool, grid->run_count * sizeof(bool)),
    };
    ledger->waiting = pool_try_zeroed(&ledger->pool, grid->run_count * sizeof(json_t *));
    return (ledger->waiting && ledger->results.points && ledger->results.succeeded) || error_no_memory(error);
}

void ledger_close(struct ledger *ledger)
{
    for (uint64_t run = ledger->entered; ledger->waiting && run < ledger->grid->run_count; run++)
        json_decref(ledger->waiting[run]);
    if (ledger->has_log)
        draft_abandon(&ledger->log);
    pool_fini(&ledger->pool);
}

static bool refuse_log(const struct ledger *ledger, dohs_status status, int cause, struct error *error)
{
    return error_set(error, status, "cannot write the log '%s': %s", ledger->options->log, strerror(cause));
}

bool ledger_open_log(struct ledger *ledger)
{
    ledger->has_log = draft_open(&ledger->log, ledger->options->log);
    return ledger->has_log || refuse_log(ledger, DOHS_USAGE, errno, ledger->error);
}

void ledger_end_log(struct ledger *ledger, struct error *error)
{
    if (ledger->has_log && !ledger->log_failure) {
        ledger->has_log = false;
        ledger->log_failure = draft_commit(&ledger->log) ? 0 : errno;
    }
    if (ledger->log_failure)
        refuse_log(ledger, DOHS_FAILED, ledger->log_failure, error);
}

static void describe(struct ledger *ledger, json_t *description)
{
    struct pool *pool = &ledger->pool;
    json_t *values = json_object_get(description, "parameters"), *value;
    struct study_parameter *parameters =
        pool_take_zeroed(pool, json_object_size(values) * sizeof *parameters);
    const char *name;
    ledger->results.model = pool_copy_text(pool, record_text(description, "model"));
    ledger->results.parameters = parameters;
    json_object_foreach(values, name, value)
    {
        if (!grid_axis(ledger->grid, name))
            parameters[ledger->results.parameter_count++] = (struct study_parameter){
                pool_copy_text(pool, name), pool_copy_text(pool, json_string_value(value))};
    }
}

bool ledger_describe(struct ledger *ledger, json_t *description)
{
    return guard(ledger, describe, description);
}

static void write_lines(struct ledger *ledger, uint64_t run, const char *lines)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    bool is_whole = out;
    for (size_t length; is_whole && *lines; lines += length + (lines[length] != '\0')) {
        length = strcspn(lines, "\n");
        is_whole = fprintf(out, "%" PRIu64 "\t%.*s\n", run + 1, (int)length, lines) > 0;
    }
    if (!out || fclose(out) != 0 || !is_whole || !write_fully(ledger->log.descriptor, text, size))
        ledger->log_failure = errno;
    free(text);
}

static void write_log(struct ledger *ledger, uint64_t run, const json_t *record)
{
    char *lines = record_log(record);
    if (!lines)
        ledger->log_failure = ENOMEM;
    else if (*lines)
        write_lines(ledger, run, lines);
    free(lines);
}

static void enter_failure(struct ledger *ledger, uint64_t run, const json_t *record)
{
    struct study_results *results = &ledger->results;
    struct pool *pool = &ledger->pool;
    if (results->failure_count == ledger->failure_capacity)
        results->failures =
            pool_grow(pool, results->failures, sizeof *results->failures, &ledger->failure_capacity, 1);
    const char *reason = pool_copy_text(pool, record_text(record, "reason"));
    char *command = command_to_repeat(ledger->options, ledger->grid, run);
    char *kept = command ? pool_try(pool, strlen(command) + 1) : NULL;
    if (kept)
        memcpy(kept, command, strlen(command) + 1);
    free(command);
    if (!kept)
        pool_exhaust(pool);
    results->failures[results->failure_count++] =
        (struct study_failure){run, record_status(record), reason, kept};
}

static void enter_success(struct ledger *ledger, uint64_t run, const json_t *record)
{
    struct study_results *results = &ledger->results;
    const json_t *statistics = json_object_get(record, "statistics");
    for (size_t i = 0; i < json_array_size(statistics); i++)
        columns_add(&ledger->columns, run, json_array_get(statistics, i));
    results->succeeded[run] = true;
    results->finished++;
    results->points[run / results->replications].finished++;
    results->transitions += record_whole(record, "transitions");
    results->messages += record_whole(record, "messages");
}

static void enter_next(struct ledger *ledger)
{
    uint64_t run = ledger->entered;
    json_t *record = ledger->waiting[run];
    if (record && record_status(record) == DOHS_OK)
        enter_success(ledger, run, record);
    else if (record)
        enter_failure(ledger, run, record);
    ledger->results.log_lines += record_whole(record, "log_lines");
    if (ledger->has_log && !ledger->log_failure)
        write_log(ledger, run, record);
    json_decref(record);
    ledger->entered++;
}

static void enter_in_order(struct ledger *ledger, json_t *unused)
{
    (void)unused;
    while (ledger->entered < ledger->grid->run_count && ledger->waiting[ledger->entered])
        enter_next(ledger);
}

bool ledger_has(const struct ledger *ledger, uint64_t run)
{
    return run < ledger->entered || ledger->waiting[run];
}

void ledger_add(struct ledger *ledger, uint64_t run, json_t *record)
{
    ledger->waiting[run] = record;
    ledger->received++;
    guard(ledger, enter_in_order, NULL);
}

static void conclude(struct ledger *ledger, json_t *unused)
{
    (void)unused;
    ledger->results.has_finished = ledger->received == ledger->grid->run_count;
    while (ledger->entered < ledger->grid->run_count)
        enter_next(ledger);
    columns_conclude(&ledger->columns, &ledger->results);
}

bool ledger_conclude(struct ledger *ledger)
{
    return guard(ledger, conclude, NULL);
}
