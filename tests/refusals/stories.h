/* What a host does with a small simulation while the system refuses it something. */
#ifndef DOHS_TESTS_REFUSALS_STORIES_H
#define DOHS_TESTS_REFUSALS_STORIES_H

#include "../unit/shelf.h"
#include "system.h"

struct trial {
    enum resource resource;
    unsigned threads;
    bool is_watched; /* by --check, a trace and the meter of load */
    bool has_ranks;
    int victim; /* the rank that is refused */
    struct shelf shelf;
    struct refusal refusal;  /* on this rank */
    struct transcript found; /* the lines, then the statistics */
};

dohs_sim *trial_create(const struct trial *trial);
void trial_save(struct trial *trial); /* a checkpoint to resume from */

/* Each returns whether the simulation came to its end. */
typedef bool story(dohs_sim *sim, struct trial *trial);
story story_run, story_resume;
/* Only a save is refused, which must leave a checkpoint. After a failing disk, the simulation must go on. */
story story_save;

#endif
