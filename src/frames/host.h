/* A host at work. Whether a link lies inside a host or between two must show nowhere, so both kinds end in
 * hole_deliver or publisher_request, and neither depends on the order of the calls within a frame. */
#ifndef DOHS_FRAMES_HOST_H
#define DOHS_FRAMES_HOST_H

#include "frames/plan.h"

struct host {
    dohs_ctx *ctx;
    const struct plan *plan;
    char *state;
    uint64_t frame;
};

struct dohs_object {
    const struct host *host;
    const struct member *member;
    struct run *run; /* NULL outside increment */
};

#define HOST_TABLE(host, type, table) ((struct type *)((host)->state + (host)->plan->table))

/* An issue in a pigeon hole or on its way there, or a request on its way to a publisher. */
struct parcel {
    struct imprint imprint;
    dohs_ref data; /* 0 in a request */
    uint32_t end;  /* its source, or a request's reader */
    uint32_t epoch;
    uint32_t every; /* what a request asks for */
    uint32_t is_deferred;
};

/* ---- Messages between hosts ---- */

struct address {
    uint32_t end, epoch;
};

/* Then come the data, padded to 8 bytes, and the addresses. So an issue crosses once for all the readers in
 * one host. A request has serial 0, one address, and its trigger frame in place of the size. */
struct envelope {
    struct imprint imprint;
    uint32_t size, addresses;
};

static inline size_t padded(size_t size)
{
    return (size + 7) & ~(size_t)7;
}

static inline size_t envelope_size(size_t size, size_t addresses)
{
    return sizeof(struct envelope) + padded(size) + addresses * sizeof(struct address);
}

static inline double frame_time(const struct plan *plan, uint64_t frame)
{
    return (double)frame / plan->rate;
}

/* Messages take half a frame, which leaves them in time for the next and gives the kernel its lookahead. */
static inline double half_frame(const struct plan *plan)
{
    return 0.5 / plan->rate;
}

/* ---- object.c. These fail the event outside increment, or if there is no such title or wish. ---- */

_Noreturn DOHS_PRINTF(2) void object_fail(const dohs_object *self, const char *format, ...);
const struct title *object_title(const dohs_object *self, int title, const char *call);
/* Returns its index in the host. */
uint32_t object_wish(const dohs_object *self, int wish, const char *call);

/* ---- publisher.c ---- */

static inline struct edition *edition_of(const struct host *host, const struct title *title, uint32_t reader)
{
    uint32_t offset = title->is_differentiated ? reader - title->readers.first : 0;
    return &HOST_TABLE(host, edition, editions)[title->edition + offset];
}

void publisher_to_all(dohs_object *self, const struct title *title, uint32_t frames, const void *data,
                      size_t size);
/* Keeps a request until the publisher's first increment in or after its frame of arrival. */
void publisher_request(const struct host *host, uint64_t arrival, struct address to, uint32_t every);
void publisher_grant(const struct host *host, struct run *run, const struct parcel *request);
/* Sends what is owed in this frame, and sets next_trigger. */
void publisher_visit(const struct host *host, const struct member *member, struct run *run);

/* ---- hole.c ---- */

/* Fills a block with these bytes, or a new one if given 0. */
dohs_ref store_bytes(dohs_ctx *ctx, dohs_ref block, const void *data, size_t size);
void hole_deliver(const struct host *host, struct address to, struct imprint imprint, const void *data,
                  size_t size);
/* Puts an issue that has waited into its hole. */
void hole_file(const struct host *host, const struct parcel *parcel);

#endif
