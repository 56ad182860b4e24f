/* What stands behind a dohs_sim. */
#ifndef DOHS_KERNEL_SIM_H
#define DOHS_KERNEL_SIM_H

#include "kernel/outcome.h"
#include "kernel/plan.h"
#include "net/link.h"

enum { MAX_THREADS = 4096 };

enum sim_state { SIM_EMPTY, SIM_LOADED, SIM_RUNNING, SIM_FINISHED, SIM_FAILED };

struct dohs_sim {
    enum sim_state state;
    struct link *link; /* NULL on a single rank */
    void *library;
    struct model model;

    struct plan plan; /* what is set so far; a run completes it */
    uint32_t threads; /* or DOHS_ALL_CORES */
    uint64_t memory;  /* 0 for the default */
    char *partition, *partition_output, *load_input, *load_output;

    struct outcome outcome;
    struct error error;
};

/* Every public call starts with this. It clears the error, and refuses if the call comes after latest. */
bool sim_enter(dohs_sim *sim, enum sim_state latest);
/* Collective: gives all ranks the error of the first that has one. Returns whether none has. */
bool sim_agree(dohs_sim *sim);

#endif
