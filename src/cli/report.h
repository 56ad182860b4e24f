/* --report: a run that succeeded, as JSON. */
#ifndef DOHS_CLI_REPORT_H
#define DOHS_CLI_REPORT_H

#include "cli/options.h"

bool report_write(const struct options *options, const dohs_sim *sim, bool has_finished, struct error *error);

#endif
