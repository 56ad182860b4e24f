#include "kernel/global_control.h"

#include "kernel/grant.h"

#define STAMP_ALL (~(stamp)0)

static void take_census(struct node *node, struct census *census)
{
    struct controller *controller = node->controller;
    struct shard *shard = &controller->shard;
    *census = (struct census){.earliest = STAMP_NEVER, .halt = STAMP_NEVER, .flags = node->flags};
    if (node_is_broken(node))
        return;
    if (node->plan->is_interrupted && atomic_load_explicit(node->plan->is_interrupted, memory_order_relaxed))
        census->flags |= CENSUS_INTERRUPTED;
    census->earliest = shard_next(shard);
    census->frontier = node->frontier;
    census->halt = ctx_halt(&shard->ctx);
    census->reached = controller->reached;
    census->not_due =
        node->plan->pace.is_anchored ? stamp_time_bits(stamp_past_time(node->pacer.present)) : 0;
    census->last_time = time_bits(node->last_time);
    census->rolled_back = controller->rollbacks.transitions;
    census->executed = shard->transitions + census->rolled_back;
}

void global_control_survey(struct node *node, struct census *census)
{
    struct controller *controller = node->controller;
    take_census(node, census);
    if (node->stage == STAGE_RUNNING && !node_is_broken(node)) {
        struct lookahead *lookahead = &controller->lookahead;
        lookahead_survey(lookahead, lookahead_first_act(lookahead, &controller->shard), census);
        if (node->type->survey)
            node->type->survey(controller, census);
    }
    gvt_contribute(&node->gvt, census);
}

static void send_to_scribe(struct node *node, struct message *list)
{
    while (list) {
        struct message *message = message_pop(&list);
        if (message->kind == MESSAGE_FAILURE)
            node->flags |= CENSUS_FAILED;
        if (message->kind == MESSAGE_OUTPUT && message->at != plan_end(node->plan))
            node->frontier = stamp_max(node->frontier, stamp_after(message->at));
        if (node->id == 0)
            message_push(&node->scribe.arrived, message);
        else
            courier_pack(&node->controller->courier, 0, message);
    }
    courier_flush(&node->controller->courier);
}

static void publish(struct node *node, stamp bound)
{
    if (node->id == 0 && !node_is_broken(node) && !scribe_publish(&node->scribe, bound))
        node_break(node);
}

/* Whatever is sent now is counted in the round after next. */
static void start_closing(struct node *node)
{
    node->stage = STAGE_CLOSING;
    node->last_round = node->gvt.round + 2;
}

/* A pause takes a second round, since a node may have run further after it told the first how far it was. */
static void judge_ending(struct node *node, const struct census *total, stamp gvt)
{
    bool was_pausing = node->is_pausing || node->type->runs_alone;
    node->is_pausing |= total->flags & CENSUS_INTERRUPTED && gvt > node->last_cut;
    if (total->halt != STAMP_NEVER && total->halt <= gvt)
        node->ending = ENDING_HALTED;
    else if (gvt >= plan_end(node->plan))
        node->ending = ENDING_REACHED;
    else if (was_pausing && node->is_pausing && gvt >= total->reached)
        node->ending = ENDING_INTERRUPTED;
    else
        return;
    node->stage = STAGE_ENDING;
    node->next_time = node->ending == ENDING_HALTED ? DOHS_NEVER : stamp_time(total->earliest);
}

static void mark_end(struct node *node, stamp gvt)
{
    stamp end = gvt;
    if (gvt == STAMP_NEVER)
        end = stamp_after(shard_last(&node->controller->shard));
    if (node->ending == ENDING_INTERRUPTED)
        node->last_cut = gvt;
    if (node->ending == ENDING_INTERRUPTED && stamp_opens_instant(gvt))
        end = stamp_before(stamp_time(gvt)); /* nothing has happened at that time yet */
    node->last_time = stamp_time(end);
    node->frontier = stamp_max(node->frontier, end);
}

/* A failure may lie before what was granted as certain. Undoing would then send anti-messages for events that
 * a node cannot undo, perhaps before it hears of the end. After a failure nothing looks at the state. */
static bool can_undo_past_end(const struct node *node, stamp gvt)
{
    return node->ending == ENDING_INTERRUPTED || (node->ending == ENDING_HALTED && node->eit.stop <= gvt);
}

/* The stage changes first: the rest may run out of memory, and the node must still keep step. */
static void commit(struct node *node, const struct census *total, stamp before)
{
    struct controller *controller = node->controller;
    stamp gvt = node->gvt.value;
    judge_ending(node, total, gvt);
    if (node->plan->pace.is_anchored)
        pacer_conclude(&node->pacer, &node->plan->pace, total, gvt,
                       node->id == 0 ? node->plan->lateness : NULL);
    bool has_ended = node->stage == STAGE_ENDING;
    if (node_is_broken(node) || (gvt == before && !has_ended))
        return;
    node->progress = (dohs_progress){.time = stamp_time(gvt),
                                     .executed = total->executed,
                                     .rolled_back = total->rolled_back,
                                     .missed_deadlines = node->id == 0 ? node->plan->lateness->missed : 0};
    if (has_ended && node->type->halt && can_undo_past_end(node, gvt))
        node->type->halt(controller, gvt);
    if (node->type->commit)
        node->type->commit(controller, gvt);
    /* The root's outputs bear the stamp of their arrival, and no transition there can add or cancel one. */
    bool shows_outputs = node->plan->with_outputs && node->ending == ENDING_REACHED && has_ended;
    send_to_scribe(node, ctx_commit_effects(&controller->shard.ctx, shows_outputs ? stamp_after(gvt) : gvt));
    if (has_ended)
        mark_end(node, gvt);
}

static void close_slice(struct node *node, const struct census *total)
{
    struct shard *shard = &node->controller->shard;
    start_closing(node);
    node->frontier = total->frontier;
    node->scribe.end_time = time_from_bits(total->last_time);
    if (node_is_broken(node) || total->flags & CENSUS_FAILED)
        return;
    if (node->plan->finishes && node->ending != ENDING_INTERRUPTED) {
        shard_finish(shard, node->scribe.end_time);
        send_to_scribe(node, ctx_commit_effects(&shard->ctx, STAMP_ALL));
    }
    struct message *list = outcome_of_node(node->controller, node->next_time);
    account_of_node(node->controller, node->blocked, &list);
    send_to_scribe(node, list);
}

void global_control_conclude(struct node *node, const struct census *total)
{
    stamp before = node->gvt.value;
    bool is_valid = gvt_conclude(&node->gvt, total, pacer_bound(total, plan_end(node->plan)));
    if (total->flags & CENSUS_BROKEN && !node->is_abandoned) {
        node->is_abandoned = true;
        start_closing(node);
        node_break(node);
    } else if (node->stage == STAGE_RUNNING && is_valid) {
        commit(node, total, before);
        grant_renew(node, total);
        publish(node, node->gvt.delivered);
    } else if (node->stage == STAGE_ENDING) {
        close_slice(node, total);
    } else if (node->stage == STAGE_CLOSING && is_valid && node->gvt.round >= node->last_round) {
        node->stage = STAGE_DONE;
        publish(node, STAMP_ALL);
    }
}

void global_control_salvage(struct node *node)
{
    dohs_ctx *ctx = &node->controller->shard.ctx;
    send_to_scribe(node, ctx_commit_effects(ctx, ctx->now));
    publish(node, STAMP_ALL);
}

void global_control_alone(struct node *node)
{
    struct census census;
    stamp before = node->gvt.value;
    take_census(node, &census);
    if (node_is_broken(node) || node->stage == STAGE_CLOSING) {
        node->stage = STAGE_DONE;
    } else if (node->stage == STAGE_RUNNING) {
        gvt_conclude(&node->gvt, &census, pacer_bound(&census, plan_end(node->plan)));
        commit(node, &census, before);
    } else {
        close_slice(node, &census);
    }
    publish(node, STAMP_ALL);
}
