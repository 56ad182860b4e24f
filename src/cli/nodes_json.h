/* The parts of the report that tell how each node fared. Each is NULL without memory. */
#ifndef DOHS_CLI_NODES_JSON_H
#define DOHS_CLI_NODES_JSON_H

#include <dohs/sim.h>
#include <jansson.h>

json_t *nodes_json(const dohs_sim *sim);
json_t *culprits_json(const dohs_sim *sim);

#endif
