/* Discrete-time objects that publish and subscribe, after Duvenhage's "Migrating to a Real-Time Distributed
 * Parallel Simulator Architecture". What is published in one frame can be read from the next.
 * dohs-frames(3) describes every call. */
#ifndef DOHS_FRAMES_H
#define DOHS_FRAMES_H

#include <dohs/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Structs here only ever gain fields at the end. This number tells the library which ones a model has. */
#define DOHS_FRAMES_VERSION 1

typedef struct dohs_frames dohs_frames; /* while building: a set of objects, a group in it, or one object */
typedef struct dohs_object dohs_object; /* the object that is running now */

/* Written with designated initialisers; every function is optional. */
typedef struct {
    size_t state_size;  /* plain bytes without pointers, zeroed before init */
    size_t config_size; /* constant settings, copied when the object is added */
    void (*init)(dohs_object *self, void *state);
    void (*increment)(dohs_object *self, void *state);
    void (*finish)(dohs_object *self, const void *state);
} dohs_object_type;

/* ---- Structure. The first mistake refuses the model; from then on the calls do nothing. ---- */

/* rate is in frames per unit of time; 0 means 100. dohs_frames_end adds the atomic models to parent. */
#define dohs_frames_begin(parent, rate) dohs_frames_begin_version(parent, rate, DOHS_FRAMES_VERSION)
DOHS_API dohs_frames *dohs_frames_begin_version(dohs_component *parent, double rate, unsigned version);
DOHS_API void dohs_frames_end(dohs_frames *set); /* and frees the set, with its groups and objects */

/* An aggregated group is one atomic model. Otherwise each of its objects is one. */
DOHS_API DOHS_PRINTF(3) dohs_frames *dohs_frames_add_group(dohs_frames *group, bool is_aggregated,
                                                           const char *name_format, ...);
/* It is incremented in the frames whose number is a multiple of every. Its full name is like site0.radar. */
DOHS_API DOHS_PRINTF(5) dohs_frames *dohs_frames_add_object(dohs_frames *group, const dohs_object_type *type,
                                                            const void *config, uint32_t every,
                                                            const char *name_format, ...);

typedef enum { DOHS_NO_RECKONING, DOHS_RECKON_VELOCITY, DOHS_RECKON_ACCELERATION } dohs_reckoning;

typedef struct {
    const char *category;
    const char *name;         /* NULL: the full name of its object */
    bool is_differentiated;   /* each subscriber gets issues of its own, by dohs_publish_to */
    bool only_changes;        /* an issue that equals the one before it is not sent */
    dohs_reckoning reckoning; /* dohs_publish_motion sends only when the subscribers' prediction */
    double bound;             /* would be further off than this, */
    double max_age;           /* or would rest on an issue older than this; 0: no limit */
} dohs_title;

typedef struct {
    const char *category;
    const char *name;   /* NULL: every title of the category, except the object's own */
    bool in_group;      /* only titles from the group to which the object was added */
    bool is_optional;   /* it is no mistake if there is no such title */
    bool has_history;   /* the pigeon hole keeps all issues, and not just the newest of each title */
    bool is_switchable; /* the object may call dohs_subscribe and dohs_unsubscribe */
    bool is_dormant;    /* the same, and it starts without the subscription */
    uint32_t every;     /* above 1: only a title's newest issue is sent, in frames that are multiples of it */
    uint32_t delay;     /* frames for which each issue is held back */
} dohs_wish;

/* An object's titles are numbered from 0 in the order added, and so are its wishes. Text is copied. */
DOHS_API void dohs_frames_add_title(dohs_frames *object, const dohs_title *title);
DOHS_API void dohs_frames_add_wish(dohs_frames *object, const dohs_wish *wish);

/* Joins to other DEVS models: siblings of the set's objects, or the ports of its parent.
 * An inlet publishes each message from a port as an issue. An outlet sends each issue on as a message. */
DOHS_API void dohs_frames_add_inlet(dohs_frames *set, const char *name, dohs_component *from,
                                    const char *port, const char *category);
DOHS_API void dohs_frames_add_outlet(dohs_frames *set, const char *name, const char *category,
                                     dohs_component *to, const char *port);

/* ---- In an object's functions ---- */

/* For random numbers, blocks, queues, dohs_log, statistics and dohs_fail. Not for sending or stopping. */
DOHS_API dohs_ctx *dohs_object_ctx(const dohs_object *self);
DOHS_API const void *dohs_object_config(const dohs_object *self);
DOHS_API const char *dohs_object_name(const dohs_object *self);
DOHS_API uint32_t dohs_object_number(const dohs_object *self); /* its place in the set, depth first */
DOHS_API uint64_t dohs_frame(const dohs_object *self);
DOHS_API double dohs_frame_time(const dohs_object *self, uint64_t frame);

/* ---- In increment: publishing. The bytes are copied. ---- */

DOHS_API void dohs_publish(dohs_object *self, int title, const void *data, size_t size);
DOHS_API void dohs_publish_after(dohs_object *self, int title, uint32_t frames, const void *data,
                                 size_t size);
DOHS_API DOHS_PRINTF(3) void dohs_publish_text(dohs_object *self, int title, const char *format, ...);

typedef struct {
    const char *name;
    uint32_t object; /* its dohs_object_number */
    bool is_subscribed;
} dohs_subscriber;

/* Those whose wishes match a title, in the order of their numbers. False past the last. */
DOHS_API bool dohs_subscriber_at(dohs_object *self, int title, size_t position, dohs_subscriber *subscriber);
/* To the subscriber at that position of a differentiated title, this many frames late. */
DOHS_API void dohs_publish_to(dohs_object *self, int title, size_t position, uint32_t frames,
                              const void *data, size_t size);

/* ---- In increment: pigeon holes, one for each wish ---- */

typedef struct {
    const void *data; /* 8-byte aligned; valid until the issue leaves the hole, or increment returns */
    size_t size;
    const char *title; /* its name */
    uint64_t frame;    /* in which it was published */
    uint64_t arrival;  /* the first frame in which it could be read */
    uint32_t object;   /* the publisher's dohs_object_number */
    uint32_t source;   /* which of the titles that match the wish, in the order of their objects */
    bool is_deferred;  /* it has been through dohs_defer */
} dohs_issue;

DOHS_API size_t dohs_source_count(dohs_object *self, int wish); /* titles that match */
DOHS_API size_t dohs_issue_count(dohs_object *self, int wish);
/* In order of arrival with history, and of source without. False past the last. */
DOHS_API bool dohs_issue_at(dohs_object *self, int wish, size_t position, dohs_issue *issue);
/* The issue's data; the event fails unless it has exactly this size. */
DOHS_API const void *dohs_issue_data(dohs_object *self, const dohs_issue *issue, size_t size);
#define DOHS_ISSUE(self, issue, type) ((const type *)dohs_issue_data(self, issue, sizeof(type)))

/* Issues stay until they are discarded or replaced. A count of SIZE_MAX takes all from position on. */
DOHS_API void dohs_discard(dohs_object *self, int wish, size_t position, size_t count);
/* Takes an issue out of the hole, to arrive again after this many frames, at least 1. */
DOHS_API void dohs_defer(dohs_object *self, int wish, size_t position, uint32_t frames);

/* Both empty the hole. A name narrows the wish to that title, until the next call. */
DOHS_API void dohs_subscribe(dohs_object *self, int wish, const char *name, uint32_t every);
DOHS_API void dohs_unsubscribe(dohs_object *self, int wish);

/* ---- Dead reckoning ---- */

/* This struct is an issue's data, and will not grow. */
typedef struct {
    double time; /* at which the rest holds */
    double position[3], velocity[3], acceleration[3];
} dohs_motion;

/* Call it in every increment. Returns whether an issue was published. */
DOHS_API bool dohs_publish_motion(dohs_object *self, int title, const dohs_motion *motion);
/* The motion at any time, from an issue of dohs_publish_motion. */
DOHS_API dohs_motion dohs_predict(dohs_object *self, const dohs_issue *issue, double time);

/* ---- Services. Each is an object, to which more wishes or titles may be added. ---- */

/* heights[row * columns + column] is the ground at x = column * spacing, y = row * spacing. It is bilinear in
 * between, and continues level from the edges. This struct is used outside any set, and will not grow. */
typedef struct {
    uint32_t columns, rows;
    double spacing;
    const float *heights;
} dohs_terrain;

DOHS_API double dohs_terrain_height(const dohs_terrain *terrain, double x, double y);
DOHS_API bool dohs_terrain_sees(const dohs_terrain *terrain, const double from[3], const double to[3]);

/* Reads the motions in the categories observers and targets. Under its title in the category answers, it
 * tells each subscriber that is an observer which targets it can see: an array of their uint32_t numbers. */
DOHS_API dohs_frames *dohs_frames_add_line_of_sight(dohs_frames *group, const char *name, uint32_t every,
                                                    const dohs_terrain *terrain, const char *observers,
                                                    const char *targets, const char *answers);

/* Hands every issue of the category, and of any wishes added later, to analyse. Without one, it logs each as
 * text after the title's name. */
typedef void dohs_analyser(dohs_object *self, int wish, const dohs_issue *issue);
DOHS_API dohs_frames *dohs_frames_add_logger(dohs_frames *group, const char *name, uint32_t every,
                                             const char *category, dohs_analyser *analyse);

#ifdef __cplusplus
}
#endif

#endif
