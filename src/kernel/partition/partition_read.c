/* Reads a partition file. Its rules give nodes to atomic models, and controllers to nodes. */
#include "kernel/partition/job.h"
#include "kernel/partition/pattern.h"
#include "kernel/plan.h"

#include <string.h>

#define NO_RULE UINT32_MAX
enum { BASE_STEPS = 1 << 28, STEPS_PER_ATOMIC = 256, SHOWN_PATH_SIZE = 512 };

struct rule {
    const char *pattern;
    uint32_t line, value;
    uint32_t example; /* one that it matched */
    bool decides;     /* the value of some one, in the end */
    uint64_t matched;
};

/* The rules of one kind. */
struct rulebook {
    struct table patterns;
    struct rule *rules;
    size_t rule_count, capacity;
    uint32_t *rule_of; /* the latest that covers each atomic model, or each node */
    uint32_t size;
};

struct reading {
    struct partition_job *job;
    struct text_reader reader;
    struct matcher matcher;
    struct rulebook nodes, controllers;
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

static void open_book(struct reading *reading, struct rulebook *book, uint32_t *rule_of, uint32_t size)
{
    book->rules = pool_grow(&reading->job->pool, NULL, sizeof *book->rules, &book->capacity, 1);
    book->rule_of = rule_of;
    book->size = size;
    for (uint32_t i = 0; i < size; i++)
        rule_of[i] = NO_RULE;
}

static bool add_rule(struct reading *reading, struct rulebook *book, char *pattern, uint32_t value)
{
    struct pool *pool = &reading->job->pool;
    struct table_entry *entry = table_enter(&book->patterns, pool, NULL, pattern, strlen(pattern));
    for (size_t i = 0; entry->value && i < book->rule_count; i++)
        if (book->rules[i].pattern == entry->value)
            return text_fail(&reading->reader, "'%.200s' is already on line %u", pattern,
                             book->rules[i].line);
    entry->value = pattern;
    if (book->rule_count == book->capacity)
        book->rules = pool_grow(pool, book->rules, sizeof *book->rules, &book->capacity, book->capacity + 1);
    book->rules[book->rule_count++] =
        (struct rule){.pattern = pattern, .line = reading->reader.line, .value = value};
    return true;
}

/* Applies the latest rule to a range of the count that start at base. */
static bool apply(struct reading *reading, struct rulebook *book, const struct segment *range, uint32_t base,
                  uint32_t count)
{
    struct rule *rule = &book->rules[book->rule_count - 1];
    uint32_t end = range->last < count ? range->last + 1 : count;
    if (range->first >= end)
        return true;
    uint32_t members = (end - range->first - 1) / range->step + 1;
    if (!pattern_spend(&reading->matcher, members))
        return false;
    rule->matched += members;
    rule->example = base + range->first;
    for (uint32_t index = range->first; index < end; index += range->step)
        book->rule_of[base + index] = (uint32_t)(rule - book->rules);
    return true;
}

static bool check_node(struct reading *reading, uint64_t node)
{
    const struct partition_job *job = reading->job;
    return node < job->nodes ||
           text_fail(&reading->reader,
                     "there is no node %ju: the last is %u (ranks: %u, threads in each: %u)", (uintmax_t)node,
                     job->nodes - 1, job->ranks, job->threads);
}

static bool read_node_rule(struct reading *reading, const struct text_line *line)
{
    struct matcher *matcher = &reading->matcher;
    uint64_t node = 0;
    if (line->object)
        return text_fail(&reading->reader, "'->' belongs in a load file; write -\\> if it is part of a name");
    if (!text_number(&reading->reader, line->number, "the node", &node) || !check_node(reading, node) ||
        !add_rule(reading, &reading->nodes, line->subject, (uint32_t)node) ||
        !pattern_match(matcher, line->subject) || !check_range(reading, line->subject))
        return false;
    for (size_t i = 0; i < matcher->found.count; i++) {
        const dohs_component *component = matcher->found.items[i];
        if (!apply(reading, &reading->nodes, &matcher->last, component->first, component->count))
            return false;
    }
    return true;
}

static bool read_controller_rule(struct reading *reading, const struct text_line *line)
{
    struct segment range;
    const char *rest = line->subject;
    if (!segment_read_range(&rest, &range) || *rest)
        return text_fail(&reading->reader, "'%.200s' names no nodes: write one like 7, 0-3, 4-, 1-7:2 or *",
                         line->subject);
    struct error unknown = {0};
    const struct controller_type *type = find_controller(line->number, strlen(line->number), &unknown);
    if (!type)
        return text_fail(&reading->reader, "%s", unknown.text);
    uint32_t position = 0;
    while (controller_at(position) != type)
        position++;
    return check_node(reading, range.last == OPEN_RANGE ? range.first : range.last) &&
           add_rule(reading, &reading->controllers, line->subject, position) &&
           apply(reading, &reading->controllers, &range, 0, reading->job->nodes);
}

static bool check_covered(struct reading *reading)
{
    const struct model *model = reading->job->model;
    uint32_t missing = 0;
    uint32_t first = 0;
    for (uint32_t id = 0; id < model->atomics; id++)
        if (reading->nodes.rule_of[id] == NO_RULE && missing++ == 0)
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
static bool check_order(struct reading *reading, struct rulebook *book)
{
    for (uint32_t i = 0; i < book->size; i++)
        if (book->rule_of[i] != NO_RULE)
            book->rules[book->rule_of[i]].decides = true;
    for (size_t i = 0; i < book->rule_count; i++) {
        const struct rule *rule = &book->rules[i];
        if (rule->decides || !rule->matched)
            continue;
        const struct rule *later = &book->rules[book->rule_of[rule->example]];
        if (later->matched > rule->matched && later->value != rule->value) {
            reading->reader.line = rule->line;
            return text_fail(
                &reading->reader,
                "'%.200s' has no effect, since '%.200s' on line %u overrides it; put the wider one first",
                rule->pattern, later->pattern, later->line);
        }
    }
    return true;
}

static bool read_rules(struct reading *reading)
{
    for (struct text_line line; text_next(&reading->reader, &line);)
        if (!(line.names_controller ? read_controller_rule : read_node_rule)(reading, &line))
            return false;
    return !reading->reader.failed && check_covered(reading) && check_order(reading, &reading->nodes) &&
           check_order(reading, &reading->controllers);
}

bool partition_read(struct partition_job *job, const char *path, uint32_t *node_of)
{
    const struct model *model = job->model;
    struct reading reading = {.job = job};
    reading.reader =
        (struct text_reader){.kind = "partition", .path = path, .pool = &job->pool, .error = job->error};
    reading.matcher =
        (struct matcher){.model = model,
                         .reader = &reading.reader,
                         .pool = &job->pool,
                         .steps_left = BASE_STEPS + (uint64_t)STEPS_PER_ATOMIC * model->atomics};
    if (!text_open(&reading.reader))
        return false;
    open_book(&reading, &reading.nodes, node_of, model->atomics); /* it holds rules until the end */
    open_book(&reading, &reading.controllers, job_array(job, job->nodes, sizeof(uint32_t)), job->nodes);
    if (!read_rules(&reading))
        return false;
    for (uint32_t id = 0; id < model->atomics; id++)
        node_of[id] = reading.nodes.rules[node_of[id]].value;
    const struct rulebook *named = &reading.controllers;
    for (uint32_t node = 0; job->controller_of && node < job->nodes; node++)
        if (named->rule_of[node] != NO_RULE)
            job->controller_of[node] = (uint16_t)(1 + named->rules[named->rule_of[node]].value);
    return true;
}
