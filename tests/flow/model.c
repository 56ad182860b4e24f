/* Several random networks side by side, as a model for dohs-run to put on ranks. */
#include "plan.h"

enum { NETWORKS = 8 };

static void build(dohs_component *root)
{
    int64_t first = dohs_param_int(root, "first", 1, "seed of the first network");
    for (int i = 0; i < NETWORKS; i++) {
        struct plan plan = plan_of((uint64_t)(first + i));
        plan.is_traced = i % 2;
        dohs_component *site = dohs_add_coupled(root, NULL, NULL, "site%d", i);
        struct bench bench = {site, dohs_flow_begin(site, &(dohs_flow_options){.summary = true}), &plan};
        plan_describe(&bench);
        dohs_flow_end(bench.flow);
    }
}

DOHS_MODEL("networks", build);
