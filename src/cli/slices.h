/* The run as a series of slices, with a checkpoint or a stop between them. Every call is collective. */
#ifndef DOHS_CLI_SLICES_H
#define DOHS_CLI_SLICES_H

#include "cli/job.h"

/* Checks the checkpoint's path, resumes, and opens the log. */
bool slices_prepare(struct job *job);

/* Sets has_finished, stopped_by or the error. A run whose last save fails still finishes, with that error. */
void slices_run(struct job *job);

/* After the results: a run whose reader did not take them has to be resumed, like one that stopped. */
void slices_conclude(struct job *job);

#endif
