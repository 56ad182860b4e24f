#include "kernel/check/picture.h"

#include "devs/block.h"
#include "devs/tally.h"

static struct facet *add(struct picture *picture, enum facet_kind kind, const void *bytes, size_t size)
{
    struct facet *facet = pool_take(picture->pool, sizeof *facet + size);
    *facet = (struct facet){.next = picture->facets[kind], .origin = (void *)bytes, .size = size};
    copy_bytes(facet->bytes, bytes, size);
    return picture->facets[kind] = facet;
}

void picture_add_memory(struct picture *picture, struct p_simulator *simulator)
{
    add(picture, FACET_STATE, simulator->state, simulator->leaf->type->state_size);
    add(picture, FACET_RANDOM, &simulator->random, sizeof simulator->random);
    for (uint32_t slot = simulator->store ? simulator->store->count : 0; slot > 0; slot--) {
        const struct block *block = &simulator->store->slots[slot - 1];
        if (block->data)
            add(picture, FACET_BLOCK, block->data, block->size)->name =
                (dohs_ref)block->generation << 32 | slot;
    }
}

void picture_add_inputs(struct picture *picture, const dohs_message *bag, size_t count)
{
    while (count-- > 0)
        add(picture, FACET_INPUT, bag[count].data, bag[count].size)->name = count;
}

static enum facet_kind kind_of(const struct message *message)
{
    switch (message->kind) {
    case MESSAGE_LINE:
        return FACET_LINE;
    case MESSAGE_FAILURE:
        return FACET_FAILURE;
    case MESSAGE_STOP:
        return FACET_STOP;
    default:
        return FACET_MESSAGE;
    }
}

/* The lists have the newest first, so the facets come out in the order of the calls. */
static void add_messages(struct picture *picture, const struct message *newest, const struct message *end)
{
    for (const struct message *message = newest; message != end; message = message->next) {
        if (message->kind == MESSAGE_SAMPLE)
            continue; /* it follows from the statistics */
        if (kind_of(message) == FACET_FAILURE)
            picture->facets[FACET_FAILURE] = NULL; /* only the first is ever shown */
        struct facet *facet = add(picture, kind_of(message), message->data, message->size);
        facet->name = message->kind == MESSAGE_INPUT ? message->receiver : HOST;
        facet->at = message->at;
        facet->port = message->port;
    }
}

static void add_tally(struct picture *picture, const struct tally *tally)
{
    struct {
        struct figures figures;
        char name[MAX_NAME_SIZE + 1];
    } flat;
    size_t name_size = strlen(tally->name) + 1;
    flat.figures = tally_figures(tally);
    memcpy(flat.name, tally->name, name_size);
    add(picture, FACET_STATISTIC, &flat, sizeof flat.figures + name_size)->origin = NULL;
}

void picture_add_results(struct picture *picture, const dohs_ctx *ctx, const dohs_ctx *start, double advance)
{
    const struct store *store = ctx->simulator->store;
    picture_add_memory(picture, ctx->simulator);
    add_messages(picture, ctx->outbox, start->outbox);
    add_messages(picture, ctx->effects, start->effects);
    for (const struct tally *tally = store ? store->tallies : NULL; tally; tally = tally->next)
        add_tally(picture, tally);
    add(picture, FACET_ADVANCE, &advance, sizeof advance)->origin = NULL;
}

void picture_restore(const struct picture *picture, enum facet_kind kind)
{
    for (const struct facet *facet = picture->facets[kind]; facet; facet = facet->next)
        copy_bytes(facet->origin, facet->bytes, facet->size);
}
