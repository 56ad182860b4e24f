/* The other dohs federates. HLA lets a federation go on without one that has crashed, which would give wrong
 * results in silence. So each keeps an object, whose news says who it is and later how it leaves. An object
 * that the RTI removes before that has lost its federate. */
#ifndef DOHS_INTEROP_HLA_MEMBERS_H
#define DOHS_INTEROP_HLA_MEMBERS_H

#include "interop/hla/rti.h"

/* News is one of these letters, and then text. */
enum news {
    NEWS_HELLO = 'H',  /* three lines: the name, the classes published, and those subscribed to */
    NEWS_DONE = 'D',   /* nothing */
    NEWS_FAILURE = 'F' /* the name, and on the next line the reason */
};

struct member {
    struct member *next;
    uint64_t object;
    bool is_done, is_lost;
    const char *published, *subscribed;
    char name[]; /* and the two lists */
};

/* For RTI_REFLECTED and RTI_REMOVED. Sets the error if a member has failed or is lost. */
void members_hear(struct member **members, const struct rti_event *event, struct error *error);
/* Whether one is lost, or one of these federates is no member and so cannot say how it leaves. */
bool members_are_in_doubt(const struct member *members, const char *peers, const char *self);
bool members_publish(const struct member *members, const char *class_name);
bool members_subscribe(const struct member *members, const char *class_name);
void members_free(struct member **members);

#endif
