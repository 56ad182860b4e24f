/* The line-of-sight service. */
#include "frames/draft.h"

#include <string.h>

enum { OBSERVERS, TARGETS };
enum { ANSWERS };
enum { MAX_HEIGHTS = 1 << 26 };

struct map {
    uint32_t columns, rows;
    double spacing;
    float heights[];
};

static void answer(dohs_object *self, size_t subscriber, const dohs_issue *observer, dohs_ref room)
{
    dohs_ctx *ctx = dohs_object_ctx(self);
    const struct map *map = dohs_object_config(self);
    dohs_terrain terrain = {map->columns, map->rows, map->spacing, map->heights};
    dohs_motion eye = dohs_predict(self, observer, dohs_now(ctx));
    uint32_t *seen = dohs_write(ctx, room, 0, dohs_size(ctx, room));
    size_t count = 0;
    dohs_issue target;
    for (size_t i = 0; dohs_issue_at(self, TARGETS, i, &target); i++) {
        dohs_motion motion = dohs_predict(self, &target, eye.time);
        if (target.object != observer->object && dohs_terrain_sees(&terrain, eye.position, motion.position))
            seen[count++] = target.object;
    }
    dohs_publish_to(self, ANSWERS, subscriber, 0, seen, count * sizeof *seen);
}

/* Subscribers and observers both come in the order of their numbers. */
static void answer_all(dohs_object *self, void *state)
{
    dohs_ref *room = state;
    if (!*room)
        *room = dohs_alloc(dohs_object_ctx(self), dohs_source_count(self, TARGETS) * sizeof(uint32_t));
    dohs_subscriber subscriber;
    dohs_issue observer;
    for (size_t i = 0, j = 0;
         dohs_subscriber_at(self, ANSWERS, i, &subscriber) && dohs_issue_at(self, OBSERVERS, j, &observer);) {
        if (observer.object == subscriber.object && subscriber.is_subscribed)
            answer(self, i, &observer, *room);
        if (observer.object < subscriber.object)
            j++;
        else
            i++;
    }
}

static bool check_terrain(struct draft *draft, const dohs_terrain *terrain)
{
    uint64_t count = terrain && terrain->heights ? (uint64_t)terrain->columns * terrain->rows : 0;
    if (!count || count > MAX_HEIGHTS)
        return draft_refuse(draft, "a terrain has from 1 to %d heights", MAX_HEIGHTS);
    if (!(terrain->spacing > 0 && isfinite(terrain->spacing)))
        return draft_refuse(draft, "a terrain's spacing must be positive, not %g", terrain->spacing);
    for (size_t i = 0; i < count; i++)
        if (!isfinite(terrain->heights[i]))
            return draft_refuse(draft, "height %zu of the terrain is NaN or infinite", i);
    return true;
}

dohs_frames *dohs_frames_add_line_of_sight(dohs_frames *group, const char *name, uint32_t every,
                                           const dohs_terrain *terrain, const char *observers,
                                           const char *targets, const char *answers)
{
    if (!group || !check_terrain(group->draft, terrain) || !terrain)
        return NULL;
    size_t size = (size_t)terrain->columns * terrain->rows * sizeof(float);
    dohs_object_type type = {
        .state_size = sizeof(dohs_ref), .config_size = sizeof(struct map) + size, .increment = answer_all};
    dohs_frames *service = dohs_frames_add_object(group, &type, NULL, every, "%s", name ? name : "");
    if (!service)
        return NULL;
    struct map *map = service->config;
    *map = (struct map){terrain->columns, terrain->rows, terrain->spacing};
    memcpy(map->heights, terrain->heights, size);
    dohs_frames_add_wish(service, &(dohs_wish){.category = observers, .every = every});
    dohs_frames_add_wish(service, &(dohs_wish){.category = targets, .every = every});
    dohs_frames_add_title(
        service, &(dohs_title){.category = answers, .is_differentiated = true, .only_changes = true});
    return service;
}
