/* What each option means to a study. */
#ifndef DOHS_CLI_STUDY_ROLES_H
#define DOHS_CLI_STUDY_ROLES_H

#include "cli/options.h"

enum role {
    ROLE_INPUT = 1,  /* decides a run's results; an option that is not listed has this role */
    ROLE_GUARD = 2,  /* can only make a run fail */
    ROLE_LAYOUT = 4, /* reaches each run, and changes no result */
    ROLE_PLAN = 8,   /* decides which runs there are */
    ROLE_JOB = 16,   /* concerns the job as a whole */
};

enum role option_role(const char *name);

/* Refuses the options that a study cannot honour. */
bool check_study_options(const struct options *options, struct error *error);

#endif
