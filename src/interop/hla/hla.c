#include "interop/hla/hla.h"

#include "base/spelling.h"
#include "interop/hla/controller.h"
#include "interop/hla/fom.h"

#include <inttypes.h>
#include <stdio.h>

static void say_who_is_awaited(const char *who)
{
    (void)fprintf(stderr, "dohs-run: waiting for %s\n", who);
}

static void say_what_was_late(const struct global_controller *controller)
{
    char time[REAL_TEXT_SIZE];
    if (controller->late_outputs)
        (void)fprintf(
            stderr,
            "dohs-run: outputs that followed a transition with no delay were sent for the next time that "
            "a double can hold: %" PRIu64 " of them, the first at time %s\n",
            controller->late_outputs, spell_real(controller->first_late, time));
}

/* init runs first, so that a model that cannot start troubles no federation. */
static void take_part(struct global_controller *controller)
{
    const struct bridge_host *host = controller->local->host;
    const struct bridge_options *options = host->options;
    struct federate *federate = controller->federate;
    federate->terms = (struct federate_terms){.settings = options->rti,
                                              .federation = options->federation,
                                              .name = options->name,
                                              .published = controller->outputs->classes,
                                              .subscribed = controller->local->inputs->classes,
                                              .peers = options->federates,
                                              .is_stopping = host->is_stopping,
                                              .context = host->context,
                                              .on_delay = say_who_is_awaited};
    const struct federate_terms *terms = &federate->terms;
    if (options->save_fom &&
        !fom_save(options->save_fom, terms->published, terms->subscribed, &federate->error))
        return;
    dohs_sim_on_output(host->sim, global_controller_send, controller);
    if (local_start(controller->local) && federate_join(federate) && global_controller_run(controller))
        say_what_was_late(controller);
    federate_leave(federate);
    dohs_sim_on_output(host->sim, NULL, NULL);
}

dohs_status hla_run(struct bridge_host *host)
{
    struct federate federate = {0};
    struct port_map inputs = {0}, outputs = {0};
    struct error *error = &federate.error;
    struct local local = {host, &inputs, error};
    if (!host->is_rank_0)
        return local_follow(&local);
    if (port_map_make(&inputs, host->sim, false, host->options->subscribe, error) &&
        port_map_make(&outputs, host->sim, true, host->options->publish, error))
        take_part(&(struct global_controller){
            .federate = &federate, .local = &local, .outputs = &outputs, .until = host->until});
    port_map_free(&inputs);
    port_map_free(&outputs);
    local_dismiss(&local, error->status);
    if (error->status != DOHS_INTERRUPTED)
        *host->error = *error;
    return error->status;
}

const struct bridge HLA_BRIDGE = {
    .name = "hla",
    .summary = "a time-regulating and time-constrained federate of an HLA federation",
    .needs = "federation name",
    .takes = "rti federates publish subscribe save-fom",
    .absence = RTI_ABSENCE,
#ifdef HAVE_RTI
    .run = hla_run,
#endif
};
