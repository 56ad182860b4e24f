#include "cli/results.h"

#include "cli/console.h"
#include "cli/units.h"

#include <inttypes.h>
#include <string.h>

enum { FIGURES = 5, FIGURE_SIZE = 24 };

struct row {
    const char *name;
    char figures[FIGURES][FIGURE_SIZE];
};

static const struct row HEADING = {"statistic", {"count", "mean", "deviation", "min", "max"}};

static struct row spell_row(const dohs_statistic *statistic)
{
    struct row row = {.name = statistic->name};
    const double values[] = {statistic->mean, statistic->deviation, statistic->min, statistic->max};
    (void)snprintf(row.figures[0], FIGURE_SIZE, "%" PRIu64, statistic->count);
    for (size_t i = 1; i < FIGURES; i++) /* the sign of a NaN differs between processors */
        (void)snprintf(row.figures[i], FIGURE_SIZE, "%.9g", isnan(values[i - 1]) ? NAN : values[i - 1]);
    return row;
}

/* In characters of UTF-8, as put_on_one_line writes them. */
static int name_width(const char *name)
{
    int width = 0;
    for (; *name; name++)
        width += ((*name & 0xC0) != 0x80) + (*name == '\n' || *name == '\r');
    return width;
}

struct widths {
    int name, figures[FIGURES];
};

static void widen(struct widths *widths, const struct row *row)
{
    if (widths->name < name_width(row->name))
        widths->name = name_width(row->name);
    for (size_t i = 0; i < FIGURES; i++)
        if (widths->figures[i] < (int)strlen(row->figures[i]))
            widths->figures[i] = (int)strlen(row->figures[i]);
}

static void print_row(FILE *out, const struct widths *widths, const struct row *row)
{
    put_on_one_line(out, row->name, strlen(row->name));
    (void)fprintf(out, "%*s", widths->name - name_width(row->name), "");
    for (size_t i = 0; i < FIGURES; i++)
        (void)fprintf(out, "  %*s", widths->figures[i], row->figures[i]);
    (void)fputc('\n', out);
}

void print_statistics(FILE *out, const dohs_sim *sim)
{
    struct widths widths = {0};
    widen(&widths, &HEADING);
    size_t count = 0;
    for (; dohs_sim_statistic(sim, count); count++) {
        struct row row = spell_row(dohs_sim_statistic(sim, count));
        widen(&widths, &row);
    }
    if (count)
        print_row(out, &widths, &HEADING);
    for (size_t i = 0; i < count; i++) {
        struct row row = spell_row(dohs_sim_statistic(sim, i));
        print_row(out, &widths, &row);
    }
}

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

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
