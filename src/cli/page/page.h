/* --html: results as one page that needs no other file. Rank 0 writes it. */
#ifndef DOHS_CLI_PAGE_PAGE_H
#define DOHS_CLI_PAGE_PAGE_H

#include "cli/options.h"
#include "cli/page/timeline.h"
#include "cli/study/results.h"

bool page_is_built_in(void);
bool page_write_run(const struct options *options, const dohs_sim *sim, const struct timeline *timeline,
                    bool has_finished, struct error *error);
bool page_write_study(const struct options *options, const struct study_results *study, struct error *error);

#endif
