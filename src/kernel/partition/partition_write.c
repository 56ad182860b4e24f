/* Writes one line for each largest component that lies on one node. No two lines overlap. */
#include "kernel/partition.h"
#include "kernel/partition/text.h"

static uint32_t run_end(const uint32_t *node_of, uint32_t first, uint32_t end)
{
    uint32_t at = first + 1;
    while (at < end && node_of[at] == node_of[first])
        at++;
    return at;
}

/* How many nodes the members were dealt to in turn; 0 if they were not. */
static uint32_t dealing_period(const uint32_t *node_of, uint32_t count)
{
    uint32_t period = 1;
    while (period < count && node_of[period] != node_of[0])
        period++;
    for (uint32_t index = period; index < count; index++)
        if (node_of[index] != node_of[index - period])
            return 0;
    return 2 * period <= count ? period : 0;
}

static void write_members(struct text_writer *writer, const dohs_component *array, const uint32_t *node_of)
{
    uint32_t period = dealing_period(node_of, array->count);
    for (uint32_t index = 0; index < period; index++) {
        text_print_path(writer, array);
        text_print(writer, "[%u-%u:%u] %u\n", index, array->count - 1, period, node_of[index]);
    }
    for (uint32_t index = 0; !period && index < array->count;) {
        uint32_t end = run_end(node_of, index, array->count);
        text_print_path(writer, array);
        if (end == index + 1)
            text_print(writer, "[%u] %u\n", index, node_of[index]);
        else
            text_print(writer, "[%u-%u] %u\n", index, end - 1, node_of[index]);
        index = end;
    }
}

static void write_components(struct text_writer *writer, const struct model *model, const uint32_t *node_of)
{
    uint32_t written = 0;
    uint32_t same_until = 0;
    for (const dohs_component *at = model->root; at && written < model->atomics; at = component_next(at)) {
        if (at->count == 0 || at->first < written)
            continue;
        if (at->first >= same_until)
            same_until = run_end(node_of, at->first, model->atomics);
        bool whole = at->first + at->count <= same_until;
        if (!whole && !at->is_array)
            continue;
        written = at->first + at->count;
        if (!whole) {
            write_members(writer, at, node_of + at->first);
        } else if (at == model->root) {
            text_print(writer, "* %u\n", node_of[0]);
        } else {
            text_print_path(writer, at);
            text_print(writer, " %u\n", node_of[at->first]);
        }
    }
}

static void write_controllers(struct text_writer *writer, const char *const *controllers, uint32_t nodes)
{
    for (uint32_t first = 0, last = 0; first < nodes; first = ++last) {
        while (last + 1 < nodes && controllers[last + 1] == controllers[first])
            last++;
        if (first == last)
            text_print(writer, "%s %u %s\n", CONTROLLER_DIRECTIVE, first, controllers[first]);
        else
            text_print(writer, "%s %u-%u %s\n", CONTROLLER_DIRECTIVE, first, last, controllers[first]);
    }
}

bool partition_write(const struct model *model, const uint32_t *node_of, const char *const *controllers,
                     uint32_t named_nodes, const char *path, struct error *error)
{
    struct text_writer writer;
    if (!text_create(&writer, "partition", named_nodes ? CONTROLLERS_VERSION : FIRST_VERSION, path, error))
        return false;
    write_controllers(&writer, controllers, named_nodes);
    text_print(&writer, "# PATH NODE, where node n is thread n %% threads of rank n / threads\n");
    write_components(&writer, model, node_of);
    return text_commit(&writer, error);
}
