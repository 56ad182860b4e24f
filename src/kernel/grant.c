#include "kernel/grant.h"

void grant_restart(struct node *node)
{
    eit_restart(&node->eit, node->frontier);
    node->is_pausing = false;
    node->controller->grant = (struct grant){node->frontier, node->frontier, node->frontier};
    node->controller->reached = 0;
    node->controller->is_blocked = true;
}

/* A node knows of its own stops, so one that is alone needs no bound unless it is there to speculate. */
static stamp earliest_stop(const struct node *node)
{
    return node->plan->directory.node_of || node->type->speculates ? node->eit.stop : STAMP_NEVER;
}

void grant_renew(struct node *node, const struct census *total)
{
    struct controller *controller = node->controller;
    struct eit *eit = &node->eit;
    eit_conclude(eit, total, node->transport->is_prompt);
    eit_keep_pace(eit, node->gvt.value, node->now);
    stamp pause = stamp_min(eit->within_reach, node->is_pausing ? total->reached : STAMP_NEVER);
    stamp ceiling = stamp_min(earliest_stop(node), pause);
    stamp input = controller->lookahead.neighbours.any_sends_here ? eit->value : STAMP_NEVER;
    controller->grant =
        (struct grant){.gvt = node->gvt.value, .safe = stamp_min(input, ceiling), .ceiling = ceiling};
}
