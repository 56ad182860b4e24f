/* Finds the parts that could be caught in a ring, and gives each connected set of them one watch. Any other
 * part, and so any network without a loop of bounded parts, pays nothing for the search for deadlocks. */
#include "flow/network.h"

#include <stdio.h>

static bool can_hold_up(const struct link *link)
{
    return link->from->config->capacity && link->to->config->capacity && link->to->config->kind != RESOURCE;
}

/* The part at the other end of a link between two that are still watched, else NULL. */
static dohs_flow_part *neighbour(const dohs_flow_part *part, uint32_t end)
{
    const struct link *link = part->ends[end];
    dohs_flow_part *other = end < part->config->outs ? link->to : link->from;
    return can_hold_up(link) && other->config->is_watched ? other : NULL;
}

/* Strips off parts that nothing can hold up, or that hold up nothing, until only rings and the ways between
 * them are left. */
static void strip(dohs_flow *flow, dohs_flow_part **stack)
{
    for (const struct link *link = flow->links; link; link = link->next) {
        link->from->ring_outs += can_hold_up(link);
        link->to->ring_ins += can_hold_up(link);
    }
    size_t count = 0;
    for (size_t i = 0; i < flow->part_count; i++) {
        dohs_flow_part *part = flow->parts[i];
        part->config->is_watched = part->ring_ins && part->ring_outs;
        if (!part->config->is_watched)
            stack[count++] = part;
    }
    while (count > 0) {
        const dohs_flow_part *part = stack[--count];
        for (uint32_t end = 0; end < end_count(part->config); end++) {
            dohs_flow_part *other = neighbour(part, end);
            if (other && --*(end < part->config->outs ? &other->ring_ins : &other->ring_outs) == 0) {
                other->config->is_watched = false;
                stack[count++] = other;
            }
        }
    }
}

/* The watch stands beside its first member, and takes its name. */
static bool add_watch(dohs_flow *flow, dohs_flow_part *first, dohs_flow_part **stack)
{
    char name[TEXT_SIZE];
    (void)snprintf(name, sizeof name, "%s.ring", first->item.name);
    dohs_flow_part *watch = flow_add_item(flow, first->item.group, sizeof *watch, name);
    if (!watch)
        return false;
    first->watch = watch;
    const struct item *namesake = flow_find_item(flow, watch->item.path);
    if (namesake)
        return flow_mistake(flow, namesake->origin,
                            "%s: the name is needed for the watch on the ring through %s", namesake->path,
                            first->item.path);
    stack[0] = first;
    size_t found = 1;
    for (size_t next = 0; next < found; next++) {
        for (uint32_t end = 0; end < end_count(stack[next]->config); end++) {
            dohs_flow_part *other = neighbour(stack[next], end);
            if (other && !other->watch) {
                other->watch = watch;
                stack[found++] = other;
            }
        }
    }
    watch->config = flow_copy(flow, &(struct part_config){.kind = WATCH}, sizeof *watch->config);
    watch->members = flow_allocate(flow, found * sizeof(dohs_flow_part *));
    return flow_is_sound(flow);
}

bool flow_watch_rings(dohs_flow *flow)
{
    dohs_flow_part **stack = flow_allocate(flow, flow->part_count * sizeof(dohs_flow_part *));
    if (!stack)
        return false;
    strip(flow, stack);
    for (size_t i = 0; i < flow->part_count; i++) {
        dohs_flow_part *part = flow->parts[i];
        if (!part->config->is_watched)
            continue;
        if (!part->watch && !add_watch(flow, part, stack))
            return false;
        part->config->member = part->watch->member_count++;
        part->watch->members[part->config->member] = part;
    }
    return true;
}
