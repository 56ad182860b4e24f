#include "protocols.h"

#include "world.h"

#include <stdio.h>
#include <string.h>

/* The first runs alone. */
static const char *any_controller(bool is_alone)
{
    size_t count = 0;
    while (dohs_controller_name(count))
        count++;
    return dohs_controller_name(!is_alone + world_below(count - !is_alone));
}

void protocols_draw(dohs_sim *sim, unsigned nodes)
{
    char names[256] = "time-warp";
    uint64_t choice = world_below(5), count = choice == 0 ? 0 : choice < 3 ? 1 : 1 + world_below(nodes);
    for (size_t i = 0, used = 0; i < count; i++)
        used += (size_t)snprintf(names + used, sizeof names - used, "%s%s", i ? "," : "",
                                 any_controller(nodes == 1));
    if (dohs_sim_set_controllers(sim, names) != DOHS_OK)
        world.problem = "the controllers were refused";
}

static bool is_one_of(const dohs_node_report *node, const char *names)
{
    return strstr(names, node->controller) != NULL;
}

static void review_node(const dohs_node_report *node, struct coverage *coverage)
{
    bool is_warp = is_one_of(node, "time-warp"), is_risk_free = is_one_of(node, "risk-free breathing");
    if (!is_warp && !is_risk_free && (node->saved || node->rollbacks || node->rolled_back))
        world.problem = "a cautious node saved state or rolled back";
    if (!is_warp && node->remote_anti_messages)
        world.problem = "an anti-message left a node that takes no risk";
    if (!is_one_of(node, "null-message frames") && (node->null_messages || node->null_requests))
        world.problem = "a null message came from another protocol";
    coverage->null_messages += node->null_messages;
    coverage->risk_free_rollbacks += is_risk_free ? node->rollbacks : 0;
    coverage->unsaved += is_warp && node->transitions > node->saved ? node->transitions - node->saved : 0;
}

void protocols_review(const dohs_sim *sim, struct coverage *coverage)
{
    const dohs_report *report = dohs_sim_report(sim);
    coverage->rolled_back += report ? report->rolled_back : 0;
    coverage->anti_messages += report ? report->anti_messages : 0;
    uint64_t requests = 0, answers = 0;
    const dohs_node_report *node;
    for (size_t i = 0; (node = dohs_sim_node(sim, i)); i++) {
        review_node(node, coverage);
        requests += node->null_requests;
        answers += is_one_of(node, "null-message") ? node->null_messages : 0;
    }
    if (answers > requests)
        world.problem = "a null message was sent unasked";
}
