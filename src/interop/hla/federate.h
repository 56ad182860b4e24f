/* A time-regulating and time-constrained federate. Its lookahead is zero, and it advances by
 * nextMessageRequest: after a grant it has all the input of that time, and may send for any later one. So the
 * ε of Algorithm 3 is the gap between two doubles. */
#ifndef DOHS_INTEROP_HLA_FEDERATE_H
#define DOHS_INTEROP_HLA_FEDERATE_H

#include "interop/hla/bag.h"
#include "interop/hla/members.h"

/* What a request for DOHS_NEVER asks the RTI for. RTIs differ on their final time, and on passing it. */
#define HLA_HORIZON 1e308

/* The lists are as in names.h. The name must last until the federate has left, and the lists too. */
struct federate_terms {
    const char *settings; /* the RTI's; NULL for its default */
    const char *federation, *name;
    const char *published, *subscribed;
    /* The federates to start with. If NULL: until each class has a dohs federate at its other end. */
    const char *peers;
    bool (*is_stopping)(const void *context); /* may be NULL; ends any wait, with DOHS_INTERRUPTED */
    const void *context;
    void (*on_delay)(const char *who); /* may be NULL; told what a slow start waits for */
};

/* All zeroes, but for the terms, before it joins. */
struct federate {
    struct federate_terms terms;
    struct error error; /* once this is set, each call fails */
    double granted;     /* just before 0 at first; DOHS_NEVER when nobody has anything left to do */
    struct bag bag;     /* the input of that time */

    struct rti *rti;
    struct member *members;
    bool is_member, owes_hello; /* it has said hello; a newcomer has not heard that */
    bool is_announced, has_started, is_waiting;
    double last_sent;
    uint32_t serial;
};

static inline double just_before(double time)
{
    return nextafter(time, -INFINITY);
}

static inline double just_after(double time)
{
    return nextafter(time, INFINITY);
}

/* Returns once the whole federation is ready. federate_leave is due whether or not this succeeds. */
bool federate_join(struct federate *federate);
/* For a time after the one granted, and no earlier than that of the last call. */
bool federate_send(struct federate *federate, const char *class_name, double time, const void *data,
                   size_t size);
/* Waits for a grant of this time, or of an earlier one that has input. */
bool federate_advance(struct federate *federate, double time);
/* If the error is set, the other dohs federates fail too. It may set the error, and may be called again. */
void federate_leave(struct federate *federate);

/* ---- For start.c ---- */

bool federate_check_rti(struct federate *federate);
/* Takes one callback, or waits a moment. */
bool federate_listen(struct federate *federate);
bool federate_await_grant(struct federate *federate);
bool federate_greet(struct federate *federate);
void federate_hear(void *federate, const struct rti_event *event);

#endif
