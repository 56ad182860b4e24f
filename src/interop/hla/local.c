#include "interop/hla/local.h"

#include <stdlib.h>
#include <string.h>

enum verb { ADVANCE, COMPUTE_OUTPUT, INJECT, DISMISS };

struct order {
    enum verb verb;
    dohs_status status; /* to dismiss with */
    double time;
    size_t port, size; /* to inject; the bytes follow */
};

static dohs_status carry_out(const struct local *local, const struct order *order, const void *data)
{
    dohs_sim *sim = local->host->sim;
    if (order->verb == INJECT)
        return dohs_sim_inject(sim, order->time, dohs_sim_input_port(sim, order->port), data, order->size);
    return (order->verb == ADVANCE ? dohs_sim_advance : dohs_sim_compute_output)(sim, order->time);
}

static bool give(struct local *local, struct order order, void *data)
{
    const struct bridge_host *host = local->host;
    host->broadcast(host, &order, sizeof order);
    bridge_share(host, data, order.size);
    dohs_status status = carry_out(local, &order, data);
    if (status == DOHS_OK)
        return local->error->status == DOHS_OK;
    return error_set(local->error, status, "%s", dohs_sim_error(host->sim));
}

/* The kernel gives every rank the same status, and rank 0 acts on it. It also refuses data that is NULL. */
dohs_status local_follow(struct local *local)
{
    const struct bridge_host *host = local->host;
    for (;;) {
        struct order order;
        host->broadcast(host, &order, sizeof order);
        if (order.verb == DISMISS)
            return order.status;
        char *data = order.size ? malloc(order.size) : NULL;
        bridge_share(host, data, order.size);
        (void)carry_out(local, &order, data);
        free(data);
    }
}

void local_dismiss(struct local *local, dohs_status status)
{
    struct order order = {.verb = DISMISS, .status = status};
    local->host->broadcast(local->host, &order, sizeof order);
}

bool local_start(struct local *local)
{
    return give(local, (struct order){.verb = ADVANCE, .time = 0}, NULL);
}

double local_next_time(const struct local *local)
{
    return dohs_sim_report(local->host->sim)->next_time;
}

bool local_has_stopped(const struct local *local)
{
    return dohs_sim_report(local->host->sim)->has_stopped;
}

bool local_compute_output(struct local *local, double time)
{
    return give(local, (struct order){.verb = COMPUTE_OUTPUT, .time = time}, NULL);
}

bool local_apply_input(struct local *local, double time, const struct bag *bag)
{
    for (const struct interaction *item = bag->items; item < bag->items + bag->count; item++)
        for (size_t port = 0; port < local->inputs->count; port++) {
            struct order order = {.verb = INJECT, .time = time, .port = port, .size = item->size};
            if (strcmp(local->inputs->ports[port].class_name, item->class_name) == 0 &&
                !give(local, order, item->data))
                return false;
        }
    return give(local, (struct order){.verb = ADVANCE, .time = nextafter(time, DOHS_NEVER)}, NULL);
}
