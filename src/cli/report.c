#include "cli/report.h"

#include "cli/json_values.h"
#include "cli/nodes_json.h"
#include "cli/saving.h"
#include "cli/statistics_json.h"
#include "cli/study/command.h"

#include <stdlib.h>
#include <string.h>

json_t *parameters_value(const dohs_sim *sim)
{
    json_t *object = json_object();
    const dohs_parameter *parameter;
    for (size_t i = 0; (parameter = dohs_sim_parameter(sim, i)); i++)
        object = with(object, parameter->name, text_value(parameter->value));
    return object;
}

static json_t *timing_value(const dohs_timing *seconds)
{
    const struct member members[] = {
        {"p_simulators", real_value(seconds->p_simulators)},
        {"p_coordinators", real_value(seconds->p_coordinators)},
        {"node_coordinator", real_value(seconds->node_coordinator)},
        {"dohs_manager", real_value(seconds->dohs_manager)},
        {"waiting", real_value(seconds->waiting)},
        {NULL, NULL},
    };
    return object_of(members);
}

static json_t *realtime_value(const struct options *options, const dohs_report *report)
{
    const struct member members[] = {
        {"speed", real_value(options->realtime)},
        {"deadlines", whole_value(report->deadlines)},
        {"missed_deadlines", whole_value(report->missed_deadlines)},
        {"lateness_median_seconds", real_value(report->lateness_median_seconds)},
        {"lateness_p99_seconds", real_value(report->lateness_p99_seconds)},
        {"lateness_worst_seconds", real_value(report->lateness_worst_seconds)},
        {NULL, NULL},
    };
    return object_of(members);
}

static json_t *report_value(const struct options *options, const dohs_sim *sim, bool has_finished)
{
    const dohs_report *report = dohs_sim_report(sim);
    const struct member members[] = {
        {"version", text_value(dohs_version())},
        {"model", text_value(dohs_sim_model_name(sim))},
        {"parameters", parameters_value(sim)},
        {"seed", whole_value(options->seed)},
        {"until", real_value(options->until)},
        {"command", command_value(options)},
        {"ranks", whole_value(report->ranks)},
        {"threads", whole_value(report->threads)},
        {"atomics", whole_value(report->atomics)},
        {"finished", json_boolean(has_finished)},
        {"end_time", real_value(report->end_time)},
        {"transitions", whole_value(report->transitions)},
        {"messages", whole_value(report->messages)},
        {"rolled_back", whole_value(report->rolled_back)},
        {"rollbacks", whole_value(report->rollbacks)},
        {"anti_messages", whole_value(report->anti_messages)},
        {"remote_messages", whole_value(report->remote_messages)},
        {"gvt_rounds", whole_value(report->gvt_rounds)},
        {"wall_seconds", real_value(report->wall_seconds)},
        {"peak_rss_bytes", whole_value(report->peak_rss_bytes)},
        {"statistics", statistics_json(sim)},
        {"nodes", nodes_json(sim)},
        {"culprits", culprits_json(sim)},
        {NULL, NULL},
    };
    json_t *object = object_of(members);
    if (options->realtime > 0)
        object = with(object, "realtime", realtime_value(options, report));
    return options->timing ? with(object, "seconds", timing_value(&report->seconds)) : object;
}

bool report_save(json_t *report, const char *path, struct error *error)
{
    char *text = json_dumps(report, JSON_INDENT(2));
    json_decref(report);
    if (!text)
        return error_no_memory(error);
    size_t length = strlen(text);
    text[length] = '\n';
    bool saved = save_file(path, text, length + 1, error);
    free(text);
    return saved;
}

bool report_write(const struct options *options, const dohs_sim *sim, bool has_finished, struct error *error)
{
    return report_save(report_value(options, sim, has_finished), options->report, error);
}
