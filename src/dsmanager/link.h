/* What the DSManager needs of its link to the other simulators. The services are those of an HLA RTI, for a
 * federate that is time-regulating and time-constrained with a lookahead of one age. */
#ifndef DOHS_DSMANAGER_LINK_H
#define DOHS_DSMANAGER_LINK_H

#include "base/error.h"

/* The time that a simulator sees, and the two hidden fields. They are compared in this order, and both
 * hidden fields count up from 0 without gaps. */
struct ds_stamp {
    double time;   /* not negative; DOHS_NEVER only in a request or a grant, with both hidden fields 0 */
    uint32_t turn; /* how many times this instant has come to rest */
    uint32_t age;  /* how many exchanges of messages there have been since */
};

static inline bool ds_is_before(struct ds_stamp a, struct ds_stamp b)
{
    if (a.time != b.time)
        return a.time < b.time;
    return a.turn != b.turn ? a.turn < b.turn : a.age < b.age;
}

static inline struct ds_stamp ds_earlier(struct ds_stamp a, struct ds_stamp b)
{
    return ds_is_before(b, a) ? b : a;
}

#define DS_EVERYONE UINT32_MAX

/* receiveInteraction. The bytes need no alignment, and last only for the call. */
typedef void ds_deliver(void *user, uint32_t from, const void *bytes, size_t size);

/* When a link is attached, every simulator has joined and stands at the stamp of all zeroes. A function that
 * returns false has set the error; at most one more send, which may fail too, comes before resign. */
struct ds_link {
    uint32_t self;                /* any number that no other simulator has, except DS_EVERYONE */
    uint32_t last_turn, last_age; /* the largest hidden fields that it can carry */

    /* sendInteraction, one age after the last grant: to one other simulator, or to all the others. */
    bool (*send)(struct ds_link *link, uint32_t to, struct ds_stamp stamp, const void *bytes, size_t size,
                 struct error *error);
    /* nextMessageRequest, for a stamp after the last grant, and the wait for timeAdvanceGrant. It lowers
     * *stamp to that of the earliest message, if there is one before, and delivers all messages of the stamp
     * granted, in any order. It grants DOHS_NEVER when all ask for that and no message is left. It fails if
     * a simulator has gone without resigning. */
    bool (*next_event)(struct ds_link *link, struct ds_stamp *stamp, ds_deliver *deliver, void *user,
                       struct error *error);
    /* resignFederationExecution, once. What was sent is still delivered, and nobody waits for this one. */
    void (*resign)(struct ds_link *link);
    void (*destroy)(struct ds_link *link); /* after resign */
};

struct dohs_ds;

/* For dohs_ds_use_*: whether ds can take a link. A problem that is not NULL is reported as bad usage. */
dohs_status ds_check_link(struct dohs_ds *ds, const char *problem);
/* After that check, ds takes the link. If it is NULL, ds fails with the problem. */
dohs_status ds_attach_link(struct dohs_ds *ds, struct ds_link *link, const char *problem);

#endif
