/* This rank's share of the cores. Runs that have several nodes pin them, each knowing nothing of the others,
 * so each is first confined to cores of its own. */
#ifndef DOHS_CLI_STUDY_CORES_H
#define DOHS_CLI_STUDY_CORES_H

#include "cli/ranks.h"

struct cores {
    uint32_t threads;            /* the same on every rank */
    struct placement *placement; /* NULL for one node */
};

/* Collective. cores_free is due whether or not it succeeds. */
bool cores_share(struct cores *cores, unsigned threads, const struct ranks *ranks, struct error *error);
void cores_free(struct cores *cores);

/* Keeps the calling thread, and those that it starts, to the cores of these nodes, if each has one. */
void cores_confine(const struct cores *cores, uint32_t first, uint32_t count);

#endif
