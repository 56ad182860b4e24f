/* The calls back to a member. They are numbered, and stay in its outbox until it acknowledges them. */
#ifndef DOHS_GATEWAY_CALLS_H
#define DOHS_GATEWAY_CALLS_H

#include "interop/gateway/gateway.h"

extern const char CALL_STOP[], CALL_PROCESS[];

/* Takes the reference to fields. Returns the call's number. */
uint64_t calls_add(struct member *member, const char *call, json_t *fields);
void calls_add_start(struct member *member);
/* A simulator that has yet to start hears of it afterwards. */
void calls_add_departure(struct member *member, const struct member *gone);
void calls_add_message(struct member *member, struct parcel *message);

/* Null messages, and requests for them, are made only when the member is ready to take one. So each has the
 * latest time, and none pile up. */
bool calls_owe_null_message(const struct member *member);
void calls_top_up(struct member *member);

void calls_spell(const struct parcel *parcel, uint64_t number, struct text *text);
void calls_acknowledge(struct gateway *gateway, struct member *member, uint64_t number);
void calls_discard(struct gateway *gateway, struct member *member);

/* Answers the member's poll if there are calls, or if it has waited long enough. */
void calls_serve_poll(struct gateway *gateway, struct member *member);

#endif
