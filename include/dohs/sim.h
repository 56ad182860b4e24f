/* What a host program runs a model with: create, configure, load, run, query, destroy.
 * The library never exits, prints or takes a signal. On several ranks (see <dohs/mpi.h>) every rank makes
 * the same calls, and loading and running give the same status and message on all of them. */
#ifndef DOHS_SIM_H
#define DOHS_SIM_H

#include <dohs/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dohs_sim dohs_sim;

typedef enum {
    DOHS_OK = 0,
    DOHS_FAILED = 1,      /* the model or the run failed */
    DOHS_USAGE = 2,       /* a bad argument or file, or a call out of turn */
    DOHS_INTERRUPTED = 3, /* paused by dohs_sim_interrupt; the simulation can go on, or be saved */
    DOHS_NOT_FOUND = 4    /* dohs_sim_resume found no completed save; the simulation can start afresh */
} dohs_status;

DOHS_API const char *dohs_version(void);

DOHS_API dohs_sim *dohs_sim_create(void); /* NULL without memory */
DOHS_API void dohs_sim_destroy(dohs_sim *sim);
DOHS_API const char *dohs_sim_error(const dohs_sim *sim); /* why the last call that failed did */

/* ---- Configure: parameters before loading, the rest before running. Text is copied. ---- */

#define DOHS_ALL_CORES 0U

DOHS_API dohs_status dohs_sim_set_param(dohs_sim *sim, const char *name, const char *value);
DOHS_API dohs_status dohs_sim_set_seed(dohs_sim *sim, uint64_t seed);
DOHS_API dohs_status dohs_sim_set_threads(dohs_sim *sim, unsigned threads);        /* or DOHS_ALL_CORES */
DOHS_API dohs_status dohs_sim_set_controllers(dohs_sim *sim, const char *names);   /* separated by commas */
DOHS_API dohs_status dohs_sim_set_partition(dohs_sim *sim, const char *partition); /* auto, scatter, a file */
DOHS_API dohs_status dohs_sim_set_memory(dohs_sim *sim, uint64_t bytes); /* for speculation, per rank */
DOHS_API dohs_status dohs_sim_set_max_steps(dohs_sim *sim, uint64_t steps);

/* Runs every function of the model, undoes it and runs it again. One that does not repeat fails the run. */
DOHS_API dohs_status dohs_sim_set_check(dohs_sim *sim, bool on);

/* Statistics leave out all that comes before this time. */
DOHS_API dohs_status dohs_sim_set_warmup(dohs_sim *sim, double time);
/* Gives each statistic a series, with a point per interval from the warm-up on; 0 for none. The interval
 * doubles whenever there would be more than DOHS_MAX_POINTS. */
DOHS_API dohs_status dohs_sim_set_sample(dohs_sim *sim, double interval);
#define DOHS_MAX_POINTS 10000
/* These take patterns of paths, as in a partition file, separated by commas; NULL for none. The first gives
 * each statistic a part per component that matches. The second logs their transitions and messages. */
DOHS_API dohs_status dohs_sim_set_per_component(dohs_sim *sim, const char *patterns);
DOHS_API dohs_status dohs_sim_set_trace(dohs_sim *sim, const char *patterns);

/* Files that rank 0 reads or writes. */
DOHS_API dohs_status dohs_sim_set_load_input(dohs_sim *sim, const char *path);  /* weighs auto's partition */
DOHS_API dohs_status dohs_sim_set_load_output(dohs_sim *sim, const char *path); /* measures, then writes */
DOHS_API dohs_status dohs_sim_set_partition_output(dohs_sim *sim, const char *path);
DOHS_API dohs_status dohs_sim_set_timing(dohs_sim *sim, bool on); /* fills dohs_report.seconds */

/* The name and one-line summary of each local controller; NULL past the last. */
DOHS_API const char *dohs_controller_name(size_t index);
DOHS_API const char *dohs_controller_summary(size_t index);

/* Real time. These may also be called between slices. No event runs before it is due, at speed units of
 * simulated time a second; 0 is as fast as possible. Time counts from the start of the next slice, after
 * init, and goes on counting between slices. */
DOHS_API dohs_status dohs_sim_set_realtime(dohs_sim *sim, double speed);
/* An instant that commits later than this after it was due has missed its deadline. The default is 0.01. */
DOHS_API dohs_status dohs_sim_set_deadline(dohs_sim *sim, double seconds);

/* In nanoseconds that never go back. Every thread of the run calls both. A sleep may end early.
 * The host owns this struct, so it will never grow. */
typedef struct {
    uint64_t (*now)(void *user);
    void (*sleep_until)(void *user, uint64_t then);
    void *user;
} dohs_clock;

/* Stands in for the system's monotonic clock, in real time alone. */
DOHS_API dohs_status dohs_sim_set_clock(dohs_sim *sim, const dohs_clock *clock);

/* Callbacks run on the thread that called dohs_sim_run or dohs_sim_advance. One that returns non-zero fails
 * the run. */

/* On rank 0: each committed dohs_log line, in the fixed order. */
typedef int dohs_log_callback(void *user, double time, const char *path, const char *text);
DOHS_API void dohs_sim_on_log(dohs_sim *sim, dohs_log_callback *callback, void *user);

/* On rank 0: each committed message that leaves by a port of the root, in the fixed order of the lines. */
typedef int dohs_output_callback(void *user, double time, const char *port, const void *data, size_t size);
DOHS_API void dohs_sim_on_output(dohs_sim *sim, dohs_output_callback *callback, void *user);

typedef struct {
    double time; /* GVT: all before it has committed */
    double wall_seconds;
    uint64_t executed, rolled_back; /* transitions so far, on all nodes */
    uint64_t missed_deadlines;      /* so far, on rank 0 */
} dohs_progress;

/* On every rank: about twenty times a second, after the lines that have committed by then. In real time,
 * every millisecond, and before and after each sleep. */
typedef int dohs_progress_callback(void *user, const dohs_progress *progress);
DOHS_API void dohs_sim_on_progress(dohs_sim *sim, dohs_progress_callback *callback, void *user);
/* The least wall time between those calls on this rank, from 0 to a day. The callback may change it. */
DOHS_API void dohs_sim_set_progress_interval(dohs_sim *sim, double seconds);
#define DOHS_PROGRESS_INTERVAL 0.05 /* the default */

/* ---- Load one model, and build it ---- */

DOHS_API dohs_status dohs_sim_load(dohs_sim *sim, const char *shared_object);
DOHS_API dohs_status dohs_sim_load_model(dohs_sim *sim, const dohs_model *model);

typedef struct {
    const char *name, *help;
    const char *preset, *value;
} dohs_parameter;

DOHS_API const char *dohs_sim_model_name(const dohs_sim *sim); /* NULL before loading */
/* In the order of declaration, also after a build that failed; NULL past the last. */
DOHS_API const dohs_parameter *dohs_sim_parameter(const dohs_sim *sim, size_t index);

/* The names of the root's ports, in the order of declaration; NULL past the last, or before loading. */
DOHS_API const char *dohs_sim_input_port(const dohs_sim *sim, size_t index);
DOHS_API const char *dohs_sim_output_port(const dohs_sim *sim, size_t index);

/* ---- The structure of the loaded model. It lasts until the simulation fails or is destroyed. ---- */

/* NULL before loading, or after a failure. */
DOHS_API const dohs_component *dohs_sim_root(const dohs_sim *sim);
/* Siblings come in the order of priority. Each of these three is NULL if there is none. */
DOHS_API const dohs_component *dohs_component_parent(const dohs_component *component);
DOHS_API const dohs_component *dohs_component_first_child(const dohs_component *component);
DOHS_API const dohs_component *dohs_component_next_sibling(const dohs_component *component);
DOHS_API const char *dohs_component_name(const dohs_component *component);
/* NULL for a coupled model. Its functions are not for the host to call. */
DOHS_API const dohs_atomic *dohs_component_type(const dohs_component *component);
DOHS_API bool dohs_component_is_array(const dohs_component *component);
/* It holds this many atomic models, whose priorities run on from this one. The highest priority is 0. */
DOHS_API size_t dohs_component_atomics(const dohs_component *component);
DOHS_API size_t dohs_component_priority(const dohs_component *component);

/* Gets the arguments of one dohs_couple. Returning non-zero ends the visit with that result. */
typedef int dohs_coupling_callback(void *user, const dohs_component *from, const char *from_port,
                                   const dohs_component *to, const char *to_port);
DOHS_API int dohs_component_visit_couplings(const dohs_component *from, dohs_coupling_callback *callback,
                                            void *user);

/* The node of each atomic model, by priority. NULL while there is no report. */
DOHS_API const uint32_t *dohs_sim_partition(const dohs_sim *sim);

/* ---- Run ---- */

/* Executes the stamps before until (DOHS_NEVER for no limit), then the finish functions. */
DOHS_API dohs_status dohs_sim_run(dohs_sim *sim, double until);
/* The same without finish, so that the simulation can go on. Slices give the same bytes as one run. The first
 * call that needs the nodes runs init, and fixes the settings. */
DOHS_API dohs_status dohs_sim_advance(dohs_sim *sim, double until);
/* A slice to this time that also gives the root's outputs of the time's first stamp. They do not depend on
 * input at this time, which can still be injected. */
DOHS_API dohs_status dohs_sim_compute_output(dohs_sim *sim, double time);
/* Makes the present slice, or else the next, return DOHS_INTERRUPTED soon, on every rank, with all before its
 * end_time committed. Safe in a signal handler, a callback or another thread, and on any one rank. */
DOHS_API void dohs_sim_interrupt(dohs_sim *sim);

/* ---- Between slices ---- */

/* Sends to an input port of the root, at the first stamp of a time that has not committed. In a bag, a host's
 * messages follow the model's own, in the order of these calls. */
DOHS_API dohs_status dohs_sim_inject(dohs_sim *sim, double time, const char *port, const void *data,
                                     size_t size);
/* Copy out the whole fixed state of the atomic model at a path, or part of one of its blocks. Also after a
 * run. */
DOHS_API dohs_status dohs_sim_read_state(dohs_sim *sim, const char *path, void *state, size_t size);
DOHS_API dohs_status dohs_sim_read_block(dohs_sim *sim, const char *path, dohs_ref ref, size_t offset,
                                         void *bytes, size_t size);

/* ---- Checkpoints. A path names a folder, on a file system that all ranks share. ---- */

/* Between slices, so not after dohs_sim_run has called finish. The checkpoint that was there stays whole
 * until the new one is durable, and the simulation can go on even if the file system fails. The note is up to
 * 1 GiB of the host's own; rank 0's is kept. */
DOHS_API dohs_status dohs_sim_save(dohs_sim *sim, const char *path, const void *note, size_t note_size);
/* Finds out, before a long run, whether every rank can save there. It leaves any checkpoint as it is. */
DOHS_API dohs_status dohs_sim_check_save_path(dohs_sim *sim, const char *path);
/* After loading and the settings, in place of init. The model, its parameters, the seed, the warm-up and the
 * sampling interval must be those that were saved; ranks, threads, controllers and partition are free. */
DOHS_API dohs_status dohs_sim_resume(dohs_sim *sim, const char *path);
/* Of the checkpoint resumed from, on every rank; NULL if there is none. size may be NULL. */
DOHS_API const void *dohs_sim_note(const dohs_sim *sim, size_t *size);

/* ---- During a slice, for a host that reports stalls or crashes ---- */

#define DOHS_THIS_THREAD (~0U)

/* The host owns this struct, so it will never grow. */
typedef struct {
    uint32_t node;
    const char *function; /* "output", "internal", ...; NULL between events */
    char path[256];       /* of the running event, or else the latest; "" before the first */
    double time;          /* likewise */
    bool is_speculative;  /* the event may yet be rolled back */
    double gvt;           /* as far as this node knows */
    uint64_t heartbeat;   /* changes whenever the node has been able to attend to GVT */
    uint64_t transitions; /* on this node, less those undone */
} dohs_whereabouts;

/* What the node of one of this rank's threads is doing. False if there is no such node, or no slice is
 * running. Safe in a signal handler and on any thread. The fields of a node that is moving may be of
 * different moments. */
DOHS_API bool dohs_sim_whereabouts(dohs_sim *sim, unsigned thread, dohs_whereabouts *where);
/* For the handler of a fault, with the signal unblocked: leaves it as if the model had called dohs_fail, or
 * returns if this thread is in no event. Unless reason_if_undone is NULL, the run fails even if the event is
 * rolled back. */
DOHS_API void dohs_sim_fail_event(dohs_sim *sim, const char *reason, const char *reason_if_undone);

/* ---- Query, on any rank. The library owns these structs, and only ever appends fields. ---- */

/* It lies within dohs_report, so it will never grow. */
typedef struct {
    double p_simulators, p_coordinators, node_coordinator, dohs_manager, waiting;
} dohs_timing;

typedef struct {
    uint32_t ranks, threads;
    uint64_t atomics;
    double end_time;
    uint64_t transitions, messages; /* committed */
    uint64_t rolled_back;           /* transitions undone */
    uint64_t rollbacks;             /* times that a p-simulator went back */
    uint64_t anti_messages;
    uint64_t remote_messages; /* sent between nodes, the cancelled ones and anti-messages included */
    uint64_t gvt_rounds;
    double wall_seconds;
    uint64_t peak_rss_bytes; /* of the largest rank */
    dohs_timing seconds;     /* summed over the nodes; zero unless timing is on */
    bool has_stopped;        /* by dohs_stop */
    double next_time; /* no event or output of the root is pending before this, which may be DOHS_NEVER */
    /* In real time, on the clock of rank 0. Instants that commit together count once, by the earliest. */
    uint64_t deadlines, missed_deadlines;
    double lateness_median_seconds, lateness_p99_seconds; /* up to 3.2% high */
    double lateness_worst_seconds;
} dohs_report;

/* How one node fared. All but the first two fields vary from run to run. */
typedef struct {
    const char *controller;
    uint64_t atomics;
    uint64_t transitions; /* committed, since the start or the resumption */
    uint64_t saved;       /* transitions, committed or not, before which the state was saved */
    uint64_t rolled_back, rollbacks;
    uint64_t remote_anti_messages, remote_messages; /* sent to other nodes; the second includes the first */
    uint64_t null_messages, null_requests;          /* sent */
    double blocked_seconds;                         /* with nothing that it was allowed to run */
} dohs_node_report;

/* An atomic model whose messages made others roll back. */
typedef struct {
    const char *path;
    uint64_t rollbacks; /* at least */
} dohs_culprit;

/* Node n is thread n % threads of rank n / threads. NULL past the last, or while there is no report. */
DOHS_API const dohs_node_report *dohs_sim_node(const dohs_sim *sim, size_t node);
/* The ten worst at most, worst first; NULL past the last. */
DOHS_API const dohs_culprit *dohs_sim_culprit(const dohs_sim *sim, size_t index);

/* From dohs_observe, dohs_count, dohs_level and dohs_histogram. */
typedef enum { DOHS_OBSERVATIONS, DOHS_COUNTER, DOHS_LEVEL, DOHS_HISTOGRAM } dohs_statistic_kind;

/* The values from low to high, which round to value. Every histogram has the same edges, so bins of equal
 * value can be added. Bins and points come in arrays, and so will never grow. */
typedef struct {
    double value, low, high;
    uint64_t count;
} dohs_bin;

typedef struct {
    double start, end;
    double value;   /* as in dohs_statistic, of this interval alone */
    uint64_t count; /* likewise */
} dohs_point;

/* It and its arrays last until the next slice. A figure that does not exist is NaN, as is a mean of nothing.
 */
typedef struct {
    const char *name;
    uint64_t count; /* of calls, since the warm-up */
    /* The sample deviation; 0 for one value. A level's are over time, and over the atomic models that have
     * it. A counter's are those of its amounts. */
    double mean, deviation, min, max;
    dohs_statistic_kind kind;
    double value;         /* the one figure to quote: a counter's total, otherwise the mean */
    double total;         /* the sum of the values; for a level, the sum of each atomic model's mean */
    double rate;          /* a counter's total per unit of time since the warm-up */
    const dohs_bin *bins; /* a histogram's, ascending, without the empty ones */
    size_t bin_count;
    const dohs_point *points; /* see dohs_sim_set_sample; a part has none */
    size_t point_count;
    const char *path;  /* of a part's component; NULL for the whole model */
    size_t part_count; /* see dohs_sim_set_per_component */
} dohs_statistic;

/* "observations", "counter", "level" or "histogram". */
DOHS_API const char *dohs_statistic_kind_name(dohs_statistic_kind kind);
/* The least value that this share (0 to 1) of a histogram's values do not exceed, to within a relative error
 * of DOHS_QUANTILE_ERROR. NaN without bins. */
DOHS_API double dohs_statistic_quantile(const dohs_statistic *statistic, double share);
#define DOHS_QUANTILE_ERROR (1.0 / 256)
/* The same statistic for one component, in the order of priority; NULL past the last. */
DOHS_API const dohs_statistic *dohs_statistic_part(const dohs_statistic *statistic, size_t index);

/* So far; NULL before the first slice, or after a failure. */
DOHS_API const dohs_report *dohs_sim_report(const dohs_sim *sim);
/* Sorted by name; NULL past the last. */
DOHS_API const dohs_statistic *dohs_sim_statistic(const dohs_sim *sim, size_t index);

#ifdef __cplusplus
}
#endif

#endif
