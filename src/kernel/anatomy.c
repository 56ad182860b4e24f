/* A built model's structure and partition, as a host sees them. */
#include "devs/builder.h"
#include "kernel/sim.h"

const dohs_component *dohs_sim_root(const dohs_sim *sim)
{
    return sim->state == SIM_EMPTY || sim->state == SIM_FAILED ? NULL : sim->model.root;
}

const dohs_component *dohs_component_parent(const dohs_component *component)
{
    return component->parent;
}

const dohs_component *dohs_component_first_child(const dohs_component *component)
{
    return component->first_child;
}

const dohs_component *dohs_component_next_sibling(const dohs_component *component)
{
    return component->next_sibling;
}

const char *dohs_component_name(const dohs_component *component)
{
    return component->name;
}

const dohs_atomic *dohs_component_type(const dohs_component *component)
{
    return component->declared;
}

bool dohs_component_is_array(const dohs_component *component)
{
    return component->is_array;
}

size_t dohs_component_atomics(const dohs_component *component)
{
    return component->count;
}

size_t dohs_component_priority(const dohs_component *component)
{
    return component->first;
}

int dohs_component_visit_couplings(const dohs_component *from, dohs_coupling_callback *callback, void *user)
{
    uint32_t outputs = from->outputs->count, junctions = outputs + (from->type ? 0 : from->inputs->count);
    for (uint32_t i = 0; i < junctions; i++) {
        const char *port = i < outputs ? from->outputs->name_of[i] : from->inputs->name_of[i - outputs];
        for (const struct coupling *coupling = from->junctions[i].couplings; coupling;
             coupling = coupling->next) {
            const struct ports *ports = coupling->is_output ? coupling->to->outputs : coupling->to->inputs;
            int result = callback(user, from, port, coupling->to, ports->name_of[coupling->port]);
            if (result != 0)
                return result;
        }
    }
    return 0;
}

const uint32_t *dohs_sim_partition(const dohs_sim *sim)
{
    return dohs_sim_report(sim) ? sim->team.node_of : NULL;
}
