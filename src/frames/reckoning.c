/* Dead reckoning. The publisher runs the subscribers' own prediction on the last issue that it sent. */
#include "frames/host.h"

#include <string.h>

/* An issue without acceleration ends before it. */
#define SHORT_MOTION offsetof(dohs_motion, acceleration)

static bool is_motion(size_t size)
{
    return size == SHORT_MOTION || size == sizeof(dohs_motion);
}

static dohs_motion extrapolate(const void *data, size_t size, double time)
{
    dohs_motion motion = {0};
    memcpy(&motion, data, size);
    double span = time - motion.time;
    for (int axis = 0; axis < 3; axis++) {
        motion.position[axis] += (motion.velocity[axis] + 0.5 * motion.acceleration[axis] * span) * span;
        motion.velocity[axis] += motion.acceleration[axis] * span;
    }
    motion.time = time;
    return motion;
}

dohs_motion dohs_predict(dohs_object *self, const dohs_issue *issue, double time)
{
    if (!is_motion(issue->size))
        object_fail(self, "dohs_predict: an issue of '%s' has %zu bytes, and so is no motion", issue->title,
                    issue->size);
    return extrapolate(issue->data, issue->size, time);
}

static bool prediction_holds(const struct host *host, const struct title *title, const dohs_motion *motion)
{
    dohs_ref last = edition_of(host, title, title->readers.first)->data;
    size_t size = dohs_size(host->ctx, last);
    if (title->reckoning == DOHS_NO_RECKONING || !is_motion(size))
        return false;
    const double *sent = dohs_read(host->ctx, last); /* it starts with the time */
    if (title->max_age > 0 && motion->time - *sent > title->max_age)
        return false;
    dohs_motion predicted = extrapolate(sent, size, motion->time);
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
        double error = predicted.position[axis] - motion->position[axis];
        square += error * error;
    }
    return sqrt(square) <= title->bound;
}

static bool is_finite(const dohs_motion *motion)
{
    bool is_so = isfinite(motion->time);
    for (int axis = 0; axis < 3; axis++)
        is_so = is_so && isfinite(motion->position[axis]) && isfinite(motion->velocity[axis]) &&
                isfinite(motion->acceleration[axis]);
    return is_so;
}

bool dohs_publish_motion(dohs_object *self, int title, const dohs_motion *motion)
{
    const struct title *own = object_title(self, title, __func__);
    if (!is_finite(motion))
        object_fail(self, "dohs_publish_motion: the motion holds NaN or infinity");
    if (prediction_holds(self->host, own, motion))
        return false;
    publisher_to_all(self, own, 0, motion,
                     own->reckoning == DOHS_RECKON_VELOCITY ? SHORT_MOTION : sizeof *motion);
    return true;
}
