/* Pigeon holes. Each is a sorted array of parcels, so the order of delivery leaves no trace. */
#include "frames/host.h"

#include <string.h>

enum { FIRST_CAPACITY = 4 };

dohs_ref store_bytes(dohs_ctx *ctx, dohs_ref block, const void *data, size_t size)
{
    if (!block || dohs_size(ctx, block) != size)
        block = dohs_resize(ctx, block, size);
    if (size)
        memcpy(dohs_write(ctx, block, 0, size), data, size);
    return block;
}

static const struct parcel *parcels_of(const dohs_ctx *ctx, const struct hole *hole)
{
    return hole->parcels ? (const struct parcel *)dohs_read(ctx, hole->parcels) + hole->first : NULL;
}

static struct parcel *change(dohs_ctx *ctx, const struct hole *hole, size_t position, size_t count)
{
    return dohs_write(ctx, hole->parcels, (hole->first + position) * sizeof(struct parcel),
                      count * sizeof(struct parcel));
}

static void make_room(dohs_ctx *ctx, struct hole *hole)
{
    size_t capacity = dohs_size(ctx, hole->parcels) / sizeof(struct parcel);
    if (hole->first + hole->count < capacity)
        return;
    if (hole->first <= hole->count) {
        hole->parcels = dohs_resize(ctx, hole->parcels,
                                    (capacity ? 2 * capacity : FIRST_CAPACITY) * sizeof(struct parcel));
        return;
    }
    const struct parcel *kept = parcels_of(ctx, hole);
    hole->first = 0;
    memcpy(change(ctx, hole, 0, hole->count), kept, hole->count * sizeof *kept);
}

static void insert(dohs_ctx *ctx, struct hole *hole, uint32_t position, const struct parcel *parcel)
{
    make_room(ctx, hole);
    size_t later = hole->count++ - position;
    struct parcel *place = change(ctx, hole, position, later + 1);
    memmove(place + 1, place, later * sizeof *place);
    *place = *parcel;
}

static void take_out(dohs_ctx *ctx, struct hole *hole, uint32_t position, uint32_t count)
{
    size_t later = hole->count - position - count;
    if (position == 0) {
        hole->first = later ? hole->first + count : 0;
    } else {
        struct parcel *place = change(ctx, hole, position, count + later);
        memmove(place, place + count, later * sizeof *place);
    }
    hole->count -= count;
}

static bool precedes(const struct parcel *a, const struct parcel *b)
{
    if (a->imprint.arrival != b->imprint.arrival)
        return a->imprint.arrival < b->imprint.arrival;
    if (a->imprint.frame != b->imprint.frame)
        return a->imprint.frame < b->imprint.frame;
    return a->end != b->end ? a->end < b->end : a->imprint.serial < b->imprint.serial;
}

/* With history, where the parcel goes. Without, where its source's parcel is or would be. */
static uint32_t find_place(const struct parcel *parcels, uint32_t count, const struct wish *wish,
                           const struct parcel *parcel)
{
    if (!wish->has_history && count == wish->sources.count)
        return parcel->end - wish->sources.first;
    uint32_t low = 0;
    while (low < count) {
        uint32_t middle = low + (count - low) / 2;
        if (wish->has_history ? precedes(&parcels[middle], parcel) : parcels[middle].end < parcel->end)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* The parcel holds a block with the data, or else is to be given one. */
static void file(const struct host *host, struct parcel parcel, const void *data, size_t size)
{
    dohs_ctx *ctx = host->ctx;
    uint32_t owner = PLAN_TABLE(host->plan, link_end, sources)[parcel.end].owner;
    const struct wish *wish = &PLAN_TABLE(host->plan, wish, wishes)[owner];
    struct hole *hole = &HOST_TABLE(host, hole, holes)[owner];
    const struct parcel *parcels = parcels_of(ctx, hole);
    uint32_t position = parcels ? find_place(parcels, hole->count, wish, &parcel) : 0;
    const struct parcel *old =
        parcels && !wish->has_history && position < hole->count && parcels[position].end == parcel.end
            ? &parcels[position]
            : NULL;
    if (parcel.epoch != HOST_TABLE(host, acceptance, acceptances)[parcel.end].epoch ||
        (old && old->imprint.serial > parcel.imprint.serial)) {
        dohs_free(ctx, parcel.data);
        return;
    }
    if (!parcel.data)
        parcel.data = store_bytes(ctx, old ? old->data : 0, data, size);
    else if (old)
        dohs_free(ctx, old->data);
    if (old)
        *change(ctx, hole, position, 1) = parcel;
    else
        insert(ctx, hole, position, &parcel);
}

void hole_file(const struct host *host, const struct parcel *parcel)
{
    file(host, *parcel, NULL, 0);
}

static void hold_back(dohs_ctx *ctx, struct run *run, const struct parcel *parcel)
{
    dohs_heap_push(ctx, &run->waiting, (double)parcel->imprint.arrival, parcel, sizeof *parcel);
}

/* An issue that will have arrived by the time its subscriber next looks need not wait. */
void hole_deliver(const struct host *host, struct address to, struct imprint imprint, const void *data,
                  size_t size)
{
    uint32_t owner = PLAN_TABLE(host->plan, link_end, sources)[to.end].owner;
    const struct wish *wish = &PLAN_TABLE(host->plan, wish, wishes)[owner];
    struct run *run = &HOST_TABLE(host, run, runs)[wish->member];
    struct parcel parcel = {.imprint = imprint, .end = to.end, .epoch = to.epoch};
    parcel.imprint.arrival += wish->delay;
    if (parcel.imprint.arrival <= run->next_increment) {
        file(host, parcel, data, size);
        return;
    }
    parcel.data = store_bytes(host->ctx, 0, data, size);
    hold_back(host->ctx, run, &parcel);
}

static struct hole *hole_of(const dohs_object *self, int wish, const char *call)
{
    return &HOST_TABLE(self->host, hole, holes)[object_wish(self, wish, call)];
}

size_t dohs_issue_count(dohs_object *self, int wish)
{
    return hole_of(self, wish, __func__)->count;
}

bool dohs_issue_at(dohs_object *self, int wish, size_t position, dohs_issue *issue)
{
    const struct host *host = self->host;
    const struct hole *hole = hole_of(self, wish, __func__);
    if (position >= hole->count)
        return false;
    const struct parcel *parcel = &parcels_of(host->ctx, hole)[position];
    const struct link_end *source = &PLAN_TABLE(host->plan, link_end, sources)[parcel->end];
    *issue = (dohs_issue){
        .data = dohs_read(host->ctx, parcel->data),
        .size = dohs_size(host->ctx, parcel->data),
        .title = plan_text(host->plan, source->name),
        .frame = parcel->imprint.frame,
        .arrival = parcel->imprint.arrival,
        .object = source->object,
        .source = parcel->end - PLAN_TABLE(host->plan, wish, wishes)[source->owner].sources.first,
        .is_deferred = parcel->is_deferred,
    };
    return true;
}

const void *dohs_issue_data(dohs_object *self, const dohs_issue *issue, size_t size)
{
    if (issue->size != size)
        object_fail(self, "an issue of '%s' has %zu bytes, where %zu were expected", issue->title,
                    issue->size, size);
    return issue->data;
}

void dohs_discard(dohs_object *self, int wish, size_t position, size_t count)
{
    dohs_ctx *ctx = self->host->ctx;
    struct hole *hole = hole_of(self, wish, __func__);
    if (position >= hole->count)
        return;
    count = count < hole->count - position ? count : hole->count - position;
    const struct parcel *parcels = parcels_of(ctx, hole);
    for (size_t i = position; i < position + count; i++)
        dohs_free(ctx, parcels[i].data);
    take_out(ctx, hole, (uint32_t)position, (uint32_t)count);
}

void dohs_defer(dohs_object *self, int wish, size_t position, uint32_t frames)
{
    dohs_ctx *ctx = self->host->ctx;
    struct hole *hole = hole_of(self, wish, __func__);
    if (position >= hole->count)
        object_fail(self, "dohs_defer: issue %zu does not exist: the hole of wish %d has %u", position, wish,
                    hole->count);
    if (!frames)
        object_fail(self, "dohs_defer: an issue is deferred by 1 frame at least");
    struct parcel parcel = parcels_of(ctx, hole)[position];
    parcel.imprint.arrival = self->host->frame + frames;
    parcel.is_deferred = true;
    take_out(ctx, hole, (uint32_t)position, 1);
    hold_back(ctx, self->run, &parcel);
}
