/* What one run leaves, as JSON. It travels between processes and is stored in the checkpoint, so
 * docs/checkpoint-format.md describes it. Each function that builds one gives NULL without memory. */
#ifndef DOHS_CLI_STUDY_RECORD_H
#define DOHS_CLI_STUDY_RECORD_H

#include "base/error.h"
#include "cli/study/grid.h"

#include <jansson.h>

json_t *record_of_success(const dohs_sim *sim, const struct grid *grid, uint64_t run);
json_t *record_of_failure(const struct error *error);
json_t *record_of_stop(int cause);
json_t *record_with_log(json_t *record, const char *lines);
char *record_log(const json_t *record); /* in a block to free */

dohs_status record_status(const json_t *record);
int record_stop_cause(const json_t *record); /* STOP_NONE if the run was not cut short */

/* The run that a stored record belongs to in this grid, if any. */
bool record_find_run(const json_t *record, const struct grid *grid, uint64_t *run);

/* These forgive what is missing, with "", 0 and NaN. */
const char *record_text(const json_t *object, const char *key);
uint64_t record_whole(const json_t *object, const char *key);
double record_real(const json_t *value);

/* Takes over the record, and gives its text in a block to free. */
char *record_spell(json_t *record);

#endif
