/* A set of objects while it is being built. All of its memory goes when dohs_frames_end returns. */
#ifndef DOHS_FRAMES_DRAFT_H
#define DOHS_FRAMES_DRAFT_H

#include "frames/plan.h"

enum { MAX_LINKS = 1 << 24, MAX_HOST_SIZE = 1 << 30 };

struct draft_title {
    dohs_title given;
    struct draft_title *next;
    dohs_frames *object;
    uint32_t index;     /* in its host */
    struct range links; /* in draft.by_title */
};

struct draft_wish {
    dohs_wish given;
    struct draft_wish *next;
    dohs_frames *object;
    uint32_t index;     /* in its host */
    struct range links; /* in draft.links */
};

struct link {
    struct draft_title *title;
    struct draft_wish *wish;
    uint32_t reader, source; /* its indices in the two hosts */
};

struct draft_host {
    const char *name;
    struct range objects;
    uint32_t titles, wishes, readers, sources; /* counts */
    uint32_t *peers, peer_count;               /* the hosts that it sends to, in order */
    dohs_component *atomic;
};

/* The set, a group or an object. */
struct dohs_frames {
    struct draft *draft;
    dohs_frames *parent, *children, **children_end, *next;
    const char *name; /* in full */
    bool is_object, is_aggregated;
    struct range all_titles; /* of everything in it, in draft.titles */

    struct member member;
    void *config;
    struct draft_title *titles, **titles_end;
    struct draft_wish *wishes, **wishes_end;
    dohs_component *partner; /* of an inlet or an outlet */
    const char *partner_port;
    uint32_t host;
};

struct draft {
    dohs_frames set;
    dohs_component *parent;
    double rate;
    bool has_failed;
    struct piece *pieces;
    uint32_t object_count, title_count, host_count, link_count;

    /* Filled by draft_connect, all in depth-first order. */
    dohs_frames **objects;
    struct draft_title **titles;
    struct draft_host *hosts;
    struct link *links; /* by wish, then title */
    uint32_t *by_title; /* positions in links */
};

/* Returns false. */
DOHS_PRINTF(2) bool draft_refuse(struct draft *draft, const char *format, ...);
/* Zeroed. NULL, with the model refused, if there is no memory. */
void *draft_take(struct draft *draft, size_t count, size_t size);
const char *draft_copy_text(struct draft *draft, const char *text);

/* Deals the objects to hosts, and matches the wishes with the titles. */
bool draft_connect(struct draft *draft);
/* Adds the hosts to the model, and couples them. */
void draft_add_hosts(struct draft *draft);

#endif
