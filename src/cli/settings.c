#include "cli/settings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool assign(dohs_sim *sim, const char *assignment, struct error *error)
{
    size_t length = strcspn(assignment, "=");
    char *name = strndup(assignment, length);
    if (!name)
        return error_no_memory(error);
    dohs_status status = dohs_sim_set_param(sim, name, assignment + length + 1);
    free(name);
    return status == DOHS_OK || error_set(error, status, "%s", dohs_sim_error(sim));
}

static dohs_status configure(const struct options *options, dohs_sim *sim)
{
    const struct {
        const char *text;
        dohs_status (*set)(dohs_sim *, const char *);
    } texts[] = {
        {options->controller, dohs_sim_set_controllers},
        {options->partition, dohs_sim_set_partition},
        {options->load, dohs_sim_set_load_input},
        {options->save_load, dohs_sim_set_load_output},
        {options->save_partition, dohs_sim_set_partition_output},
    };
    dohs_status status = dohs_sim_set_seed(sim, options->seed);
    if (status == DOHS_OK)
        status = dohs_sim_set_threads(sim, options->threads);
    if (status == DOHS_OK)
        status = dohs_sim_set_timing(sim, options->timing);
    if (status == DOHS_OK)
        status = dohs_sim_set_check(sim, options->check);
    if (status == DOHS_OK)
        status = dohs_sim_set_warmup(sim, options->warmup);
    if (status == DOHS_OK)
        status = dohs_sim_set_sample(sim, options->sample);
    if (status == DOHS_OK)
        status = dohs_sim_set_realtime(sim, options->realtime);
    if (status == DOHS_OK && options->deadline > 0)
        status = dohs_sim_set_deadline(sim, options->deadline);
    if (status == DOHS_OK && options->memory)
        status = dohs_sim_set_memory(sim, options->memory);
    if (status == DOHS_OK && options->max_steps)
        status = dohs_sim_set_max_steps(sim, options->max_steps);
    for (size_t i = 0; status == DOHS_OK && i < sizeof texts / sizeof *texts; i++)
        if (texts[i].text)
            status = texts[i].set(sim, texts[i].text);
    return status;
}

/* An option that lists patterns may be repeated, and its lists add up. */
static bool apply_patterns(const struct options *options, const char *name,
                           dohs_status (*set)(dohs_sim *, const char *), dohs_sim *sim, struct error *error)
{
    char *all = NULL;
    for (const struct given_option *given = NULL; (given = options_next(options, name, given));) {
        char *before = all;
        int length = asprintf(&all, "%s%s%s", all ? all : "", all ? "," : "", given->value);
        free(before);
        if (length < 0)
            return error_no_memory(error);
    }
    dohs_status status = all ? set(sim, all) : DOHS_OK;
    free(all);
    return status == DOHS_OK || error_set(error, status, "%s", dohs_sim_error(sim));
}

bool settings_apply(const struct options *options, dohs_sim *sim, struct error *error)
{
    for (size_t i = 0; i < options->assignment_count; i++)
        if (!assign(sim, options->assignments[i], error))
            return false;
    if (!apply_patterns(options, "per-component", dohs_sim_set_per_component, sim, error) ||
        !apply_patterns(options, "trace", dohs_sim_set_trace, sim, error))
        return false;
    dohs_status status = configure(options, sim);
    return status == DOHS_OK || error_set(error, status, "%s", dohs_sim_error(sim));
}
