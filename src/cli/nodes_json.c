#include "cli/nodes_json.h"

#include "cli/json_values.h"

json_t *nodes_json(const dohs_sim *sim)
{
    json_t *array = json_array();
    const dohs_node_report *node;
    for (size_t i = 0; (node = dohs_sim_node(sim, i)); i++) {
        const struct member members[] = {
            {"controller", text_value(node->controller)},
            {"atomics", whole_value(node->atomics)},
            {"transitions", whole_value(node->transitions)},
            {"saved", whole_value(node->saved)},
            {"rolled_back", whole_value(node->rolled_back)},
            {"rollbacks", whole_value(node->rollbacks)},
            {"remote_anti_messages", whole_value(node->remote_anti_messages)},
            {"remote_messages", whole_value(node->remote_messages)},
            {"null_messages", whole_value(node->null_messages)},
            {"null_requests", whole_value(node->null_requests)},
            {"blocked_seconds", real_value(node->blocked_seconds)},
            {NULL, NULL},
        };
        array = appended(array, object_of(members));
    }
    return array;
}

json_t *culprits_json(const dohs_sim *sim)
{
    json_t *array = json_array();
    const dohs_culprit *culprit;
    for (size_t i = 0; (culprit = dohs_sim_culprit(sim, i)); i++) {
        const struct member members[] = {
            {"path", text_value(culprit->path)},
            {"rollbacks", whole_value(culprit->rollbacks)},
            {NULL, NULL},
        };
        array = appended(array, object_of(members));
    }
    return array;
}
