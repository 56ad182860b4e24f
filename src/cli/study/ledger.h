/* Rank 0's account of a study. Records come in any order, and are entered in the order of the runs. */
#ifndef DOHS_CLI_STUDY_LEDGER_H
#define DOHS_CLI_STUDY_LEDGER_H

#include "base/draft.h"
#include "cli/study/columns.h"

/* Must not move while it is open. */
struct ledger {
    const struct options *options;
    const struct grid *grid;
    struct error *error; /* set when memory runs out, after which nothing is entered */
    struct pool pool;
    struct columns columns;
    struct study_results results;
    size_t failure_capacity;
    json_t **waiting; /* by run */
    uint64_t entered; /* the first run that is not */
    uint64_t received;
    struct draft log;
    bool has_log;
    int log_failure; /* an errno value */
};

/* ledger_close is due whether or not this succeeds. */
bool ledger_open(struct ledger *ledger, const struct options *options, const struct grid *grid,
                 struct error *error);
void ledger_close(struct ledger *ledger);

/* From now on each record's lines go to the file of --log, which appears once the study has finished. */
bool ledger_open_log(struct ledger *ledger);
/* Takes the model's name and its parameters, from the record of a build. */
bool ledger_describe(struct ledger *ledger, json_t *description);

bool ledger_has(const struct ledger *ledger, uint64_t run);
void ledger_add(struct ledger *ledger, uint64_t run, json_t *record); /* takes the record over */

/* Completes the results from the runs that there are. False if they are lost for lack of memory. */
bool ledger_conclude(struct ledger *ledger);
void ledger_end_log(struct ledger *ledger, struct error *error);

#endif
