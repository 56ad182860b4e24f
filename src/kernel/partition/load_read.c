/* Reads a load file, which may come from a larger or smaller build of the model. */
#include "kernel/partition/job.h"
#include "kernel/partition/pattern.h"

#include <stdlib.h>
#include <string.h>

#define ABSENT UINT32_MAX
/* With room to spare for sums in 64 bits: 36 years. */
#define MOST_NANOSECONDS 0x1p60

struct listed_pair {
    struct traffic traffic;
    uint32_t line;
};

struct reading {
    struct partition_job *job;
    struct text_reader reader;
    uint32_t *line_of; /* each atomic model's time; 0 if it has none */
    uint32_t listed, unknown;
    double total;
    struct listed_pair *pairs;
    size_t pair_count, capacity;
    bool shuffled;
};

/* Sets id to ABSENT if this build of the model has no such atomic model. */
static bool find_atomic(struct reading *reading, const char *path, uint32_t *id)
{
    const dohs_component *component = reading->job->model->root;
    struct segment segment;
    const char *rest = path;
    do {
        if (!segment_read(&reading->reader, &rest, &segment))
            return false;
        if (segment.wild || (segment.indexed && segment.first != segment.last))
            return text_fail(&reading->reader,
                             "'%.200s' is a pattern, but a load file names single atomic models", path);
        component = component ? component_child(component, segment.name, segment.length) : NULL;
    } while (rest);
    if (component && component->is_array && !segment.indexed)
        return text_fail(&reading->reader, "'%.200s' is an array; give each member a line, with its index",
                         path);
    bool exists = component && component->type && segment.first < component->count;
    *id = exists ? component->first + segment.first : ABSENT;
    return true;
}

/* "village 1 500" must not pass for a path that the model no longer has. */
static bool check_not_grouped(struct reading *reading, const struct text_line *line)
{
    char *path = line->object ? line->object : line->subject;
    size_t length = strlen(path);
    while (length > 0 && strchr("0123456789 \xC2\xA0", path[length - 1]))
        length--;
    length += strspn(path + length, "0123456789");
    if (strlen(line->number) != 3 || length == 0 || !text_blank(path + length) || path[length - 1] == '\\')
        return true;
    path[length] = '\0';
    uint32_t id = ABSENT;
    return find_atomic(reading, path, &id) &&
           (id == ABSENT || text_fail(&reading->reader, "the number after '%.200s' has spaces in it", path));
}

static bool read_time(struct reading *reading, const struct text_line *line)
{
    uint32_t id = ABSENT;
    uint64_t nanoseconds = 0;
    if (!text_number(&reading->reader, line->number, "the time in nanoseconds", &nanoseconds) ||
        !find_atomic(reading, line->subject, &id))
        return false;
    if (id == ABSENT) {
        reading->unknown++;
        return check_not_grouped(reading, line);
    }
    if (reading->line_of[id])
        return text_fail(&reading->reader, "'%.200s' is already on line %u", line->subject,
                         reading->line_of[id]);
    reading->line_of[id] = reading->reader.line;
    reading->job->load.nanoseconds[id] = nanoseconds ? nanoseconds : 1;
    reading->listed++;
    reading->total += (double)nanoseconds;
    return reading->total <= MOST_NANOSECONDS ||
           text_fail(&reading->reader, "the times add up to more than the limit of 2^60 nanoseconds");
}

static uint64_t pair_key(const struct listed_pair *pair)
{
    return (uint64_t)pair->traffic.receiver << 32 | pair->traffic.sender;
}

static bool read_traffic(struct reading *reading, const struct text_line *line)
{
    struct listed_pair pair = {.line = reading->reader.line};
    if (!text_number(&reading->reader, line->number, "the count of messages", &pair.traffic.messages) ||
        !find_atomic(reading, line->subject, &pair.traffic.sender) ||
        !find_atomic(reading, line->object, &pair.traffic.receiver))
        return false;
    if (pair.traffic.receiver == ABSENT)
        return check_not_grouped(reading, line);
    if (pair.traffic.sender == ABSENT)
        return true;
    if (reading->pair_count == reading->capacity)
        reading->pairs = pool_grow(&reading->job->pool, reading->pairs, sizeof pair, &reading->capacity,
                                   reading->capacity + 1);
    reading->shuffled |=
        reading->pair_count && pair_key(&pair) < pair_key(&reading->pairs[reading->pair_count - 1]);
    reading->pairs[reading->pair_count++] = pair;
    return true;
}

static int compare_pairs(const void *left, const void *right)
{
    const struct listed_pair *a = left;
    const struct listed_pair *b = right;
    if (pair_key(a) != pair_key(b))
        return pair_key(a) < pair_key(b) ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

static bool keep_traffic(struct reading *reading)
{
    struct load *load = &reading->job->load;
    if (reading->shuffled)
        qsort(reading->pairs, reading->pair_count, sizeof *reading->pairs, compare_pairs);
    load->traffic = job_array(reading->job, reading->pair_count, sizeof *load->traffic);
    for (size_t i = 0; i < reading->pair_count; i++) {
        const struct listed_pair *pair = &reading->pairs[i];
        if (i > 0 && pair_key(pair) == pair_key(pair - 1)) {
            reading->reader.line = pair->line;
            return text_fail(&reading->reader, "this sender and receiver are already on line %u",
                             pair[-1].line);
        }
        if (pair->traffic.sender != pair->traffic.receiver)
            load->traffic[load->traffic_count++] = pair->traffic;
    }
    /* Traffic that covers only a part of the model would leave the rest looking uncoupled. */
    if (reading->listed < reading->job->model->atomics - reading->job->model->atomics / 10)
        load->traffic_count = 0;
    return true;
}

/* An atomic model without a line gets the mean of its array, or else of the whole model. */
static void guess_missing(struct reading *reading, const dohs_component *leaf)
{
    uint64_t *nanoseconds = reading->job->load.nanoseconds + leaf->first;
    double sum = 0;
    uint32_t listed = 0;
    for (uint32_t index = 0; index < leaf->count; index++) {
        sum += (double)nanoseconds[index];
        listed += nanoseconds[index] != 0;
    }
    double mean = listed ? sum / listed : reading->total / reading->listed;
    uint64_t guess = (uint64_t)fmax(1, fmin(mean, MOST_NANOSECONDS / reading->job->model->atomics));
    for (uint32_t index = 0; index < leaf->count; index++)
        if (!nanoseconds[index])
            nanoseconds[index] = guess;
}

bool load_read(struct partition_job *job, const char *path)
{
    const struct model *model = job->model;
    struct reading reading = {.job = job};
    reading.reader =
        (struct text_reader){.kind = "load", .path = path, .pool = &job->pool, .error = job->error};
    if (!text_open(&reading.reader))
        return false;
    reading.line_of = job_array(job, model->atomics, sizeof *reading.line_of);
    job->load.nanoseconds = job_array(job, model->atomics, sizeof *job->load.nanoseconds);
    for (struct text_line line; text_next(&reading.reader, &line);)
        if (!(line.object ? read_traffic(&reading, &line) : read_time(&reading, &line)))
            return false;
    if (reading.reader.failed)
        return false;
    if (model->atomics && !reading.listed)
        return error_set(job->error, DOHS_USAGE, "%s: %s", path,
                         reading.unknown
                             ? "no path in this load file is an atomic model here; is it from another model?"
                             : "this load file gives no atomic model's time");
    for (uint32_t i = 0; i < model->leaf_count && reading.listed < model->atomics; i++)
        guess_missing(&reading, model->leaves[i]);
    return keep_traffic(&reading);
}
