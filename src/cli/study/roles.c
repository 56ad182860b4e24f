#include "cli/study/roles.h"

#include "cli/input/tap.h"

#include <string.h>

static const char DESCRIBES_ONE_RUN[] = "it describes one run; make one without --replications and --sweep";

static const struct role_row {
    const char *name;
    enum role role;
    const char *refusal;
} ROLES[] = {
    {"check", ROLE_GUARD, NULL},
    {"max-steps", ROLE_GUARD, NULL},
    {"controller", ROLE_LAYOUT, NULL},
    {"partition", ROLE_LAYOUT, NULL},
    {"load", ROLE_LAYOUT, NULL},
    {"memory", ROLE_LAYOUT, NULL},
    {"stall-seconds", ROLE_LAYOUT, NULL},
    {"seed", ROLE_PLAN, NULL},
    {"replications", ROLE_PLAN, NULL},
    {"sweep", ROLE_PLAN, NULL},
    {"params", ROLE_JOB, NULL}, /* its lines have become assignments */
    {"threads", ROLE_JOB, NULL},
    {"checkpoint", ROLE_JOB, NULL},
    {"checkpoint-every", ROLE_JOB, NULL},
    {"wall-limit", ROLE_JOB, NULL},
    {"resume", ROLE_JOB, NULL},
    {"continue", ROLE_JOB, NULL},
    {"log", ROLE_JOB, NULL},
    {"report", ROLE_JOB, NULL},
    {"csv", ROLE_JOB, NULL},
    {"csv-runs", ROLE_JOB, NULL},
    {"html", ROLE_JOB, NULL},
    {"graph", ROLE_JOB, DESCRIBES_ONE_RUN},
    {"save-load", ROLE_JOB, DESCRIBES_ONE_RUN},
    {"save-partition", ROLE_JOB, DESCRIBES_ONE_RUN},
    {"realtime", ROLE_JOB, DESCRIBES_ONE_RUN},
    {"deadline", ROLE_JOB, NULL},
    {"record", ROLE_JOB, DESCRIBES_ONE_RUN},
    {"timing", ROLE_JOB, DESCRIBES_ONE_RUN},
};

static struct role_row find_role(const char *name)
{
    for (size_t i = 0; i < sizeof ROLES / sizeof *ROLES; i++)
        if (strcmp(ROLES[i].name, name) == 0)
            return ROLES[i];
    return (struct role_row){name, ROLE_INPUT, NULL};
}

enum role option_role(const char *name)
{
    return find_role(name).role;
}

bool check_study_options(const struct options *options, struct error *error)
{
    for (size_t i = 0; i < options->given_count; i++) {
        struct role_row row = find_role(options->given[i].name);
        if (strcmp(row.name, "trace") == 0 && !options->log)
            row.refusal = "the runs' lines are kept only with --log FILE";
        if (strcmp(row.name, "input") == 0 && (strcmp(options->input, "-") == 0 || tap_suits(options->input)))
            row.refusal = "each run reads it anew, so it needs a file, such as one from --record";
        if (row.refusal)
            return error_set(error, DOHS_USAGE, "--%s does not go with a study: %s", row.name, row.refusal);
    }
    const char *partition = options->partition;
    return !partition || strcmp(partition, "auto") == 0 || strcmp(partition, "scatter") == 0 ||
           error_set(error, DOHS_USAGE,
                     "--partition '%s' does not go with a study: a file fixes a run's nodes, which the study "
                     "chooses; use auto, scatter or --load",
                     partition);
}
