/* What rank 0 does with each record: stores it, enters it, and tells the user how the study is going. */
#ifndef DOHS_CLI_STUDY_BOOKS_H
#define DOHS_CLI_STUDY_BOOKS_H

#include "cli/study/journal.h"
#include "cli/study/plan.h"

/* All zeroes at first. */
struct books {
    struct job *job;
    struct ledger ledger;
    struct journal journal;
    size_t told; /* failures */
    uint64_t opened;
};

/* Builds the model once, so that a mistake in the parameters is found before any run, and resumes.
 * books_close is due whether or not this succeeds. */
bool books_open(struct books *books, const struct study_plan *plan);
void books_close(struct books *books);

/* A run that was cut short is not entered, and stops the study. */
void books_accept(struct books *books, uint64_t run, const char *record);
void books_tend(struct books *books); /* call often */

/* Writes the results, and sets the job's outcome. */
void books_conclude(struct books *books, const struct study_plan *plan);

#endif
