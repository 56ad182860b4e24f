/* What stands behind a dohs_sim. */
#ifndef DOHS_KERNEL_SIM_H
#define DOHS_KERNEL_SIM_H

#include "kernel/outcome.h"
#include "kernel/plan.h"
#include "kernel/team.h"
#include "net/link.h"

enum { MAX_THREADS = 4096 };

enum sim_state { SIM_EMPTY, SIM_LOADED, SIM_PAUSED, SIM_RUNNING, SIM_FINISHED, SIM_FAILED };

struct dohs_sim {
    enum sim_state state;
    struct link *link; /* NULL on a single rank */
    void *library;
    struct model model;

    struct plan plan; /* what is set so far; a run completes it */
    uint32_t threads; /* or DOHS_ALL_CORES */
    uint64_t memory;  /* 0 for the default */
    bool checks;
    char *partition, *partition_output, *load_input, *load_output;

    struct team team;
    atomic_bool is_interrupted;
    struct lookout lookout;
    uint64_t injections; /* the serial of the host's next message */
    void *note;          /* of the checkpoint resumed from */
    size_t note_size;
    double wall_seconds;
    struct recorder recorder;
    struct lateness lateness;
    struct outcome outcome;
    struct error error;
};

/* Every public call starts with this. It clears the error, and refuses if the call comes after latest. */
bool sim_enter(dohs_sim *sim, enum sim_state latest);
/* Collective: gives all ranks the error of the first that has one. Returns whether none has. */
bool sim_agree(dohs_sim *sim);
/* Collective: sets the error, which says that this rank has what, if its hash is not rank 0's. */
bool sim_matches_rank_0(dohs_sim *sim, uint64_t hash, const char *what);
/* Collective: makes sure that the nodes exist and init has run. */
bool sim_start(dohs_sim *sim);
/* Collective: a slice in which nothing runs, which brings the report and statistics up to date. */
bool sim_take_stock(dohs_sim *sim);
/* On every rank, once they have agreed on an error that the simulation cannot go on from. */
void sim_fail(dohs_sim *sim);
/* Runs work on this rank's nodes between slices. If their pools run out, the error says so. */
void sim_guard(dohs_sim *sim, void (*work)(dohs_sim *sim, void *argument), void *argument);

#endif
