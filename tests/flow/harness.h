/* Runs a network in this process, through the public headers alone. */
#ifndef DOHS_TESTS_FLOW_HARNESS_H
#define DOHS_TESTS_FLOW_HARNESS_H

#include "../unit/unit.h"

#include <dohs/flow.h>
#include <dohs/sim.h>

/* What a test's network is described on. */
struct bench {
    dohs_component *root;
    dohs_flow *flow;
    const void *user;
};

struct run {
    void (*describe)(const struct bench *bench);
    const void *user;
    dohs_flow_options options;
    double until;           /* 0 for none */
    const char *controller; /* on three threads, scattered; NULL for one thread */
    bool checks;
};

struct outcome {
    dohs_sim *sim;
    dohs_status status;
    char *log; /* lines of "TIME PATH TEXT" */
};

struct outcome run_network(struct run run);
void outcome_free(struct outcome *outcome);
double statistic(const struct outcome *outcome, const char *name); /* a counter's total, else the mean */

/* Each passes or fails the present test. */
void expect_log(struct run run, const char *log);
void expect_failure(struct run run, dohs_status status, const char *reason);

/* Short ways to describe a network. Every exit logs the type of what it takes. */
dohs_flow_part *source(const struct bench *bench, const char *name, double start, uint32_t batch,
                       uint32_t type);
dohs_flow_part *queue(const struct bench *bench, const char *name, uint32_t capacity);
dohs_flow_part *station(const struct bench *bench, const char *name, double time);
dohs_flow_part *sink(const struct bench *bench, const char *name);
/* Each returns to. */
dohs_flow_part *then(const struct bench *bench, dohs_flow_part *from, dohs_flow_part *to);
dohs_flow_part *ranked(const struct bench *bench, dohs_flow_part *from, dohs_flow_part *to,
                       uint32_t priority);

#endif
