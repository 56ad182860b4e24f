#include "cli/outputs.h"

#include "cli/page/page.h"
#include "cli/saving.h"

#include <string.h>
#include <unistd.h>

struct output {
    const char *option, *path;
};

static bool spares_checkpoint(const struct output *output, const char *checkpoint, struct error *error)
{
    return !checkpoint || !(same_file(output->path, checkpoint) || is_in_folder(output->path, checkpoint)) ||
           error_set(error, DOHS_USAGE, "--%s cannot write '%s': the folder '%s' is for the checkpoint alone",
                     output->option, output->path, checkpoint);
}

static bool spares(const struct output *output, const char *input, const char *what, struct error *error)
{
    return !input || !same_file(output->path, input) || is_stream(output->path) ||
           error_set(error, DOHS_USAGE, "writing '%s' would overwrite %s", output->path, what);
}

/* Only of the bundled flow is it known that a value names an input. Another model's may be just a label. */
static bool spares_values(const struct options *options, const struct grid *grid, const struct output *output,
                          struct error *error)
{
    static const char what[] = "the network";
    if (strcmp(options->model, "flow") != 0 || access(output->path, F_OK) != 0)
        return true;
    for (size_t i = 0; i < options->assignment_count; i++) {
        const char *assignment = options->assignments[i];
        if (!spares(output, assignment + strcspn(assignment, "=") + 1, what, error))
            return false;
    }
    for (size_t axis = 0; grid && axis < grid->axis_count; axis++)
        for (size_t i = 0; i < grid->axes[axis].count; i++)
            if (!spares(output, grid->axes[axis].values[i], what, error))
                return false;
    return true;
}

/* A partition or a load may be replaced by a newer one. */
static bool spares_inputs(const struct options *options, const struct output *output, struct error *error)
{
    for (const struct given_option *given = NULL; (given = options_next(options, "params", given));)
        if (!spares(output, given->value, "the parameters", error))
            return false;
    return spares(output, options->input, "the input", error) &&
           (strcmp(output->option, "save-load") == 0 || spares(output, options->load, "the load", error)) &&
           (strcmp(output->option, "save-partition") == 0 ||
            spares(output, options_partition_file(options), "the partition", error));
}

static bool check_clashes(const struct options *options, const struct output *first,
                          const struct output *output, struct error *error)
{
    if (same_file(output->path, options->model))
        return error_set(error, DOHS_USAGE, "writing '%s' would overwrite the model", output->path);
    if (!spares_inputs(options, output, error))
        return false;
    for (const struct output *other = first; other < output; other++)
        if (other->path && same_file(other->path, output->path) && !is_stream(output->path))
            return error_set(error, DOHS_USAGE, "--%s and --%s would both write '%s'", other->option,
                             output->option, output->path);
    return spares_checkpoint(output, options->checkpoint, error) &&
           spares_checkpoint(output, options->resume, error);
}

bool check_outputs(const struct options *options, const struct grid *grid, struct error *error)
{
    const struct output outputs[] = {{"log", options->log},
                                     {"record", options->record},
                                     {"report", options->report},
                                     {"csv", options->csv},
                                     {"csv-runs", options->csv_runs},
                                     {"html", options->html},
                                     {"graph", options->graph},
                                     {"save-load", options->save_load},
                                     {"save-partition", options->save_partition},
                                     {"save-fom", options->joining.save_fom}};
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++) {
        const struct output *output = &outputs[i];
        bool is_replaced = i >= 2; /* the first two are written in place, and opened before the run */
        if (output->path &&
            !(check_clashes(options, outputs, output, error) && spares_values(options, grid, output, error) &&
              (!is_replaced || check_saving(output->path, error))))
            return false;
    }
    return !options->html || page_is_built_in() ||
           error_set(error, DOHS_USAGE,
                     "this dohs has no --html: build it again with Chart.js 3.9 (Debian package "
                     "libjs-chart.js, or ./configure CHART_JS=/path/to/chart.min.js)");
}
