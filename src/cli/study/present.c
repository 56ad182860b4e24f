#include "cli/study/present.h"

#include "cli/page/page.h"
#include "cli/report.h"
#include "cli/study/csv.h"
#include "cli/study/json.h"
#include "cli/study/table.h"
#include "cli/units.h"

#include <inttypes.h>

void print_failure(FILE *out, const struct study_results *results, const struct study_failure *failure)
{
    (void)fprintf(out, "dohs-run: run %" PRIu64 " (", failure->run + 1);
    for (size_t i = 0; i < results->axis_count; i++)
        (void)fprintf(out, "%s=%s, ", results->axes[i].name,
                      study_axis_value(&results->axes[i], failure->run / results->replications));
    (void)fprintf(out, "replication %" PRIu64 ") failed: %s\n  to repeat it: %s\n",
                  failure->run % results->replications + 1, failure->reason, failure->command);
}

static void summarise(FILE *out, const struct study_results *results, const struct grid *grid)
{
    if (results->finished && !results->statistic_count)
        (void)fputs("dohs-run: the model keeps no statistics, so there is nothing to estimate\n", out);
    if (results->log_lines)
        (void)fprintf(out, "dohs-run: the runs logged %" PRIu64 " line%s, which --log FILE would keep\n",
                      results->log_lines, plural(results->log_lines));
    (void)fprintf(out, "dohs-run: %s finished %" PRIu64 " of %" PRIu64 " run%s in %.3f s", results->model,
                  results->finished, grid->run_count, plural(grid->run_count), results->wall_seconds);
    if (results->ranks > 1 || results->threads > 1)
        (void)fprintf(out, " on %u rank%s of %u thread%s", results->ranks, plural(results->ranks),
                      results->threads, plural(results->threads));
    (void)fputc('\n', out);
}

void present_study(struct job *job, const struct study_results *results, const struct grid *grid)
{
    const struct options *options = &job->options;
    if (results->has_finished)
        print_estimates(job->console.out, results);
    console_flush(&job->console, &job->error);
    if (options->report)
        report_save(study_report(options, results, grid), options->report, &job->error);
    if (results->has_finished && results->finished)
        csv_write(options, results, grid, &job->error);
    if (options->html)
        page_write_study(options, results, &job->error);
    summarise(stderr, results, grid);
}
