/* All that decides a run's results, apart from its point and its replication. A checkpoint serves only a
 * study with the same identity, which may thus add replications, and values to its sweeps. */
#ifndef DOHS_CLI_STUDY_IDENTITY_H
#define DOHS_CLI_STUDY_IDENTITY_H

#include "cli/options.h"
#include "cli/study/results.h"

#include <jansson.h>

/* An object of strings; NULL without memory. */
json_t *identity_of(const struct options *options, const struct study_results *results);

bool identity_check(json_t *stored, json_t *wanted, const char *folder, struct error *error);

/* A hash for the model's file, under "", and for each file that a parameter or an option names. */
json_t *identity_files(const struct options *options, const struct study_results *results,
                       const char *model_file);
/* A key that both have, with different hashes; NULL if there is none. */
const char *identity_changed_file(const json_t *stored, json_t *present);

#endif
