#include "kernel/scribe.h"

#include "base/spelling.h"

static double time_of(const struct scribe *scribe, const struct message *effect)
{
    return effect->at == STAMP_FINISH ? scribe->end_time : stamp_time(effect->at);
}

static bool publish_line(struct scribe *scribe, const struct message *line)
{
    const struct plan *plan = scribe->plan;
    if (!plan->on_log)
        return true;
    size_t length;
    while ((length = model_path_of(plan->directory.model, line->sender, scribe->path,
                                   scribe->path_capacity)) >= scribe->path_capacity)
        scribe->path = pool_grow(scribe->pool, scribe->path, 1, &scribe->path_capacity, length + 1);
    if (plan->on_log(plan->log_user, time_of(scribe, line), scribe->path, (const char *)line->data) == 0)
        return true;
    return error_set(scribe->error, DOHS_FAILED, "the host's log callback ended the run");
}

static bool publish_output(struct scribe *scribe, const struct message *output)
{
    const struct plan *plan = scribe->plan;
    const char *port = plan->directory.model->root->outputs->name_of[output->port];
    if (!plan->on_output ||
        plan->on_output(plan->output_user, stamp_time(output->at), port, output->data, output->size) == 0)
        return true;
    return error_set(scribe->error, DOHS_FAILED, "the host's output callback ended the run");
}

static void publish_failure(struct scribe *scribe, const struct message *failure)
{
    char path[ERROR_TEXT_SIZE / 4], time[REAL_TEXT_SIZE];
    model_path_of(scribe->plan->directory.model, failure->sender, path, sizeof path);
    error_set(scribe->error, DOHS_FAILED, "%s at time %s: %s", path,
              spell_real(time_of(scribe, failure), time), (const char *)failure->data);
}

static void record(struct scribe *scribe, const struct message *message)
{
    struct recorder *recorder = scribe->plan->recorder;
    const struct model *model = scribe->plan->directory.model;
    struct outcome *outcome = scribe->outcome;
    if (message->kind == MESSAGE_SAMPLE) {
        recorder_add_sample(recorder, model, message, scribe->pool->exhausted);
    } else {
        outcome->sheet.end_time = recorder->saved_end_time ? *recorder->saved_end_time : scribe->end_time;
        sheet_add(&outcome->sheet, &outcome->pool, recorder, model, message);
    }
}

bool scribe_publish(struct scribe *scribe, stamp bound)
{
    if (scribe->arrived)
        scribe->waiting = messages_merge(scribe->waiting, messages_sort(scribe->arrived));
    scribe->arrived = NULL;
    while (scribe->waiting && scribe->waiting->at < bound && scribe->error->status == DOHS_OK) {
        const struct message *message = scribe->waiting;
        if (message->kind == MESSAGE_FAILURE)
            publish_failure(scribe, message);
        else if (message->kind == MESSAGE_ACCOUNT || message->kind == MESSAGE_BLAME)
            accounts_add(&scribe->outcome->accounts, &scribe->outcome->pool, scribe->plan->directory.model,
                         scribe->plan->ranks * scribe->plan->threads, message);
        else if (message->kind == MESSAGE_SAMPLE || message->kind == MESSAGE_TALLY)
            record(scribe, message);
        else if (message->kind > MESSAGE_TALLY)
            outcome_add(scribe->outcome, scribe->plan->directory.model, message);
        else if (!(message->kind == MESSAGE_LINE ? publish_line : publish_output)(scribe, message))
            return false;
        message_free(scribe->pool, message_pop(&scribe->waiting));
    }
    return true;
}
