/* A clerk prints each order from the root, and passes it to a porter, who takes a random time over it. */
#include <dohs/model.h>
#include <string.h>

static double take_order(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)state, (void)elapsed;
    for (size_t i = 0; i < count; i++) {
        const char *text = bag[i].data;
        dohs_log(ctx, "[%s]", text);
        dohs_observe(ctx, "length", (double)strlen(text) + dohs_uniform(ctx));
        dohs_send_after(ctx, 0, dohs_uniform(ctx) / 100, NULL, 0);
        if (strcmp(text, "stop") == 0)
            dohs_stop(ctx);
    }
    return DOHS_NEVER;
}

static double carry(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)state, (void)elapsed, (void)bag;
    dohs_log(ctx, "carried %zu", count);
    return DOHS_NEVER;
}

static void build(dohs_component *root)
{
    dohs_set_root_ports(root, "order", NULL);
    dohs_component *clerk = dohs_add_atomic(
        root, &(dohs_atomic){.inputs = "in", .outputs = "out", .external = take_order}, NULL, "clerk");
    dohs_component *porter =
        dohs_add_atomic(root, &(dohs_atomic){.inputs = "in", .external = carry}, NULL, "porter");
    dohs_couple(root, "order", clerk, "in");
    dohs_couple(clerk, "out", porter, "in");
}

DOHS_MODEL("desk", build);
