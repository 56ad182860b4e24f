#include "cli/input/operator.h"

#include "cli/input/script.h"
#include "cli/job.h"
#include "cli/stop.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { WAIT_MS = 50, MAX_HELD_LINES = 10 * 1000 * 1000 };

static bool is_taken(struct operator_desk *desk, const struct input_line *line)
{
    size_t length = input_line_heads(line, desk->taken, desk->taken_size);
    if (length)
        desk->taken += length;
    desk->taken_size -= length;
    return length;
}

/* Sets first to the number of its lines that the checkpoint has taken. */
static bool take_script(struct job *job, struct script *script, size_t *first)
{
    if (!script_read(script, job->options.input, &job->ranks, &job->error))
        return false;
    while (*first < script->count && is_taken(&job->desk, &script->lines[*first]))
        ++*first;
    if (job->desk.taken_size)
        return error_set(
            &job->error, DOHS_USAGE,
            "'%s' does not start with the input that the checkpoint has taken; add new lines at the "
            "end of the earlier input, or of its --record",
            script->name);
    return script_inject(script, *first, job->sim, &job->error);
}

static bool open_tap(struct job *job)
{
    struct operator_desk *desk = &job->desk;
    desk->holds_run_open = true;
    if (job_speaks(job) && !(desk->tap = calloc(1, sizeof *desk->tap)))
        error_no_memory(&job->error);
    else if (job_speaks(job))
        tap_open(desk->tap, job->options.input, &job->error);
    return ranks_agree(&job->ranks, &job->error);
}

/* The recording is opened last, so that bad input leaves an older one as it was. */
bool operator_prepare(struct job *job, const char *taken, size_t taken_size)
{
    const struct options *options = &job->options;
    struct operator_desk *desk = &job->desk;
    struct script script = {0};
    size_t first = 0;
    desk->taken = taken;
    desk->taken_size = taken_size;
    desk->is_live =
        options->input && ranks_greatest(&job->ranks, job_speaks(job) && tap_suits(options->input));
    bool is_ready = !options->input || (desk->is_live ? open_tap(job) : take_script(job, &script, &first));
    if (is_ready && job_speaks(job) &&
        recording_open(&desk->recording, options->record, options->checkpoint, taken, taken_size,
                       &job->error)) {
        for (size_t i = first; i < script.count; i++)
            recording_add(&desk->recording, &script.lines[i]);
        recording_flush(&desk->recording, &job->error);
    }
    script_free(&script);
    return ranks_agree(&job->ranks, &job->error);
}

double operator_horizon(const struct job *job)
{
    const dohs_report *report = dohs_sim_report(job->sim);
    if (!job->desk.holds_run_open || (report && report->has_stopped))
        return DOHS_NEVER;
    return job->options.realtime > 0 ? DBL_MAX : job->desk.latest;
}

void operator_listen(struct job *job)
{
    if (job->desk.tap && job->options.realtime > 0 && tap_listen(job->desk.tap, 0))
        dohs_sim_interrupt(job->sim);
}

/* The next round number, at most a millisecond away, so that a recording is pleasant to read and edit. */
static double present(const struct job *job)
{
    double now = dohs_sim_report(job->sim)->end_time, rounded;
    int exponent = (int)floor(log10(job->options.realtime)) - 3;
    char text[2 * REAL_TEXT_SIZE];
    (void)snprintf(text, sizeof text, "%.0fe%d", floor(now / pow(10, exponent)) + 1, exponent);
    return read_real(text, &rounded) && rounded > now && isfinite(rounded) ? rounded
                                                                           : nextafter(now, DOHS_NEVER);
}

/* A time runs only once a later one has come, so a pipe that stays at one would fill the memory. */
static bool hold(struct job *job, const struct input_line *line)
{
    struct operator_desk *desk = &job->desk;
    if (line->time > desk->latest)
        desk->held_lines = desk->held_bytes = 0;
    desk->held_bytes += (uint32_t)strlen(line->text);
    return (++desk->held_lines <= MAX_HELD_LINES && desk->held_bytes <= MAX_INPUT_MEBIBYTES << 20) ||
           error_set(&job->error, DOHS_USAGE,
                     "%s:%u: the input for one time passes the limit of %d lines or %d MiB",
                     input_name(job->options.input), line->number, MAX_HELD_LINES, MAX_INPUT_MEBIBYTES);
}

/* False at the end of the text, or with reader->error or the job's set. */
static bool take_line(struct job *job, struct text_reader *reader)
{
    struct operator_desk *desk = &job->desk;
    struct input_line line;
    if (!input_line_take(reader, &line))
        return false;
    bool has_time = !isnan(line.time);
    if (!has_time)
        line.time = desk->latest;
    if ((has_time || job->options.realtime == 0) && is_taken(desk, &line)) {
        desk->latest = line.time;
        return true;
    }
    desk->taken_size = 0;
    if (!has_time)
        line.time = job->options.realtime > 0 ? present(job) : fmax(desk->latest, job->origin.time);
    if (job->options.realtime == 0 && line.time < desk->latest)
        return text_fail(reader, "the lines of a pipe must come in order of time");
    if ((job->options.realtime == 0 && !hold(job, &line)) || !input_line_inject(reader, &line, job->sim))
        return false;
    desk->latest = fmax(desk->latest, line.time);
    recording_add(&desk->recording, &line);
    return true;
}

/* Every rank reads the same text, and so refuses the same lines. */
/* NOLINTNEXTLINE(readability-non-const-parameter): the reader cuts it up */
static void take_lines(struct job *job, char *text)
{
    struct error refusal = {0};
    struct text_reader reader = {.path = input_name(job->options.input),
                                 .error = &refusal,
                                 .next = text,
                                 .line = job->desk.lines_read};
    while (job->error.status == DOHS_OK && (take_line(job, &reader) || refusal.status != DOHS_OK)) {
        if (refusal.status == DOHS_FAILED)
            job->error = refusal;
        else if (refusal.status != DOHS_OK && job_speaks(job) && console_flush(&job->console, &job->error))
            (void)fprintf(stderr, "dohs-run: %s; the line is left out\n", refusal.text);
        if (refusal.status != DOHS_OK)
            ranks_agree(&job->ranks, &job->error);
        refusal.status = DOHS_OK;
        reader.failed = false;
    }
    job->desk.lines_read = reader.line;
}

static void await_news(struct job *job)
{
    if (job_speaks(job))
        console_flush(&job->console, &job->error);
    for (bool has_news = false; !has_news;) {
        has_news = job->desk.tap && (job->error.status != DOHS_OK || tap_listen(job->desk.tap, WAIT_MS));
        has_news = ranks_greatest(&job->ranks, has_news || stop_cause() != STOP_NONE || stop_pause_is_due());
    }
}

bool operator_attend(struct job *job, bool waits)
{
    struct operator_desk *desk = &job->desk;
    if (!desk->is_live || (job->options.realtime == 0 && !desk->holds_run_open))
        return true;
    if (waits)
        await_news(job);
    char text[TAP_SIZE + 1];
    size_t size = desk->tap ? tap_take(desk->tap, text) : 0;
    desk->holds_run_open = !ranks_greatest(&job->ranks, desk->tap && desk->tap->has_ended);
    ranks_broadcast(&job->ranks, &size, sizeof size);
    ranks_broadcast(&job->ranks, text, size);
    text[size] = '\0';
    if (ranks_agree(&job->ranks, &job->error))
        take_lines(job, text);
    recording_flush(&desk->recording, &job->error);
    return ranks_agree(&job->ranks, &job->error);
}

void operator_leave(struct operator_desk *desk)
{
    if (desk->tap)
        tap_close(desk->tap);
    free(desk->tap);
    recording_close(&desk->recording);
}
