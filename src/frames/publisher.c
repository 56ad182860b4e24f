/* Owned titles: publishing, and the subscriber lists. */
#include "frames/host.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MAX_ISSUE_SIZE = 1 << 28, MAX_TEXT_SIZE = 4096, MOST_ADDRESSES = 128, USUAL_WORDS = 512 };

/* One issue on its way to a row of readers. Those in one host are neighbours, and share an envelope. */
struct mailing {
    const struct host *host;
    struct imprint imprint;
    const void *data;
    size_t size;
    struct envelope *envelope; /* made when the first reader in another host turns up */
    uint32_t peer;
    dohs_ref block; /* for an envelope that does not fit below */
    uint64_t usual[USUAL_WORDS];
};

static void mailing_begin(struct mailing *mailing, const struct host *host, const struct edition *edition)
{
    mailing->host = host;
    mailing->imprint = edition->imprint;
    if (mailing->imprint.arrival <= host->frame)
        mailing->imprint.arrival = host->frame + 1;
    mailing->data = dohs_read(host->ctx, edition->data);
    mailing->size = dohs_size(host->ctx, edition->data);
    mailing->envelope = NULL;
    mailing->block = 0;
}

static void make_envelope(struct mailing *mailing)
{
    size_t room = envelope_size(mailing->size, MOST_ADDRESSES);
    void *bytes = mailing->usual;
    if (room > sizeof mailing->usual) {
        mailing->block = dohs_alloc(mailing->host->ctx, room);
        bytes = dohs_write(mailing->host->ctx, mailing->block, 0, room);
    }
    mailing->envelope = bytes;
    *mailing->envelope = (struct envelope){mailing->imprint, (uint32_t)mailing->size, 0};
    char *data = memcpy(mailing->envelope + 1, mailing->data, mailing->size);
    memset(data + mailing->size, 0, padded(mailing->size) - mailing->size);
}

static void post(const struct mailing *mailing)
{
    struct envelope *envelope = mailing->envelope;
    dohs_send_to(mailing->host->ctx, PEERS_PORT, mailing->peer, half_frame(mailing->host->plan), envelope,
                 envelope_size(envelope->size, envelope->addresses));
    envelope->addresses = 0;
}

static void mailing_add(struct mailing *mailing, uint32_t index, struct subscription *subscription)
{
    const struct link_end *reader = &PLAN_TABLE(mailing->host->plan, link_end, readers)[index];
    struct address to = {reader->there, subscription->epoch};
    subscription->is_owed = false;
    if (reader->peer == THIS_HOST) {
        hole_deliver(mailing->host, to, mailing->imprint, mailing->data, mailing->size);
        return;
    }
    if (!mailing->envelope)
        make_envelope(mailing);
    else if (reader->peer != mailing->peer || mailing->envelope->addresses == MOST_ADDRESSES)
        post(mailing);
    mailing->peer = reader->peer;
    memcpy((char *)mailing->envelope + envelope_size(mailing->size, mailing->envelope->addresses++), &to,
           sizeof to);
}

static void mailing_end(const struct mailing *mailing)
{
    if (mailing->envelope)
        post(mailing);
    if (mailing->block)
        dohs_free(mailing->host->ctx, mailing->block);
}

static bool repeats(dohs_ctx *ctx, const struct edition *edition, const void *data, size_t size)
{
    return edition->data && dohs_size(ctx, edition->data) == size &&
           (!size || memcmp(dohs_read(ctx, edition->data), data, size) == 0);
}

/* A reader of every frame gets each issue at once. The others are owed the newest when their frame comes. */
static void publish(dohs_object *self, const struct title *title, struct range readers, uint32_t frames,
                    const void *data, size_t size)
{
    const struct host *host = self->host;
    struct edition *edition = edition_of(host, title, readers.first);
    if (size > MAX_ISSUE_SIZE)
        object_fail(self, "an issue of %zu bytes is larger than the limit of %d", size, MAX_ISSUE_SIZE);
    if (size && !data)
        object_fail(self, "an issue of %zu bytes was published from NULL", size);
    if (title->only_changes && repeats(host->ctx, edition, data, size))
        return;
    edition->imprint = (struct imprint){edition->imprint.serial + 1, host->frame, host->frame + 1 + frames};
    edition->data = store_bytes(host->ctx, edition->data, data, size);
    struct mailing mailing;
    mailing_begin(&mailing, host, edition);
    for (uint32_t i = readers.first; i < readers.first + readers.count; i++) {
        struct subscription *subscription = &HOST_TABLE(host, subscription, subscriptions)[i];
        if (subscription->every == 1) {
            mailing_add(&mailing, i, subscription);
        } else if (subscription->every) {
            subscription->is_owed = true;
            self->run->next_trigger = host->frame;
        }
    }
    mailing_end(&mailing);
}

void publisher_to_all(dohs_object *self, const struct title *title, uint32_t frames, const void *data,
                      size_t size)
{
    if (title->is_differentiated)
        object_fail(self, "its title in '%s' is differentiated, and so takes dohs_publish_to",
                    plan_text(self->host->plan, title->category));
    publish(self, title, title->readers, frames, data, size);
}

void dohs_publish(dohs_object *self, int title, const void *data, size_t size)
{
    publisher_to_all(self, object_title(self, title, __func__), 0, data, size);
}

void dohs_publish_after(dohs_object *self, int title, uint32_t frames, const void *data, size_t size)
{
    publisher_to_all(self, object_title(self, title, __func__), frames, data, size);
}

void dohs_publish_text(dohs_object *self, int title, const char *format, ...)
{
    char text[MAX_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (length < 0 || length >= MAX_TEXT_SIZE)
        object_fail(self, "dohs_publish_text: the format is bad, or the text longer than %d bytes",
                    MAX_TEXT_SIZE - 1);
    publisher_to_all(self, object_title(self, title, __func__), 0, text, (size_t)length + 1);
}

void dohs_publish_to(dohs_object *self, int title, size_t position, uint32_t frames, const void *data,
                     size_t size)
{
    const struct title *own = object_title(self, title, __func__);
    if (!own->is_differentiated)
        object_fail(self, "dohs_publish_to: title %d is not differentiated", title);
    if (position >= own->readers.count)
        object_fail(self, "dohs_publish_to: subscriber %zu does not exist: title %d has %u", position, title,
                    own->readers.count);
    publish(self, own, (struct range){own->readers.first + (uint32_t)position, 1}, frames, data, size);
}

bool dohs_subscriber_at(dohs_object *self, int title, size_t position, dohs_subscriber *subscriber)
{
    struct range readers = object_title(self, title, __func__)->readers;
    if (position >= readers.count)
        return false;
    const struct host *host = self->host;
    const struct link_end *reader = &PLAN_TABLE(host->plan, link_end, readers)[readers.first + position];
    *subscriber =
        (dohs_subscriber){plan_text(host->plan, reader->name), reader->object,
                          HOST_TABLE(host, subscription, subscriptions)[readers.first + position].every};
    return true;
}

static void visit_readers(const struct host *host, struct run *run, const struct title *title,
                          struct range readers)
{
    const struct edition *edition = edition_of(host, title, readers.first);
    if (!edition->data)
        return;
    struct mailing mailing;
    mailing_begin(&mailing, host, edition);
    for (uint32_t i = readers.first; i < readers.first + readers.count; i++) {
        struct subscription *subscription = &HOST_TABLE(host, subscription, subscriptions)[i];
        if (!subscription->is_owed)
            continue;
        uint64_t past = host->frame % subscription->every, next = host->frame - past + subscription->every;
        if (!past)
            mailing_add(&mailing, i, subscription);
        else if (next < run->next_trigger)
            run->next_trigger = next;
    }
    mailing_end(&mailing);
}

void publisher_visit(const struct host *host, const struct member *member, struct run *run)
{
    run->next_trigger = NO_FRAME;
    for (uint32_t i = 0; i < member->titles.count; i++) {
        const struct title *title = &PLAN_TABLE(host->plan, title, titles)[member->titles.first + i];
        if (!title->is_differentiated)
            visit_readers(host, run, title, title->readers);
        for (uint32_t j = 0; title->is_differentiated && j < title->readers.count; j++)
            visit_readers(host, run, title, (struct range){title->readers.first + j, 1});
    }
}

/* Granting it at once could make an issue due in a frame that the host has promised to sit out. */
void publisher_request(const struct host *host, uint64_t arrival, struct address to, uint32_t every)
{
    uint32_t title = PLAN_TABLE(host->plan, link_end, readers)[to.end].owner;
    struct run *run = &HOST_TABLE(host, run, runs)[PLAN_TABLE(host->plan, title, titles)[title].member];
    struct parcel request = {.end = to.end, .epoch = to.epoch, .every = every};
    dohs_heap_push(host->ctx, &run->waiting, (double)arrival, &request, sizeof request);
}

void publisher_grant(const struct host *host, struct run *run, const struct parcel *request)
{
    HOST_TABLE(host, subscription, subscriptions)
    [request->end] = (struct subscription){request->every, request->epoch, .is_owed = request->every != 0};
    run->next_trigger = host->frame;
}
