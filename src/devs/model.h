/* A built model: the tree of components and their flat routes. Read-only once built, and the same on every
 * rank. An atomic model's id is its priority, so each component holds one run of ids. */
#ifndef DOHS_DEVS_MODEL_H
#define DOHS_DEVS_MODEL_H

#include "base/error.h"
#include "base/pool.h"
#include "base/table.h"
#include "devs/recording.h"

#define MAX_ATOMICS (UINT32_C(1) << 30)
#define HOST UINT32_MAX /* as a sender or receiver, it comes after every atomic model */
#define MAX_STATE_SIZE (UINT32_C(1) << 30)
enum { MAX_PORTS = 65535, MAX_NAME_SIZE = 255, MAX_DEPTH = 100000 };

/* The members of one leaf, reached on one input port. */
struct span {
    uint32_t first, count;
    uint32_t before; /* receivers in the spans to other leaves before this one */
    uint32_t ways;   /* adjacent spans to this same leaf, this one included */
    uint16_t port;
};

/* All the receivers of an output port, by priority and then port. Many ports may share one route. */
struct route {
    uint32_t fanout, span_count;
    uint32_t exit_count; /* spans after those, each to an output port of the root; not in fanout */
    struct span spans[];
};

struct ports {
    const char *names;    /* separated by spaces */
    const char **name_of; /* by position */
    uint32_t count;
};

struct junction;

/* A leaf is an atomic model or an array of them. The fields that events read come first. */
struct dohs_component {
    const dohs_atomic *type; /* NULL for a coupled model */
    const void *config;
    const struct route **routes; /* of a leaf, for each output port; shared by an array's members */
    const double *least_delays;  /* likewise */
    uint32_t route_count;
    uint32_t first, count; /* the atomic models in it */
    uint32_t depth;        /* 0 for the root */
    bool is_array, is_foreign;
    const dohs_atomic *declared; /* the author's type, which the one above may wrap */
    const char *name;
    uint64_t path_hash;
    const struct ports *inputs, *outputs;
    struct junction *junctions; /* where couplings start: the outputs, then a coupled model's inputs */
    dohs_component *parent, *first_child, *last_child, *next_sibling, *previous_sibling;
    struct model *model;
    const struct traced_type *traced; /* of a leaf whose type a trace stands in for */
};

struct parameter;

struct model {
    const char *name;
    dohs_component *root;
    dohs_component **leaves; /* by priority, without the empty arrays */
    uint32_t leaf_count;
    uint32_t atomics;
    const struct route **input_routes; /* from the root's input ports */

    struct recording recording;

    struct pool pool;
    struct table names;
    struct parameter *parameters;
    struct foreign_leaf *foreign_leaves; /* whose engines end with the simulation */
    struct error *error;                 /* while building */
    size_t atomic_size;
};

void model_init(struct model *model);
void model_fini(struct model *model);
bool model_set_parameter(struct model *model, const char *name, const char *value, struct error *error);
const dohs_parameter *model_parameter(const struct model *model, size_t index);
bool model_build(struct model *model, const dohs_model *source, struct error *error);

/* A hash of the parameters and of all that can be seen of the structure. */
uint64_t model_fingerprint(const struct model *model);

/* The next component depth first, parents before children; NULL after the last. */
dohs_component *component_next(const dohs_component *component);
/* By name, without an index; NULL if there is none. */
const dohs_component *component_child(const dohs_component *parent, const char *name, size_t length);
/* A port's position; NULL if there is none. */
const uint32_t *component_port(const dohs_component *component, bool is_output, const char *name);
/* The id of the atomic model at a path. */
bool model_find_atomic(const struct model *model, const char *path, uint32_t *id);
const dohs_component *model_leaf_of(const struct model *model, uint32_t id);

/* Both return the whole path's length. If that is size or more, they write "..." and the path's end. */
size_t component_path(const dohs_component *component, char *text, size_t size);
size_t model_path_of(const struct model *model, uint32_t id, char *text, size_t size);

#endif
