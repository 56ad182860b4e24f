/* The simulator interface of Nutaro and Sarjoughian's DSE, through which an existing engine joins a model as
 * one component. dohs-foreign(3) describes it. */
#ifndef DOHS_FOREIGN_H
#define DOHS_FOREIGN_H

#include <dohs/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Written with designated initialisers. Fields are only ever appended. Engines may run on several threads at
 * once, so they must share nothing that changes. */
typedef struct {
    const char *name;
    const char *inputs; /* as in dohs_atomic */
    const char *outputs;
    size_t config_size;

    /* Required. An engine at time 0, or NULL on failure. index is its position in its array, else 0, and the
     * seed is derived from the run's seed and the component's path. */
    void *(*create)(const void *config, size_t index, uint64_t seed);
    void (*destroy)(void *engine);
    /* Required. The time of its next event, exactly as apply is to be given it; DOHS_NEVER if there is none.
     */
    double (*next_time)(const void *engine);
    /* Sends what that event puts out. Input at the same time cannot pre-empt it. */
    void (*output)(dohs_ctx *ctx, const void *engine);
    /* Required. Moves to this time, runs the next event if it is due, and takes the input, if any. */
    void (*apply)(dohs_ctx *ctx, void *engine, double time, bool is_due, const dohs_message *bag,
                  size_t count);
    void (*finish)(dohs_ctx *ctx, const void *engine);

    /* Both or neither. Without them it is DOHS_IRREVERSIBLE and DOHS_UNSAVABLE. save returns the size of the
     * engine's state, and writes it if it fits in room. restore replaces all the state of any engine that was
     * created with the same arguments, and returns false on failure. */
    size_t (*save)(const void *engine, void *bytes, size_t room);
    bool (*restore)(void *engine, const void *bytes, size_t size);

    /* The promises of dohs_atomic. The two that ask the engine count from the time of its latest apply. */
    double (*least_delay)(const void *config, int port);
    double (*lookahead)(const void *engine);
    double (*silence)(const void *engine);
    uint64_t traits;
} dohs_foreign;

/* As dohs_add_atomic and dohs_add_array. Each component, or member of an array, has an engine of its own. */
#define dohs_add_foreign(parent, type, config, ...)                                                          \
    dohs_add_foreign_sized(parent, type, sizeof(dohs_foreign), config, __VA_ARGS__)
#define dohs_add_foreign_array(parent, type, config, count, ...)                                             \
    dohs_add_foreign_array_sized(parent, type, sizeof(dohs_foreign), config, count, __VA_ARGS__)

/* type_size is that of dohs_foreign where the caller was compiled. */
DOHS_API DOHS_PRINTF(5) dohs_component *dohs_add_foreign_sized(dohs_component *parent,
                                                               const dohs_foreign *type, size_t type_size,
                                                               const void *config, const char *name_format,
                                                               ...);
DOHS_API DOHS_PRINTF(6) dohs_component *dohs_add_foreign_array_sized(dohs_component *parent,
                                                                     const dohs_foreign *type,
                                                                     size_t type_size, const void *config,
                                                                     size_t count, const char *name_format,
                                                                     ...);

#ifdef __cplusplus
}
#endif

#endif
