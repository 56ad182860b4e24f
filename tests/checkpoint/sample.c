/* The model of the sample checkpoint, which every later release must resume: do not change what it does.
 * It leaves something of each kind at a cut: blocks, free slots, queues, statistics, inputs and outputs. */
#include <dohs/model.h>
#include <inttypes.h>

typedef struct {
    uint64_t sum;
    dohs_ref pages[3];
    dohs_fifo recent;
    dohs_heap ranked;
} Clerk;

static void turn_a_page(dohs_ctx *ctx, Clerk *clerk)
{
    dohs_ref *page = &clerk->pages[dohs_below(ctx, 3)];
    if (*page) {
        clerk->sum += *(const uint64_t *)dohs_read(ctx, *page) + dohs_size(ctx, *page);
        dohs_free(ctx, *page);
        *page = 0;
    } else {
        *page = dohs_alloc(ctx, sizeof clerk->sum + dohs_below(ctx, 9));
        *(uint64_t *)dohs_write(ctx, *page, 0, sizeof clerk->sum) = clerk->sum;
        clerk->sum += *page;
    }
}

static double work(dohs_ctx *ctx, void *state)
{
    Clerk *clerk = state;
    turn_a_page(ctx, clerk);
    dohs_log(ctx, "%" PRIx64, clerk->sum);
    dohs_observe(ctx, dohs_index(ctx) % 2 ? "odd" : "even", (double)(clerk->sum % 100));
    if (dohs_now(ctx) >= 18)
        dohs_stop(ctx);
    return dohs_below(ctx, 4) ? (double)(1 + dohs_below(ctx, 8)) / 2 : dohs_later(ctx, 1);
}

static void report(dohs_ctx *ctx, const void *state)
{
    const Clerk *clerk = state;
    dohs_send_to(ctx, 0, clerk->sum % dohs_fanout(ctx, 0), 3.25, &clerk->sum, sizeof clerk->sum);
    dohs_send_after(ctx, 1, 2, &clerk->sum, 1);
}

static double file_away(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    Clerk *clerk = state;
    for (size_t i = 0; i < count; i++) {
        uint64_t item = *DOHS_PAYLOAD(ctx, &bag[i], uint64_t);
        dohs_fifo_push(ctx, &clerk->recent, &item, sizeof item);
        if (clerk->recent.count > 1 && dohs_fifo_pop(ctx, &clerk->recent, &item, sizeof item))
            dohs_heap_push(ctx, &clerk->ranked, (double)(item % 7), &item, sizeof item);
        if (clerk->ranked.count > 1)
            dohs_heap_pop(ctx, &clerk->ranked, &item, sizeof item);
        clerk->sum = 31 * clerk->sum + item + (uint64_t)(4 * elapsed);
    }
    return DOHS_KEEP;
}

static void sign_off(dohs_ctx *ctx, const void *state)
{
    dohs_log(ctx, "ends with %" PRIx64, ((const Clerk *)state)->sum);
}

static void build(dohs_component *root)
{
    dohs_atomic clerk = {.inputs = "in",
                         .outputs = "peer out",
                         .state_size = sizeof(Clerk),
                         .init = work,
                         .output = report,
                         .internal = work,
                         .external = file_away,
                         .finish = sign_off};
    size_t count = (size_t)dohs_param_int(root, "clerks", 4, "how many there are");
    dohs_set_root_ports(root, "in", "out");
    dohs_component *clerks = dohs_add_array(root, &clerk, NULL, count, "clerk");
    dohs_couple(clerks, "peer", clerks, "in");
    dohs_couple(root, "in", clerks, "in");
    dohs_couple(clerks, "out", root, "out");
}

DOHS_MODEL("sample", build);
