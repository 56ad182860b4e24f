/* What a model author programs against. dohs-model(3) describes every call. */
#ifndef DOHS_MODEL_H
#define DOHS_MODEL_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#define DOHS_LINKAGE extern "C"
#else
#define DOHS_LINKAGE extern
#endif

/* A model makes several calls per event, so they skip the procedure linkage table where they can. */
#if defined(__GNUC__) && !defined(__clang__)
#define DOHS_API __attribute__((visibility("default"), noplt))
#else
#define DOHS_API __attribute__((visibility("default")))
#endif
#define DOHS_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

typedef struct dohs_ctx dohs_ctx;             /* the atomic model that is running now */
typedef struct dohs_component dohs_component; /* an atomic model, an array of them, or a coupled model */

/* ---- Behaviour ---- */

/* A bag is an array of these, so it will never grow. */
typedef struct {
    int port;         /* position in dohs_atomic.inputs */
    size_t size;      /* may be 0 */
    const void *data; /* 8-byte aligned, valid until the transition returns */
} dohs_message;

/* init and the transitions return the time advance: a time >= 0, one of these two, or dohs_later(). */
#define DOHS_NEVER INFINITY  /* wait for input */
#define DOHS_KEEP (-DBL_MAX) /* from external only: the pending internal event stays exactly where it is */

/* Written with designated initialisers; every function is optional. Fields are only ever appended. */
typedef struct {
    const char *name;
    const char *inputs; /* port names, separated by spaces: "job stop" */
    const char *outputs;
    size_t state_size;                          /* plain bytes without pointers, zeroed before init */
    size_t config_size;                         /* constant settings, copied when the component is added */
    double (*init)(dohs_ctx *ctx, void *state); /* absent: DOHS_NEVER */
    void (*output)(dohs_ctx *ctx, const void *state);
    double (*internal)(dohs_ctx *ctx, void *state); /* absent: DOHS_NEVER */
    /* absent: DOHS_KEEP */
    double (*external)(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count);
    /* absent: internal, then external with elapsed 0 */
    double (*confluent)(dohs_ctx *ctx, void *state, const dohs_message *bag, size_t count);
    void (*finish)(dohs_ctx *ctx, const void *state);

    /* Promises, which let other nodes run ahead without risk. Breaking one fails the run. */
    double (*least_delay)(const void *config, int port); /* of every send on that output port */
    /* Asked after init and each transition: for how long from now it will neither send nor call dohs_stop, */
    double (*lookahead)(const dohs_ctx *ctx, const void *state); /* whatever arrives */
    double (*silence)(const dohs_ctx *ctx, const void *state);   /* unless something arrives */
    uint64_t traits;                                             /* any of those below, joined by | */
} dohs_atomic;

/* It does not call dohs_stop. A stop reaches every node at once, so without this a delay gains little. */
#define DOHS_NEVER_STOPS UINT64_C(1)
/* It writes a file, drives a device or wraps other code: each event runs once, and only on certain input. */
#define DOHS_IRREVERSIBLE UINT64_C(2)
/* It has state that the kernel cannot see, so a checkpoint is refused. */
#define DOHS_UNSAVABLE UINT64_C(4)

DOHS_API double dohs_now(const dohs_ctx *ctx);
DOHS_API const void *dohs_config(const dohs_ctx *ctx);
DOHS_API size_t dohs_index(const dohs_ctx *ctx); /* position in its array, else 0 */

/* A time advance to return: later in this same instant, once every lower tier has settled. tier <= 65535. */
DOHS_API double dohs_later(dohs_ctx *ctx, unsigned tier);

/* port is a position in dohs_atomic.outputs. The bytes are copied. */
DOHS_API void dohs_send(dohs_ctx *ctx, int port, const void *data, size_t size);
DOHS_API void dohs_send_after(dohs_ctx *ctx, int port, double delay, const void *data, size_t size);
/* To one of the port's dohs_fanout() receivers, which are ordered by priority, then by input port. */
DOHS_API void dohs_send_to(dohs_ctx *ctx, int port, size_t receiver, double delay, const void *data,
                           size_t size);
DOHS_API size_t dohs_fanout(const dohs_ctx *ctx, int port);

/* The message's data; the event fails unless it has exactly this size. */
DOHS_API const void *dohs_payload(dohs_ctx *ctx, const dohs_message *message, size_t size);
/* const Job *job = DOHS_PAYLOAD(ctx, &bag[i], Job); */
#define DOHS_PAYLOAD(ctx, message, type) ((const type *)dohs_payload(ctx, message, sizeof(type)))

/* One stream per atomic model, derived from the run's seed and the model's path. */
DOHS_API double dohs_uniform(dohs_ctx *ctx); /* [0, 1) */
DOHS_API uint64_t dohs_below(dohs_ctx *ctx, uint64_t bound);
DOHS_API double dohs_exponential(dohs_ctx *ctx, double mean);
DOHS_API double dohs_normal(dohs_ctx *ctx, double mean, double deviation);
DOHS_API double dohs_between(dohs_ctx *ctx, double low, double high); /* uniform on [low, high) */
DOHS_API double dohs_triangular(dohs_ctx *ctx, double low, double mode, double high);
DOHS_API double dohs_erlang(dohs_ctx *ctx, int phases, double mean); /* the mean of all phases together */
DOHS_API double dohs_gamma(dohs_ctx *ctx, double shape, double scale);
DOHS_API double dohs_lognormal(dohs_ctx *ctx, double mu, double sigma); /* of its logarithm */
DOHS_API double dohs_weibull(dohs_ctx *ctx, double shape, double scale);
DOHS_API uint64_t dohs_poisson(dohs_ctx *ctx, double mean);
DOHS_API bool dohs_bernoulli(dohs_ctx *ctx, double probability);
/* A position in weights, with a chance in proportion to its weight. */
DOHS_API size_t dohs_choice(dohs_ctx *ctx, const double *weights, size_t count);

/* More streams, kept in the state, for an atomic model that stands for several. */
typedef struct {
    uint64_t words[2];
} dohs_stream;
/* The one with which a sibling of this name would start. */
DOHS_API dohs_stream dohs_named_stream(dohs_ctx *ctx, const char *name);
DOHS_API void dohs_swap_stream(dohs_ctx *ctx, dohs_stream *stream); /* with the one that the draws use */

/* State that grows or is large. Only the ranges given to dohs_write are saved.
 * A pointer is valid until the function that obtained it returns, or frees or resizes the block. */
typedef uint64_t dohs_ref;                                /* private to its atomic model; 0 is no block */
DOHS_API dohs_ref dohs_alloc(dohs_ctx *ctx, size_t size); /* zeroed */
DOHS_API void dohs_free(dohs_ctx *ctx, dohs_ref ref);     /* 0 is allowed */
DOHS_API const void *dohs_read(const dohs_ctx *ctx, dohs_ref ref);
DOHS_API void *dohs_write(dohs_ctx *ctx, dohs_ref ref, size_t offset, size_t size); /* points at offset */
DOHS_API size_t dohs_size(const dohs_ctx *ctx, dohs_ref ref);                       /* 0 for no block */
/* Keeps the contents and zeroes what is added. Returns the same ref, or a new block if given 0. */
DOHS_API dohs_ref dohs_resize(dohs_ctx *ctx, dohs_ref ref, size_t size);

/* A first-in first-out queue of items of one size, kept in the state. All zeroes is an empty one.
 * Read count; leave the rest alone. */
typedef struct {
    dohs_ref block;
    uint32_t count, first, capacity, item_size;
} dohs_fifo;

DOHS_API void dohs_fifo_push(dohs_ctx *ctx, dohs_fifo *fifo, const void *item, size_t size);
/* Copies out the oldest item, unless item is NULL, and removes it. False if there is none. */
DOHS_API bool dohs_fifo_pop(dohs_ctx *ctx, dohs_fifo *fifo, void *item, size_t size);
/* Position 0 is the oldest. NULL past the end. Valid until the queue changes or the function returns. */
DOHS_API const void *dohs_fifo_peek(const dohs_ctx *ctx, const dohs_fifo *fifo, size_t position);
DOHS_API void dohs_fifo_clear(dohs_ctx *ctx, dohs_fifo *fifo); /* and frees its block */

/* A priority queue, used in the same way: least key first, and oldest first among equal keys. */
typedef struct {
    dohs_ref block;
    uint64_t pushes;
    uint32_t count, item_size;
} dohs_heap;

DOHS_API void dohs_heap_push(dohs_ctx *ctx, dohs_heap *heap, double key, const void *item, size_t size);
DOHS_API bool dohs_heap_pop(dohs_ctx *ctx, dohs_heap *heap, void *item, size_t size);
DOHS_API const void *dohs_heap_peek(const dohs_ctx *ctx, const dohs_heap *heap); /* NULL if empty */
DOHS_API double dohs_heap_key(const dohs_ctx *ctx, const dohs_heap *heap);       /* DOHS_NEVER if empty */
DOHS_API void dohs_heap_clear(dohs_ctx *ctx, dohs_heap *heap);

/* Each of these takes effect only if its event commits. */
DOHS_API DOHS_PRINTF(2) void dohs_log(dohs_ctx *ctx, const char *format, ...);
DOHS_API void dohs_observe(dohs_ctx *ctx, const char *statistic, double value);
/* The same, with bins and quantiles too. A statistic's name goes with only one of these four calls. */
DOHS_API void dohs_histogram(dohs_ctx *ctx, const char *statistic, double value);
DOHS_API void dohs_count(dohs_ctx *ctx, const char *statistic, double amount); /* adds to a counter */
/* From now on the level has this value, and its mean is weighted by time. It is 0 until the first call. */
DOHS_API void dohs_level(dohs_ctx *ctx, const char *statistic, double value);
DOHS_API void dohs_stop(dohs_ctx *ctx); /* the run ends once this stamp is complete */
DOHS_API DOHS_PRINTF(2) __attribute__((noreturn)) void dohs_fail(dohs_ctx *ctx, const char *format, ...);

/* ---- Structure. The first mistake is kept and reported when the build function returns. ---- */

DOHS_API DOHS_PRINTF(4) dohs_component *dohs_add_atomic(dohs_component *parent, const dohs_atomic *type,
                                                        const void *config, const char *name_format, ...);
DOHS_API DOHS_PRINTF(5) dohs_component *dohs_add_array(dohs_component *parent, const dohs_atomic *type,
                                                       const void *config, size_t count,
                                                       const char *name_format, ...);
DOHS_API DOHS_PRINTF(4) dohs_component *dohs_add_coupled(dohs_component *parent, const char *inputs,
                                                         const char *outputs, const char *name_format, ...);
/* Sibling to sibling (or to itself), parent's input to child, or child to parent's output.
 * An array stands for all of its members, and costs one coupling. */
DOHS_API void dohs_couple(dohs_component *from, const char *from_port, dohs_component *to,
                          const char *to_port);
/* Gives the root ports, through which a host program injects input and receives output. At most once. */
DOHS_API void dohs_set_root_ports(dohs_component *root, const char *inputs, const char *outputs);
/* DEVS's select: these children of parent take the highest priorities, in this order. The rest follow. */
DOHS_API void dohs_select(dohs_component *parent, dohs_component *const *children, size_t count);

/* Declares a parameter that name=value sets and --help lists, and returns its value. */
DOHS_API int64_t dohs_param_int(dohs_component *any, const char *name, int64_t preset, const char *help);
DOHS_API double dohs_param_real(dohs_component *any, const char *name, double preset, const char *help);
DOHS_API const char *dohs_param_text(dohs_component *any, const char *name, const char *preset,
                                     const char *help);
/* The same, but a value outside [least, most] is refused and gives the preset, so the build can go on. */
DOHS_API int64_t dohs_param_int_within(dohs_component *any, const char *name, int64_t preset, int64_t least,
                                       int64_t most, const char *help);
DOHS_API double dohs_param_real_within(dohs_component *any, const char *name, double preset, double least,
                                       double most, const char *help);
/* Refuses the parameters' values as bad usage, with this reason. The build function should then return. */
DOHS_API DOHS_PRINTF(2) void dohs_refuse(dohs_component *any, const char *format, ...);

#define DOHS_ABI_VERSION 1

typedef struct {
    uint32_t abi_version; /* stays first in every version */
    uint32_t atomic_size; /* sizeof(dohs_atomic) where the model was compiled */
    const char *name;
    void (*build)(dohs_component *root);
} dohs_model;

/* Exports void build(dohs_component *root) as the model of this shared object. */
#define DOHS_MODEL(name, build)                                                                              \
    DOHS_LINKAGE __attribute__((visibility("default"))) const dohs_model dohs_exported_model;                \
    const dohs_model dohs_exported_model = {DOHS_ABI_VERSION, sizeof(dohs_atomic), name, build}

#ifdef __cplusplus
}
#endif

#endif
