#include "kernel/statistics/recorder.h"

#include "base/hash.h"
#include "kernel/statistics/trace.h"

#include <stdlib.h>

bool recorder_start(struct recorder *recorder, struct model *model, struct error *error)
{
    return selection_make(&recorder->parts, model, recorder->part_patterns, "show statistics per component",
                          error) &&
           selection_make(&recorder->traced, model, recorder->trace_patterns, "trace", error) &&
           trace_wrap_model(model, &recorder->traced, error);
}

void recorder_fini(struct recorder *recorder)
{
    free(recorder->part_patterns);
    free(recorder->trace_patterns);
    pool_fini(&recorder->chronicle.pool);
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return text ? hash_bytes(hash, text, strlen(text) + 1) : hash_word(hash, 0);
}

uint64_t recorder_fingerprint(const struct recorder *recorder, const struct model *model)
{
    uint64_t hash = hash_bytes(0, &model->recording, sizeof model->recording);
    return hash_text(hash_text(hash, recorder->part_patterns), recorder->trace_patterns);
}

void recorder_add_sample(struct recorder *recorder, const struct model *model, const struct message *message,
                         jmp_buf *exhausted)
{
    struct chronicle *chronicle = &recorder->chronicle;
    const struct sample *sample = (const void *)message->data;
    chronicle->pool.exhausted = exhausted;
    series_add(chronicle_enter(chronicle, model->recording, (const char *)(sample + 1),
                               (dohs_statistic_kind)sample->kind),
               &chronicle->pool, sample);
}
