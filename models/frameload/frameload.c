/* The load with which Duvenhage measures a real-time simulator. In every frame each object works for a fixed
 * time, publishes one issue, and reads those of all the others. */
#include "../support.h"

#include <dohs/frames.h>
#include <string.h>

enum { MAX_OBJECTS = 2000, MAX_BYTES = 65536 };
enum { OWN_STATE };    /* titles */
enum { OTHER_STATES }; /* wishes */

typedef struct {
    double work;
    size_t bytes;
} Config;

typedef struct {
    uint64_t frames, issues;
} Load;

/* Every byte of an issue tells its frame and its publisher apart from their neighbours. */
static unsigned char mark(uint64_t frame, uint32_t object)
{
    return (unsigned char)(frame * 31 + object);
}

static void read_others(dohs_object *self, const Config *config, Load *load)
{
    dohs_issue issue;
    for (size_t i = 0; dohs_issue_at(self, OTHER_STATES, i, &issue); i++) {
        const unsigned char *bytes = dohs_issue_data(self, &issue, config->bytes);
        if (issue.frame + 1 != dohs_frame(self) ||
            (issue.size && bytes[issue.size - 1] != mark(issue.frame, issue.object)))
            dohs_fail(dohs_object_ctx(self), "the issue of %s is not that of the frame before", issue.title);
        load->issues++;
    }
}

static void increment(dohs_object *self, void *state)
{
    const Config *config = dohs_object_config(self);
    Load *load = state;
    read_others(self, config, load);
    busy_work(config->work);
    load->frames++;
    unsigned char bytes[MAX_BYTES];
    memset(bytes, mark(dohs_frame(self), dohs_object_number(self)), config->bytes);
    dohs_publish(self, OWN_STATE, bytes, config->bytes);
}

static void finish(dohs_object *self, const void *state)
{
    const Load *load = state;
    dohs_observe(dohs_object_ctx(self), "frames", (double)load->frames);
    dohs_observe(dohs_object_ctx(self), "issues", (double)load->issues);
}

static const dohs_object_type load_type = {
    .state_size = sizeof(Load),
    .config_size = sizeof(Config),
    .increment = increment,
    .finish = finish,
};

static void build(dohs_component *root)
{
    int64_t objects = dohs_param_int_within(root, "objects", 8, 1, MAX_OBJECTS,
                                            "number of objects; they run until --until");
    double work = dohs_param_real_within(root, "work", 1000, 0, MAX_WORK,
                                         "microseconds of busy work per object and frame");
    int64_t bytes = dohs_param_int_within(root, "bytes", 512, 0, MAX_BYTES, "size of an issue");
    double rate = dohs_param_real_within(root, "rate", 100, 1e-3, 1e9, "frames per second");
    int64_t group = dohs_param_int_within(root, "group", 1, 1, MAX_OBJECTS,
                                          "objects that are aggregated into one atomic model");
    Config config = {work, (size_t)bytes};
    dohs_frames *set = dohs_frames_begin(root, rate), *home = set;
    for (int64_t i = 0; i < objects; i++) {
        if (group > 1 && i % group == 0)
            home = dohs_frames_add_group(set, true, "group%" PRId64, i / group);
        dohs_frames *object = dohs_frames_add_object(home, &load_type, &config, 1, "object%" PRId64, i);
        dohs_frames_add_title(object, &(dohs_title){.category = "state"});
        dohs_frames_add_wish(object, &(dohs_wish){.category = "state"});
    }
    dohs_frames_end(set);
}

DOHS_MODEL("frameload", build);
