/* --report: a run that succeeded, as JSON. */
#ifndef DOHS_CLI_REPORT_H
#define DOHS_CLI_REPORT_H

#include "cli/options.h"

#include <jansson.h>

bool report_write(const struct options *options, const dohs_sim *sim, bool has_finished, struct error *error);

/* Takes over the report, which is NULL without memory. */
bool report_save(json_t *report, const char *path, struct error *error);

json_t *parameters_value(const dohs_sim *sim);

#endif
