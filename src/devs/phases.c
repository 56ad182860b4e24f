#include "devs/phases.h"

size_t shard_run(struct shard *shard, const struct hooks *hooks, void (*loop)(struct shard *shard),
                 stamp limit, size_t most)
{
    jmp_buf failure;
    volatile ptrdiff_t granted = (ptrdiff_t)most;
    shard->ctx.failure = &failure;
    shard->ctx.limit = stamp_min(limit, ctx_halt(&shard->ctx));
    shard->events_left = granted;
    if (_setjmp(failure)) {
        if (hooks->after_transition && stamp_is_transition(shard->ctx.now))
            hooks->after_transition(shard, shard->ctx.simulator);
        shard_abandon_event(shard);
        shard->coordinator.agenda = shard->ctx.now;
        granted += 1 - shard->events_left;
        shard->events_left = 1;
    }
    loop(shard);
    shard->ctx.failure = NULL;
    return (size_t)(granted - shard->events_left);
}
