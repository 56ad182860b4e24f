#include "cli/results.h"

#include "cli/units.h"

#include <inttypes.h>

void print_summary(FILE *out, const dohs_sim *sim, uint64_t inherited)
{
    const dohs_report *report = dohs_sim_report(sim);
    uint64_t count = report->transitions - inherited;
    double transitions = (double)count;
    char rate[UNITS_TEXT_SIZE];
    (void)fprintf(out, "dohs-run: %s reached time %.9g: %" PRIu64 " transition%s in %.3f s (%s/s)",
                  dohs_sim_model_name(sim), report->end_time, count, plural(count), report->wall_seconds,
                  spell_rate(report->wall_seconds > 0 ? transitions / report->wall_seconds : 0, rate));
    if (report->ranks > 1 || report->threads > 1)
        (void)fprintf(out, " on %u rank%s of %u thread%s, efficiency %.1f%%", report->ranks,
                      plural(report->ranks), report->threads, plural(report->threads),
                      efficiency_percent(transitions, (double)report->rolled_back));
    (void)fputc('\n', out);
}

void print_lateness(FILE *out, const dohs_report *report)
{
    (void)fprintf(out,
                  "dohs-run: %s real time: %" PRIu64 " of %" PRIu64
                  " deadline%s missed; lateness %.3g ms at the "
                  "median, %.3g ms at the 99th percentile, %.3g ms at worst\n",
                  report->missed_deadlines ? "did not keep" : "kept", report->missed_deadlines,
                  report->deadlines, plural(report->deadlines), 1e3 * report->lateness_median_seconds,
                  1e3 * report->lateness_p99_seconds, 1e3 * report->lateness_worst_seconds);
}

void print_timing(FILE *out, const dohs_timing *seconds)
{
    const struct {
        const char *name;
        double seconds;
    } parts[] = {
        {"p-simulators", seconds->p_simulators},
        {"p-coordinators", seconds->p_coordinators},
        {"node-coordinator", seconds->node_coordinator},
        {"DOHS-manager", seconds->dohs_manager},
        {"waiting", seconds->waiting},
    };
    enum { PARTS = sizeof parts / sizeof *parts };
    double total = 0;
    for (size_t i = 0; i < PARTS; i++)
        total += parts[i].seconds;
    (void)fputs("dohs-run: time by part, summed over the nodes:\n", out);
    for (size_t i = 0; i < PARTS; i++)
        (void)fprintf(out, "  %-16s %10.3f s %5.1f%%\n", parts[i].name, parts[i].seconds,
                      total > 0 ? 100 * parts[i].seconds / total : 0);
}
