/* Reads a partition file. Until its end node_of holds the rule that covers each atomic model. */
#include "kernel/partition/job.h"
#include "kernel/partition/pattern.h"

#include <string.h>

#define NO_RULE UINT32_MAX
enum { BASE_STEPS = 1 << 28, STEPS_PER_ATOMIC = 256, SHOWN_PATH_SIZE = 512 };

struct rule {
    const char *pattern;
    uint32_t line, node;
    uint32_t example; /* an atomic model that it matched */
    bool decides;     /* some atomic model's node, in the end */
    uint64_t matched;
};

struct reading {
    struct partition_job *job;
    struct text_reader reader;
    struct matcher matcher;
    struct table patterns;
    struct rule *rules;
    size_t rule_count, capacity;
    uint32_t *rule_of;
};

static bool check_range(struct reading *reading, const char *pattern)
{
    const struct matcher *matcher = &reading->matcher;
    uint32_t largest = 0;
    for (size_t i = 0; i < matcher->found.count; i++)
        if (matcher->found.items[i]->count > largest)
            largest = matcher->found.items[i]->count;
    uint32_t highest = matcher->last.last == OPEN_RANGE ? matcher->last.first : matcher->last.last;
    return !matcher->last.indexed || highest < largest ||
           text_fail(&reading->reader, "'%.200s' goes past the end of the array, which has %u members",
                     pattern, largest);
}

static bool apply(struct reading *reading, struct rule *rule)
{
    struct matcher *matcher = &reading->matcher;
    const struct segment *range = &matcher->last;
    for (size_t i = 0; i < matcher->found.count; i++) {
        const dohs_component *component = matcher->found.items[i];
        uint32_t end = range->last < component->count ? range->last + 1 : component->count;
        if (range->first >= end)
            continue;
        uint32_t members = (end - range->first - 1) / range->step + 1;
        if (!pattern_spend(matcher, members))
            return false;
        rule->matched += members;
        rule->example = component->first + range->first;
        for (uint32_t index = range->first; index < end; index += range->step)
            reading->rule_of[component->first + index] = (uint32_t)(rule - reading->rules);
    }
    return true;
}

static bool check_new(struct reading *reading, char *pattern)
{
    struct table_entry *entry =
        table_enter(&reading->patterns, &reading->job->pool, NULL, pattern, strlen(pattern));
    for (size_t i = 0; entry->value && i < reading->rule_count; i++)
        if (reading->rules[i].pattern == entry->value)
            return text_fail(&reading->reader, "'%.200s' is already on line %u", pattern,
                             reading->rules[i].line);
    entry->value = pattern;
    return true;
}

static bool read_rule(struct reading *reading, const struct text_line *line)
{
    struct partition_job *job = reading->job;
    struct text_reader *reader = &reading->reader;
    uint64_t node = 0;
    if (line->object)
        return text_fail(reader, "'->' belongs in a load file; write -\\> if it is part of a name");
    if (!text_number(reader, line->number, "the node", &node))
        return false;
    if (node >= job->nodes)
        return text_fail(reader, "there is no node %.40s: the last is %u (ranks: %u, threads in each: %u)",
                         line->number, job->nodes - 1, job->ranks, job->threads);
    if (!check_new(reading, line->subject) || !pattern_match(&reading->matcher, line->subject) ||
        !check_range(reading, line->subject))
        return false;
    if (reading->rule_count == reading->capacity)
        reading->rules = pool_grow(&job->pool, reading->rules, sizeof *reading->rules, &reading->capacity,
                                   reading->capacity + 1);
    struct rule *rule = &reading->rules[reading->rule_count++];
    *rule = (struct rule){.pattern = line->subject, .line = reader->line, .node = (uint32_t)node};
    return apply(reading, rule);
}

static bool check_covered(struct reading *reading)
{
    const struct model *model = reading->job->model;
    uint32_t missing = 0;
    uint32_t first = 0;
    for (uint32_t id = 0; id < model->atomics; id++)
        if (reading->rule_of[id] != NO_RULE)
            reading->rules[reading->rule_of[id]].decides = true;
        else if (missing++ == 0)
            first = id;
    if (!missing)
        return true;
    char path[SHOWN_PATH_SIZE];
    model_path_of(model, first, path, sizeof path);
    return error_set(
        reading->job->error, DOHS_USAGE,
        "%s: no line gives a node to '%s' (atomic models left out: %u); a first line '* 0' would",
        reading->reader.path, path, missing);
}

/* A default that nothing is left for is harmless, but an exception written before its rule is a mistake. */
static bool check_order(struct reading *reading)
{
    for (size_t i = 0; i < reading->rule_count; i++) {
        const struct rule *rule = &reading->rules[i];
        if (rule->decides || !rule->matched)
            continue;
        const struct rule *later = &reading->rules[reading->rule_of[rule->example]];
        if (later->matched > rule->matched && later->node != rule->node) {
            reading->reader.line = rule->line;
            return text_fail(
                &reading->reader,
                "'%.200s' has no effect, since '%.200s' on line %u overrides it; put the wider one first",
                rule->pattern, later->pattern, later->line);
        }
    }
    return true;
}

bool partition_read(struct partition_job *job, const char *path, uint32_t *node_of)
{
    const struct model *model = job->model;
    struct reading reading = {.job = job, .rule_of = node_of};
    reading.reader =
        (struct text_reader){.kind = "partition", .path = path, .pool = &job->pool, .error = job->error};
    reading.matcher =
        (struct matcher){.model = model,
                         .reader = &reading.reader,
                         .pool = &job->pool,
                         .steps_left = BASE_STEPS + (uint64_t)STEPS_PER_ATOMIC * model->atomics};
    if (!text_open(&reading.reader))
        return false;
    reading.rules = pool_grow(&job->pool, NULL, sizeof *reading.rules, &reading.capacity, 1);
    for (uint32_t id = 0; id < model->atomics; id++)
        reading.rule_of[id] = NO_RULE;
    for (struct text_line line; text_next(&reading.reader, &line);)
        if (!read_rule(&reading, &line))
            return false;
    if (reading.reader.failed || !check_covered(&reading) || !check_order(&reading))
        return false;
    for (uint32_t id = 0; id < model->atomics; id++)
        node_of[id] = reading.rules[reading.rule_of[id]].node;
    return true;
}
