/* A system that refuses calls on cue. The linker sends the kernel's calls here: see tests/refusals.am. */
#ifndef DOHS_TESTS_REFUSALS_SYSTEM_H
#define DOHS_TESTS_REFUSALS_SYSTEM_H

#include <stdbool.h>

enum resource { NOTHING, MEMORY, FILES, THREADS };

struct refusal {
    enum resource resource;
    long call;  /* how many calls for it succeed first */
    bool lasts; /* the later ones fail too */
};

#define NO_REFUSAL ((struct refusal){.resource = NOTHING})

/* These two are for when no simulation is running. The second returns the call that failed first, or NULL. */
void system_refuse(struct refusal refusal);
const char *system_relent(void);

#endif
