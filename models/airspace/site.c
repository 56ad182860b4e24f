/* A radar site. Its radar plots the aircraft in sight in every frame, its tracker filters the plots, and its
 * post reports the tracks that come and go. */
#include "airspace.h"

#include <string.h>

#define RANGE 25000.0
#define FADING 0.97 /* the weight that a plot keeps from one frame to the next */
enum { FIRM_PLOTS = 100, POST_EVERY = 10 };

typedef struct {
    Settings settings;
    double place[3];
} Site;

/* Room for count items, to be written in this increment. */
static void *room_for(dohs_object *self, dohs_ref *block, size_t count, size_t size)
{
    dohs_ctx *ctx = dohs_object_ctx(self);
    if (dohs_size(ctx, *block) < count * size || !*block)
        *block = dohs_resize(ctx, *block, count * size);
    return dohs_write(ctx, *block, 0, count * size);
}

/* ---- The radar ---- */

enum { ANTENNA, PLOTS };         /* titles */
enum { MOTIONS, SIGHT, ORDERS }; /* wishes */

static void obey(dohs_object *self)
{
    dohs_issue issue;
    for (; dohs_issue_at(self, ORDERS, 0, &issue); dohs_discard(self, ORDERS, 0, 1)) {
        if (DOHS_ISSUE(self, &issue, Order)->verb == RADAR_OFF)
            dohs_unsubscribe(self, MOTIONS);
        else if (!dohs_issue_count(self, MOTIONS))
            dohs_subscribe(self, MOTIONS, NULL, 1);
    }
}

/* The motions and the list of those in sight are both in the order of the aircraft. */
static size_t plot_all(dohs_object *self, const uint32_t *seen, size_t seen_count, Plot *plots)
{
    dohs_ctx *ctx = dohs_object_ctx(self);
    const Site *site = dohs_object_config(self);
    size_t count = 0, next = 0;
    dohs_issue issue;
    for (size_t i = 0; dohs_issue_at(self, MOTIONS, i, &issue); i++) {
        while (next < seen_count && seen[next] < issue.object)
            next++;
        if (next == seen_count || seen[next] != issue.object)
            continue;
        dohs_motion motion = dohs_predict(self, &issue, dohs_now(ctx));
        if (distance(motion.position, site->place) > RANGE)
            continue;
        Plot *plot = &plots[count++];
        plot->aircraft = issue.object;
        for (int axis = 0; axis < 3; axis++) {
            plot->predicted[axis] = motion.position[axis];
            plot->position[axis] = dohs_normal(ctx, motion.position[axis], site->settings.noise);
        }
    }
    return count;
}

static void sweep(dohs_object *self, void *state)
{
    const Site *site = dohs_object_config(self);
    if (dohs_frame(self) == 0)
        dohs_publish_motion(self, ANTENNA,
                            &(dohs_motion){.position = {site->place[0], site->place[1], site->place[2]}});
    obey(self);
    busy_work(site->settings.work);
    dohs_issue sight;
    if (!dohs_issue_at(self, SIGHT, 0, &sight))
        return;
    size_t seen = sight.size / sizeof(uint32_t);
    Plot *plots = room_for(self, state, seen, sizeof *plots);
    dohs_publish(self, PLOTS, plots, plot_all(self, sight.data, seen, plots) * sizeof *plots);
}

/* ---- The tracker: a g-h-k filter for each aircraft ---- */

enum { TRACKS, REPORTS }; /* titles */
enum { OWN_PLOTS };       /* wishes */

typedef struct {
    uint64_t plots, next_frame; /* how many in a row, and where the row would go on */
    double position[3], velocity[3], acceleration[3];
} Filter;

typedef struct {
    dohs_ref filters, tracks;
} Tracker;

typedef struct {
    double g, h, k;
} Gains;

/* A least-squares parabola through all the plots so far, until one with fading memory is the steadier. */
static Gains gains_after(uint64_t plots)
{
    double n = (double)plots, divisor = (n + 1) * (n + 2) * (n + 3), loss = 1 - FADING;
    Gains growing = {3 * (3 * n * n + 3 * n + 2) / divisor, 18 * (2 * n + 1) / divisor, 30 / divisor};
    Gains fading = {1 - FADING * FADING * FADING, 1.5 * loss * loss * (1 + FADING), 0.5 * loss * loss * loss};
    return growing.g > fading.g ? growing : fading;
}

static void update(Filter *filter, const Plot *plot, uint64_t frame, double step)
{
    if (filter->next_frame != frame)
        *filter = (Filter){.position = {plot->position[0], plot->position[1], plot->position[2]}};
    Gains gains = gains_after(filter->plots++);
    filter->next_frame = frame + 1;
    for (int axis = 0; axis < 3; axis++) {
        double gained = filter->acceleration[axis] * step;
        double expected = filter->position[axis] + (filter->velocity[axis] + gained / 2) * step;
        double residual = plot->position[axis] - expected;
        filter->position[axis] = expected + gains.g * residual;
        filter->velocity[axis] += gained + gains.h * residual / step;
        filter->acceleration[axis] += 2 * gains.k * residual / (step * step);
    }
}

static void track(dohs_object *self, void *state)
{
    const Site *site = dohs_object_config(self);
    Tracker *tracker = state;
    dohs_issue issue;
    if (!dohs_issue_at(self, OWN_PLOTS, 0, &issue))
        return;
    const Plot *plots = issue.data;
    size_t count = issue.size / sizeof *plots, firm = 0;
    Filter *filters = room_for(self, &tracker->filters, (size_t)site->settings.aircraft, sizeof *filters);
    Plot *tracks = room_for(self, &tracker->tracks, count, sizeof *tracks);
    for (size_t i = 0; i < count; i++) {
        Filter *filter = &filters[plots[i].aircraft];
        update(filter, &plots[i], issue.frame, dohs_frame_time(self, 1));
        if (filter->plots < FIRM_PLOTS)
            continue;
        tracks[firm] = plots[i];
        memcpy(tracks[firm++].position, filter->position, sizeof filter->position);
    }
    dohs_publish(self, TRACKS, tracks, firm * sizeof *tracks);
    if (issue.frame % (uint64_t)site->settings.audit == 0)
        dohs_publish(self, REPORTS, tracks, firm * sizeof *tracks);
}

/* ---- The post ---- */

enum { LOG };        /* titles */
enum { OWN_TRACKS }; /* wishes */

static void watch(dohs_object *self, void *state)
{
    const Site *site = dohs_object_config(self);
    dohs_issue issue;
    if (!dohs_issue_at(self, OWN_TRACKS, 0, &issue))
        return;
    const Plot *next = issue.data, *end = next + issue.size / sizeof *next;
    bool *is_held = room_for(self, state, (size_t)site->settings.aircraft, sizeof *is_held);
    for (uint64_t i = 0; i < (uint64_t)site->settings.aircraft; i++) {
        const Plot *found = next < end && next->aircraft == i ? next++ : NULL;
        if (found && !is_held[i])
            dohs_publish_text(self, LOG, "aircraft%" PRIu64 " acquired at %.1f km", i,
                              distance(found->position, site->place) / 1000);
        else if (!found && is_held[i])
            dohs_publish_text(self, LOG, "aircraft%" PRIu64 " lost", i);
        is_held[i] = found;
    }
}

/* ---- Structure ---- */

void add_site(dohs_frames *set, const Settings *settings, int64_t index, const double place[3])
{
    static const dohs_object_type radar_type = {sizeof(dohs_ref), sizeof(Site), .increment = sweep};
    static const dohs_object_type tracker_type = {sizeof(Tracker), sizeof(Site), .increment = track};
    static const dohs_object_type post_type = {sizeof(dohs_ref), sizeof(Site), .increment = watch};
    Site config = {*settings, {place[0], place[1], place[2]}};
    dohs_frames *site = dohs_frames_add_group(set, settings->aggregate, "site%" PRId64, index);

    dohs_frames *radar = dohs_frames_add_object(site, &radar_type, &config, 1, "radar");
    dohs_frames_add_title(radar, &(dohs_title){.category = "antenna"});
    dohs_frames_add_title(radar, &(dohs_title){.category = "plots"});
    dohs_frames_add_wish(radar, &(dohs_wish){.category = "motion", .is_switchable = true});
    dohs_frames_add_wish(radar, &(dohs_wish){.category = "sight"});
    dohs_frames_add_wish(radar, &(dohs_wish){.category = "order", .has_history = true});

    dohs_frames *tracker = dohs_frames_add_object(site, &tracker_type, &config, 1, "tracker");
    dohs_frames_add_title(tracker, &(dohs_title){.category = "tracks"});
    dohs_frames_add_title(tracker, &(dohs_title){.category = "reports"});
    dohs_frames_add_wish(tracker, &(dohs_wish){.category = "plots", .in_group = true});

    dohs_frames *post = dohs_frames_add_object(site, &post_type, &config, POST_EVERY, "post");
    dohs_frames_add_title(post, &(dohs_title){.category = "log"});
    dohs_frames_add_wish(post, &(dohs_wish){.category = "tracks", .in_group = true, .every = POST_EVERY});
}
