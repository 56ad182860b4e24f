/* A study's checkpoint: a file to which rank 0 adds a line for each run that succeeds. See
 * docs/checkpoint-format.md. */
#ifndef DOHS_CLI_STUDY_JOURNAL_H
#define DOHS_CLI_STUDY_JOURNAL_H

#include "cli/study/ledger.h"

/* All zeroes is one that keeps nothing. */
struct journal {
    const char *folder;
    int descriptor;
    int failure;       /* an errno value; nothing is added after one */
    uint64_t unsynced; /* since when a line has waited to become durable, or 0 */
};

/* Gives the ledger the runs in the folders of --checkpoint and --resume, and opens the first for more. */
bool journal_open(struct journal *journal, struct ledger *ledger, const char *model_file,
                  struct error *error);

void journal_add(struct journal *journal, const char *record, size_t size);
/* Call often. It syncs about once a second, so that short runs do not wait for the disk. */
void journal_tend(struct journal *journal);
/* Reports any failure since the opening. */
void journal_close(struct journal *journal, struct error *error);

#endif
