#include "kernel/account.h"

#include "kernel/sim.h"

static void tell(struct controller *controller, struct message **list, struct message *header,
                 const void *data)
{
    header->at = stamp_after(STAMP_FINISH);
    message_push(list, message_create(&controller->shard.ctx.pool, header, data));
}

void account_of_node(struct controller *controller, uint64_t blocked_nanoseconds, struct message **list)
{
    const struct rollbacks *rollbacks = &controller->rollbacks;
    dohs_node_report report = {.atomics = controller->shard.count,
                               .transitions = controller->shard.transitions - controller->shard.inherited,
                               .saved = controller->saved,
                               .rolled_back = rollbacks->transitions,
                               .rollbacks = rollbacks->count,
                               .remote_anti_messages = rollbacks->remote_anti_messages,
                               .remote_messages = controller->courier.messages,
                               .null_messages = controller->null_messages,
                               .null_requests = controller->null_requests,
                               .blocked_seconds = 1e-9 * (double)blocked_nanoseconds};
    tell(controller, list,
         &(struct message){
             .receiver = controller->courier.node, .size = sizeof report, .kind = MESSAGE_ACCOUNT},
         &report);
    for (const struct blame *blame = rollbacks->blame; blame < rollbacks->blame + BLAME_SLOTS; blame++)
        if (blame->rollbacks && blame->sender != HOST)
            tell(controller, list,
                 &(struct message){.sender = blame->sender, .size = sizeof *blame, .kind = MESSAGE_BLAME},
                 blame);
}

static void rank_running_sum(struct accounts *accounts, const struct model *model)
{
    struct culprit *culprits = accounts->culprits;
    size_t place = MOST_CULPRITS;
    while (place > 0 && culprits[place - 1].shown.rollbacks < accounts->running.rollbacks)
        place--;
    if (place < MOST_CULPRITS) {
        memmove(&culprits[place + 1], &culprits[place], (MOST_CULPRITS - 1 - place) * sizeof *culprits);
        culprits[place].shown.rollbacks = accounts->running.rollbacks;
        model_path_of(model, accounts->running.sender, culprits[place].path, CULPRIT_PATH_SIZE);
    }
    accounts->running.rollbacks = 0;
}

void accounts_add(struct accounts *accounts, struct pool *pool, const struct model *model, uint32_t nodes,
                  const struct message *message)
{
    if (message->kind == MESSAGE_ACCOUNT) {
        if (!accounts->nodes)
            accounts->nodes = pool_take_zeroed(pool, nodes * sizeof *accounts->nodes);
        memcpy(&accounts->nodes[message->receiver], message->data, sizeof *accounts->nodes);
        return;
    }
    if (message->sender != accounts->running.sender)
        rank_running_sum(accounts, model);
    accounts->running.sender = message->sender;
    accounts->running.rollbacks += ((const struct blame *)(const void *)message->data)->rollbacks;
}

bool accounts_share(dohs_sim *sim)
{
    struct accounts *accounts = &sim->outcome.accounts;
    uint32_t nodes = sim->plan.ranks * sim->plan.threads;
    size_t size = nodes * sizeof *accounts->nodes;
    rank_running_sum(accounts, &sim->model);
    if (!accounts->nodes && !(accounts->nodes = pool_try_zeroed(&sim->outcome.pool, size)))
        error_no_memory(&sim->error);
    if (!sim_agree(sim) || !accounts->nodes)
        return false;
    if (sim->link) {
        sim->link->broadcast(sim->link, 0, accounts->nodes, size);
        sim->link->broadcast(sim->link, 0, accounts->culprits, sizeof accounts->culprits);
    }
    for (uint32_t node = 0; node < nodes; node++)
        accounts->nodes[node].controller = plan_controller(&sim->plan, node)->name;
    for (struct culprit *culprit = accounts->culprits; culprit < accounts->culprits + MOST_CULPRITS;
         culprit++)
        culprit->shown.path = culprit->path;
    return true;
}

const dohs_node_report *dohs_sim_node(const dohs_sim *sim, size_t node)
{
    bool exists = dohs_sim_report(sim) && node < (size_t)sim->plan.ranks * sim->plan.threads;
    return exists ? &sim->outcome.accounts.nodes[node] : NULL;
}

const dohs_culprit *dohs_sim_culprit(const dohs_sim *sim, size_t index)
{
    const struct culprit *culprits = sim->outcome.accounts.culprits;
    bool exists = dohs_sim_report(sim) && index < MOST_CULPRITS && culprits[index].shown.rollbacks;
    return exists ? &culprits[index].shown : NULL;
}
