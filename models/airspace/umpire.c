/* The umpire compares the sites' tracks with where the aircraft really were. */
#include "airspace.h"

enum { TRUTHS, REPORTS }; /* wishes */

/* Frames from an aircraft's publishing a position to a tracker's publishing its estimate of it. */
enum { TRACKING_FRAMES = 2 };

static void judge(dohs_object *self, void *state)
{
    (void)state;
    dohs_ctx *ctx = dohs_object_ctx(self);
    dohs_issue report, truth;
    for (size_t i = 0; dohs_issue_at(self, REPORTS, i, &report); i++) {
        const Plot *tracks = report.data;
        for (const Plot *track = tracks; track < tracks + report.size / sizeof *track; track++) {
            if (!dohs_issue_at(self, TRUTHS, track->aircraft, &truth) || truth.arrival != report.arrival)
                dohs_fail(ctx, "the report of %s is not of the same frame as the truth", report.title);
            const double *position = dohs_issue_data(self, &truth, sizeof track->position);
            dohs_observe(ctx, "prediction_error", distance(track->predicted, position));
            dohs_observe(ctx, "tracking_error", distance(track->position, position));
        }
    }
}

void add_umpire(dohs_frames *set, const Settings *settings)
{
    dohs_frames *umpire = dohs_frames_add_object(set, &(dohs_object_type){.increment = judge}, NULL,
                                                 (uint32_t)settings->audit, "umpire");
    dohs_frames_add_wish(umpire, &(dohs_wish){.category = "truth", .delay = TRACKING_FRAMES});
    dohs_frames_add_wish(umpire, &(dohs_wish){.category = "reports"});
}
