/* Each slice runs up to the gateway's safe time, so no input is ever late, and only committed output leaves.
 * Rank 0 talks to the gateway, and gives every rank its orders. */
#include "interop/rest/rest.h"

#include "base/clock.h"
#include "interop/rest/pulse.h"
#include "interop/rest/wiring.h"

#include <stdlib.h>
#include <string.h>

struct order {
    enum { ORDER_END, ORDER_INJECT, ORDER_ADVANCE } kind;
    dohs_status status; /* of the end */
    double time;
    size_t port, size; /* of an input, whose bytes follow */
};

struct rest {
    struct bridge_host *host;
    struct wiring wiring;
    struct visit visit;
    struct pulse pulse;
    double safe;
};

/* Only rank 0 has the bytes. If another has no memory for them, the kernel refuses the input on all. */
static dohs_status inject(const struct bridge_host *host, const struct order *order, char *bytes)
{
    char *copy = host->is_rank_0 ? NULL : malloc(order->size + 1), *own = host->is_rank_0 ? bytes : copy;
    bridge_share(host, own, order->size);
    dohs_status status = dohs_sim_inject(host->sim, order->time, dohs_sim_input_port(host->sim, order->port),
                                         own, order->size);
    free(copy);
    return status;
}

static dohs_status obey(struct rest *rest, struct order *order, char *bytes)
{
    const struct bridge_host *host = rest->host;
    host->broadcast(host, order, sizeof *order);
    if (order->kind == ORDER_END)
        return order->status;
    if (order->kind == ORDER_INJECT)
        return inject(host, order, bytes);
    rest->pulse.slice_started = clock_seconds();
    dohs_status status = dohs_sim_advance(host->sim, order->time);
    rest->pulse.slice_started = 0;
    return status;
}

/* A callback that gave up has set the error already, unless the host is stopping. */
static bool succeeded(const struct rest *rest, dohs_status status)
{
    return status == DOHS_OK || error_set(rest->host->error, status, "%s", dohs_sim_error(rest->host->sim));
}

/* A host that is stopping has interrupted the slice, and wants its lines, so that does not fail it. */
static int send_output(void *user, double time, const char *port, const void *data, size_t size)
{
    struct rest *rest = user;
    const struct bridge_host *host = rest->host;
    json_t *message = wiring_encode(&rest->wiring, data, size);
    bool is_sent =
        message ||
        error_set(host->error, DOHS_FAILED,
                  "the output on '%s' at time %.9g is not JSON; --payload hex takes any bytes", port, time);
    for (const struct wire *wire = rest->wiring.wires;
         is_sent && wire < rest->wiring.wires + rest->wiring.count; wire++)
        if (wire->is_output && strcmp(dohs_sim_output_port(host->sim, wire->port), port) == 0)
            is_sent = visit_send(&rest->visit, wire->peer, wire->type, time + host->options->delay, message);
    json_decref(message);
    return host->error->status != DOHS_OK;
}

static const char *text_of(const json_t *call, const char *field)
{
    const char *text = json_string_value(json_object_get(call, field));
    return text ? text : "";
}

static bool give_to_ports(struct rest *rest, const json_t *call, struct order *order, char *bytes)
{
    const char *from = text_of(call, "from"), *type = text_of(call, "type");
    bool has_port = false;
    for (const struct wire *wire = rest->wiring.wires; wire < rest->wiring.wires + rest->wiring.count;
         wire++) {
        if (wire->is_output || strcmp(wire->peer, from) != 0 || (wire->type && strcmp(wire->type, type) != 0))
            continue;
        has_port = true;
        order->port = wire->port;
        if (!succeeded(rest, obey(rest, order, bytes)))
            return false;
    }
    return has_port || error_set(rest->host->error, DOHS_FAILED,
                                 "no input port takes the message of type '%s' from '%s'", type, from);
}

static bool take_message(struct rest *rest, const json_t *call)
{
    const json_t *message = json_object_get(call, "message");
    struct order order = {.kind = ORDER_INJECT,
                          .time = json_number_value(json_object_get(call, "timestamp"))};
    if (order.time >= rest->host->until)
        return true;
    if (!wiring_can_decode(&rest->wiring, message))
        return error_set(rest->host->error, DOHS_FAILED,
                         "the message from '%s' at time %.9g is not a string of hexadecimal bytes; --payload "
                         "json takes any value",
                         text_of(call, "from"), order.time);
    char *bytes = wiring_decode(&rest->wiring, message, &order.size);
    bool is_given = bytes ? give_to_ports(rest, call, &order, bytes) : error_no_memory(rest->host->error);
    free(bytes);
    return is_given;
}

static bool take_calls(struct rest *rest)
{
    for (const json_t *call; (call = visit_take_call(&rest->visit));) {
        if (strcmp(text_of(call, "call"), "stop-simulation") == 0)
            return error_set(rest->host->error, DOHS_FAILED, "stopped by the gateway (%s): %s",
                             text_of(call, "cause"), text_of(call, "reason"));
        if (json_object_get(call, "message") && !take_message(rest, call))
            return false;
        rest->safe = json_number_value(json_object_get(call, "safe-time"));
    }
    return true;
}

/* True when the model has reached its end. */
static bool take_turns(struct rest *rest)
{
    const struct bridge_host *host = rest->host;
    for (bool is_waiting = true; visit_poll(&rest->visit, is_waiting);) {
        json_int_t handled = rest->visit.handled;
        if (!take_calls(rest))
            return false;
        if (is_waiting && rest->visit.handled == handled)
            continue;
        double end = fmin(rest->safe < FOREVER ? rest->safe : DOHS_NEVER, host->until);
        dohs_status status = obey(rest, &(struct order){.kind = ORDER_ADVANCE, .time = end}, NULL);
        if ((status != DOHS_INTERRUPTED && !succeeded(rest, status)) || host->is_stopping(host->context))
            return false;
        const dohs_report *report = dohs_sim_report(host->sim);
        is_waiting = status == DOHS_OK;
        if (is_waiting && (end == host->until || report->has_stopped))
            return true;
        /* The end counts as an event, so that the gateway says when it is safe. */
        double next = fmin(report->next_time, host->until);
        if (!visit_tell_time(&rest->visit, fmin(fmin(next, end), FOREVER), next))
            return false;
    }
    return false;
}

static dohs_status lead(struct rest *rest)
{
    struct bridge_host *host = rest->host;
    dohs_sim_on_output(host->sim, send_output, rest);
    bool has_ended = wiring_read(&rest->wiring, host->sim, host->options, host->error) &&
                     visit_begin(&rest->visit, host, wiring_peers(&rest->wiring, false),
                                 wiring_peers(&rest->wiring, true)) &&
                     pulse_start(&rest->pulse, &rest->visit) && take_turns(rest);
    pulse_stop(&rest->pulse);
    const char *reason = host->error->status != DOHS_OK ? host->error->text : "it was interrupted";
    has_ended &= visit_end(&rest->visit, has_ended ? NULL : reason);
    wiring_free(&rest->wiring);
    return has_ended || host->error->status != DOHS_OK ? host->error->status : DOHS_INTERRUPTED;
}

dohs_status rest_run(struct bridge_host *host)
{
    struct rest rest = {.host = host};
    if (host->is_rank_0)
        return obey(&rest, &(struct order){.kind = ORDER_END, .status = lead(&rest)}, NULL);
    for (;;) {
        struct order order = {0};
        dohs_status status = obey(&rest, &order, NULL);
        if (order.kind == ORDER_END)
            return status;
    }
}
