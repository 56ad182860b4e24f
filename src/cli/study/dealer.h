/* Deals a study's runs out over the ranks, to each as it has room. */
#ifndef DOHS_CLI_STUDY_DEALER_H
#define DOHS_CLI_STUDY_DEALER_H

#include "cli/study/books.h"

/* Collective; only rank 0's books are open. Returns when every run has been tried, or the study is stopped.
 */
void deal_runs(const struct study_plan *plan, struct books *books);

#endif
