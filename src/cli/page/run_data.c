/* How a single run went. */
#include "cli/nodes_json.h"
#include "cli/page/data.h"

static json_t *culprits_value(const dohs_sim *sim)
{
    json_t *array = json_array();
    const dohs_culprit *culprit;
    for (size_t i = 0; (culprit = dohs_sim_culprit(sim, i)); i++)
        array =
            appended(array, json_pack("[oo]", label_value(culprit->path), whole_value(culprit->rollbacks)));
    return array;
}

static json_t *sample_value(double seconds, double time)
{
    return json_pack("[oo]", real_value(seconds), real_value(time));
}

static json_t *timeline_value(const struct timeline *timeline, double end_time)
{
    json_t *array = json_array();
    for (const dohs_progress *at = timeline->samples; at < timeline->samples + timeline->count; at++)
        array = appended(array, sample_value(at->wall_seconds, fmin(at->time, end_time)));
    return appended(array, sample_value(timeline->length, end_time));
}

static json_t *pace_value(const dohs_report *report, double speed)
{
    const struct member members[] = {
        {"speed", real_value(speed)},
        {"deadlines", whole_value(report->deadlines)},
        {"missed", whole_value(report->missed_deadlines)},
        {"lateness_worst", real_value(report->lateness_worst_seconds)},
        {NULL, NULL},
    };
    return object_of(members);
}

json_t *page_run(const dohs_sim *sim, const struct timeline *timeline, double speed)
{
    const dohs_report *report = dohs_sim_report(sim);
    const struct member members[] = {
        {"ranks", whole_value(report->ranks)},
        {"threads", whole_value(report->threads)},
        {"atomics", whole_value(report->atomics)},
        {"end_time", real_value(report->end_time)},
        {"transitions", whole_value(report->transitions - timeline->samples[0].executed)},
        {"wall_seconds", real_value(report->wall_seconds)},
        {"peak_rss_bytes", whole_value(report->peak_rss_bytes)},
        {"timeline", timeline_value(timeline, report->end_time)},
        {"nodes", nodes_json(sim)},
        {"culprits", culprits_value(sim)},
        {"pace", speed > 0 ? pace_value(report, speed) : json_null()},
        {"types", page_reticent_types(sim)},
        {NULL, NULL},
    };
    return object_of(members);
}
