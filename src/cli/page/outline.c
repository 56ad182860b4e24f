#include "cli/page/outline.h"

#include <stdlib.h>

enum { MOST_RUNS = 64 }; /* of one parent's children; more would only look alike */

bool box_is_folded(const struct box *box)
{
    return box->siblings > 1 || (!box->child_count && dohs_component_first_child(box->first));
}

static size_t count_children(const struct box *box)
{
    size_t count = 0;
    const dohs_component *child = box->siblings == 1 ? dohs_component_first_child(box->first) : NULL;
    for (; child; child = dohs_component_next_sibling(child))
        count++;
    return count;
}

static void open_box(struct outline *outline, size_t parent, size_t most_runs)
{
    struct box *box = &outline->boxes[parent];
    size_t children = count_children(box), runs = children < most_runs ? children : most_runs;
    box->first_child = outline->count;
    box->child_count = runs;
    const dohs_component *child = dohs_component_first_child(box->first);
    for (size_t i = 0; i < runs; i++) {
        struct box run = {.first = child, .parent = parent};
        for (; run.siblings < children / runs + (i < children % runs); run.siblings++) {
            run.last = child;
            run.atomics += dohs_component_atomics(child);
            child = dohs_component_next_sibling(child);
        }
        outline->boxes[outline->count++] = run;
    }
}

/* The most boxes that each parent of the level from start on may fill; 0 if the level stays shut. */
static size_t share_room(const struct outline *outline, size_t start, size_t room)
{
    size_t parents = 0, children = 0;
    for (size_t i = start; i < outline->count; i++) {
        size_t count = count_children(&outline->boxes[i]);
        parents += count > 0;
        children += count;
    }
    if (children <= room)
        return children;
    size_t share = room / parents;
    return share < 2 ? 0 : share < MOST_RUNS ? share : MOST_RUNS;
}

bool outline_make(struct outline *outline, const dohs_component *root, size_t most_boxes, size_t most_levels)
{
    *outline = (struct outline){.boxes = calloc(most_boxes, sizeof *outline->boxes), .count = 1};
    if (!outline->boxes)
        return false;
    outline->boxes[0] =
        (struct box){.first = root, .last = root, .siblings = 1, .atomics = dohs_component_atomics(root)};
    for (size_t level = 0, start = 0; level < most_levels && start < outline->count; level++) {
        size_t end = outline->count, share = share_room(outline, start, most_boxes - end);
        for (; start < end; start++)
            open_box(outline, start, share);
    }
    return true;
}
