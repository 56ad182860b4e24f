#include "kernel/load.h"

#include "kernel/partition/text.h"

#include <inttypes.h>

/* Past this many pairs the quietest are left out: they would fill the file and hardly move a cut. */
enum { MOST_PAIRS = 1 << 22 };

static void print_atomic(struct text_writer *writer, const struct model *model, uint32_t id)
{
    const dohs_component *leaf = model_leaf_of(model, id);
    text_print_path(writer, leaf);
    if (leaf->is_array)
        text_print(writer, "[%u]", id - leaf->first);
}

static uint64_t fewest_messages_kept(const struct load *load)
{
    for (uint64_t fewest = 1;; fewest *= 2) {
        size_t kept = 0;
        for (size_t i = 0; i < load->traffic_count; i++)
            kept += load->traffic[i].messages >= fewest;
        if (kept <= MOST_PAIRS)
            return fewest;
    }
}

bool load_check_path(const char *path, struct error *error)
{
    return text_can_create("load", path, error);
}

bool load_write(const struct model *model, const struct load *load, const char *path, struct error *error)
{
    struct text_writer writer;
    if (!text_create(&writer, "load", FIRST_VERSION, path, error))
        return false;
    text_print(&writer, "# PATH NANOSECONDS\n");
    for (uint32_t id = 0; id < model->atomics; id++) {
        print_atomic(&writer, model, id);
        text_print(&writer, " %" PRIu64 "\n", load->nanoseconds[id]);
    }
    text_print(&writer, "# SENDER -> RECEIVER MESSAGES\n");
    uint64_t fewest = fewest_messages_kept(load);
    for (size_t i = 0; i < load->traffic_count; i++) {
        const struct traffic *pair = &load->traffic[i];
        if (pair->messages < fewest)
            continue;
        print_atomic(&writer, model, pair->sender);
        text_print(&writer, " -> ");
        print_atomic(&writer, model, pair->receiver);
        text_print(&writer, " %" PRIu64 "\n", pair->messages);
    }
    return text_commit(&writer, error);
}
