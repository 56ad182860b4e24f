#include "net/courier.h"

void courier_init(struct courier *courier, uint32_t nodes)
{
    courier->open = pool_take_zeroed(courier->pool, nodes * sizeof(struct batch *));
    courier->opened = pool_take(courier->pool, nodes * sizeof *courier->opened);
    courier->earliest = STAMP_NEVER;
}

static void send_batch(struct courier *courier, struct batch *batch)
{
    batch->round = gvt_count_sent(courier->gvt, courier->earliest);
    courier->transport->send(courier->transport, batch);
}

struct batch *courier_open(struct courier *courier, uint32_t node, size_t size)
{
    struct batch *batch = courier->transport->blank(courier->transport, size);
    if (!batch)
        pool_exhaust(courier->pool);
    if (courier->open[node])
        send_batch(courier, courier->open[node]);
    else
        courier->opened[courier->open_count++] = node;
    for (size_t offset = 0; offset < WRITE_AHEAD; offset += 64)
        prefetch_to_write(batch->bytes + offset);
    courier->room_taken += batch->capacity;
    batch->to = node;
    batch->size = 0;
    return courier->open[node] = batch;
}

void courier_flush(struct courier *courier)
{
    while (courier->open_count) {
        struct batch **open = &courier->open[courier->opened[--courier->open_count]];
        send_batch(courier, *open);
        *open = NULL;
    }
    courier->earliest = STAMP_NEVER;
}
