#include "cli/help.h"

#include "cli/home.h"
#include "cli/options.h"

#include <string.h>

static void print_options(FILE *out)
{
    enum { FORM_SIZE = 64 };
    const struct option_row *row;
    for (size_t i = 0; (row = option_at(i)); i++) {
        char form[FORM_SIZE];
        (void)snprintf(form, sizeof form, "--%s %s", row->name, row->argument ? row->argument : "");
        (void)fprintf(out, "  %-23s %s\n", form, row->help);
    }
}

void print_controllers(FILE *out)
{
    (void)fputs("\nControllers (default: sequential on one node, else time-warp):\n", out);
    for (size_t i = 0; dohs_controller_name(i); i++)
        (void)fprintf(out, "  %-23s %s\n", dohs_controller_name(i), dohs_controller_summary(i));
    (void)fputs("\nBridges to other simulators, which go first in --controller:\n", out);
    for (size_t i = 0; bridge_at(i); i++)
        (void)fprintf(out, "  %-23s %s\n", bridge_at(i)->name, bridge_at(i)->summary);
}

void print_help(FILE *out)
{
    (void)fputs("Usage: [mpiexec -n RANKS] dohs-run [options] MODEL [name=value ...]\n"
                "\n"
                "Simulates a DEVS model, with the same output on any number of threads and ranks.\n"
                "MODEL is a bundled name, a shared object, or a .c file, which is compiled first.\n"
                "\n"
                "Options:\n",
                out);
    print_options(out);
    print_controllers(out);
    (void)fputs("\nExit status: 0 done, 1 the model or the run failed, 2 bad usage, 75 stopped and saved.\n"
                "See dohs-run(1).\n",
                out);
}

static int assignment_width(const dohs_parameter *parameter)
{
    return (int)(strlen(parameter->name) + strlen("=") + strlen(parameter->preset));
}

void print_parameters(FILE *out, const dohs_sim *sim)
{
    int width = 0;
    size_t count = 0;
    for (; dohs_sim_parameter(sim, count); count++)
        if (width < assignment_width(dohs_sim_parameter(sim, count)))
            width = assignment_width(dohs_sim_parameter(sim, count));
    (void)fprintf(
        out, count ? "\nParameters of %s, with their defaults:\n" : "\nThe model %s has no parameters.\n",
        dohs_sim_model_name(sim));
    for (size_t i = 0; i < count; i++) {
        const dohs_parameter *parameter = dohs_sim_parameter(sim, i);
        (void)fprintf(out, "  %s=%s%*s  %s\n", parameter->name, parameter->preset,
                      width - assignment_width(parameter), "", parameter->help ? parameter->help : "");
    }
}

bool print_bundled_models(FILE *out, struct error *error)
{
    struct home home;
    home_find(&home);
    struct bundle bundle = bundle_list(&home);
    for (size_t i = 0; i < bundle.count; i++)
        (void)fprintf(out, "%s\n", bundle_name(&bundle, i));
    bool any = bundle.count > 0;
    bundle_free(&bundle);
    return any || error_set(error, DOHS_FAILED, "there are no bundled models in '%s'", home.models);
}
