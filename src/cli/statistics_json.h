/* The statistics as JSON. */
#ifndef DOHS_CLI_STATISTICS_JSON_H
#define DOHS_CLI_STATISTICS_JSON_H

#include <dohs/sim.h>
#include <jansson.h>

/* An object from each name to its figures. NULL without memory. */
json_t *statistics_json(const dohs_sim *sim);

#endif
