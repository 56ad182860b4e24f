#include "cli/outputs.h"

#include "cli/page/page.h"
#include "cli/saving.h"

struct output {
    const char *option, *path;
};

static bool spares_checkpoint(const struct output *output, const char *checkpoint, struct error *error)
{
    return !checkpoint || !(same_file(output->path, checkpoint) || is_in_folder(output->path, checkpoint)) ||
           error_set(error, DOHS_USAGE, "--%s cannot write '%s': the folder '%s' is for the checkpoint alone",
                     output->option, output->path, checkpoint);
}

static bool check_clashes(const struct options *options, const struct output *first,
                          const struct output *output, struct error *error)
{
    if (same_file(output->path, options->model))
        return error_set(error, DOHS_USAGE, "writing '%s' would overwrite the model", output->path);
    for (const struct given_option *given = NULL; (given = options_next(options, "params", given));)
        if (same_file(output->path, given->value) && !is_stream(output->path))
            return error_set(error, DOHS_USAGE, "writing '%s' would overwrite the parameters", output->path);
    if (options->input && same_file(output->path, options->input) && !is_stream(output->path))
        return error_set(error, DOHS_USAGE, "writing '%s' would overwrite the input", output->path);
    for (const struct output *other = first; other < output; other++)
        if (other->path && same_file(other->path, output->path) && !is_stream(output->path))
            return error_set(error, DOHS_USAGE, "--%s and --%s would both write '%s'", other->option,
                             output->option, output->path);
    return spares_checkpoint(output, options->checkpoint, error) &&
           spares_checkpoint(output, options->resume, error);
}

bool check_outputs(const struct options *options, struct error *error)
{
    const struct output outputs[] = {{"log", options->log},
                                     {"record", options->record},
                                     {"report", options->report},
                                     {"csv", options->csv},
                                     {"csv-runs", options->csv_runs},
                                     {"html", options->html},
                                     {"graph", options->graph},
                                     {"save-load", options->save_load},
                                     {"save-partition", options->save_partition}};
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++) {
        const struct output *output = &outputs[i];
        bool is_replaced = i >= 2; /* the first two are written in place, and opened before the run */
        if (output->path && !(check_clashes(options, outputs, output, error) &&
                              (!is_replaced || check_saving(output->path, error))))
            return false;
    }
    return !options->html || page_is_built_in() ||
           error_set(error, DOHS_USAGE,
                     "this dohs has no --html: build it again with Chart.js 3.9 (Debian package "
                     "libjs-chart.js, or ./configure CHART_JS=/path/to/chart.min.js)");
}
