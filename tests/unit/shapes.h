/* Models of several shapes, and scratch files, for the tests of partitioning. */
#ifndef DOHS_TESTS_SHAPES_H
#define DOHS_TESTS_SHAPES_H

#include "kernel/partition.h"

/* What size means is given with each. */
void shape_tree(dohs_component *root);    /* levels of a 4-ary tree, with a village and a hospital at each */
void shape_array(dohs_component *root);   /* members of "process", coupled all to all */
void shape_mesh(dohs_component *root);    /* the side of a grid in shuffled order; a power of two */
void shape_cliques(dohs_component *root); /* members of two interleaved groups, each on a shared bus */
void shape_pairs(dohs_component *root);  /* members of each of a, b, c and d, where a feeds c and b feeds d */
void shape_chain(dohs_component *root);  /* depth, with an atomic model at each level */
void shape_random(dohs_component *root); /* the seed of a tree with awkward names */

struct subject {
    struct model model;
    uint32_t *node_of;
    struct error error;
    char path[64]; /* a scratch file */
};

struct subject *subject_create(void (*shape)(dohs_component *root), unsigned size);
void subject_destroy(struct subject *subject);

/* load may be NULL. */
bool subject_partition(struct subject *subject, const char *method, const char *load, uint32_t ranks,
                       uint32_t threads);
/* Fills the scratch file, and returns its path. */
const char *subject_put(struct subject *subject, const char *text);
/* Whether the scratch file holds this, apart from its comment lines. */
bool subject_holds(const struct subject *subject, const char *text);
/* Whether the nodes of the atomic models are these digits. */
bool subject_is(const struct subject *subject, const char *digits);
/* Whether the last call failed as bad usage, with this in its message. */
bool subject_refused(const struct subject *subject, const char *text);

uint32_t shape_draw(uint64_t *state, uint32_t bound);

#endif
