#include "interop/gateway/calls.h"

#include "base/spelling.h"
#include "interop/gateway/request.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

const char CALL_STOP[] = "stop-simulation", CALL_PROCESS[] = "process-message";
static const char CALL_START[] = "start-simulation", CALL_NULL_REQUEST[] = "null-message-request";

static uint64_t append(struct session *session, const char *call, struct parcel *parcel)
{
    parcel->call = call;
    parcel->time = session->told;
    session->notices += !parcel->channel;
    queue_push(&session->outbox, parcel);
    return session->acknowledged + session->outbox.count;
}

uint64_t calls_add(struct member *member, const char *call, json_t *fields)
{
    return append(member->session, call, parcel_of(fields));
}

void calls_add_start(struct member *member)
{
    struct session *session = member->session;
    session->last_news = calls_add(member, CALL_START, json_object());
    while (session->deferred.head)
        append(session, CALL_PROCESS, queue_pop(&session->deferred));
}

void calls_add_departure(struct member *member, const struct member *gone)
{
    struct parcel *parcel = parcel_of(json_pack("{s{ss ss ss}}", "departure", "remote-name", gone->name,
                                                "cause", gone->cause, "reason", gone->reason));
    if (member->observables || member->standing.has_started)
        append(member->session, CALL_PROCESS, parcel);
    else
        queue_push(&member->session->deferred, parcel);
}

void calls_add_message(struct member *member, struct parcel *message)
{
    struct session *session = member->session;
    if (!member->observables) {
        session->told = fmax(session->told, message->time);
        session->horizon = fmin(session->horizon, message->time);
    }
    session->last_news = session->last_message = append(session, CALL_PROCESS, message);
}

/* One that has said when its next event is has no use for a time short of that. */
bool calls_owe_null_message(const struct member *member)
{
    const struct session *session = member->session;
    double safe = member->standing.safe;
    return member->standing.has_started && safe > session->told && safe >= session->horizon;
}

/* The gateway answers for one that is waiting, and does not ask the same question twice. */
static bool should_ask(const struct member *member)
{
    const struct session *session = member->session;
    if (!member->awaited_by || (session->tells_next && session->handled >= session->last_message))
        return false;
    return member->standing.has_started && !session->outbox.head &&
           (session->asked_told != session->told || session->asked_promise != member->standing.promise ||
            session->asked_wants < member->awaited_by->standing.wants);
}

void calls_top_up(struct member *member)
{
    struct session *session = member->session;
    if (!is_present_simulator(member) || session->offered > session->acknowledged)
        return;
    if (calls_owe_null_message(member)) {
        session->told = member->standing.safe;
        session->last_news = calls_add(member, CALL_PROCESS, json_object());
    } else if (should_ask(member)) {
        session->asked_told = session->told;
        session->asked_promise = member->standing.promise;
        session->asked_wants = member->awaited_by->standing.wants;
        calls_add(member, CALL_NULL_REQUEST,
                  json_pack("{ss sf}", "from", member->awaited_by->name, "timestamp",
                            member->awaited_by->standing.wants));
    }
}

void calls_spell(const struct parcel *parcel, uint64_t number, struct text *text)
{
    char time[REAL_TEXT_SIZE];
    text_print(text, "{\"call\":\"%s\",\"call-number\":%" PRIu64 ",\"safe-time\":%s%s", parcel->call, number,
               spell_real(parcel->time, time), parcel->size > 2 ? "," : "");
    text_add(text, parcel->json + 1, parcel->size - 1);
}

void calls_acknowledge(struct gateway *gateway, struct member *member, uint64_t number)
{
    struct session *session = member->session;
    for (; session->acknowledged < number && session->outbox.head; session->acknowledged++) {
        struct parcel *parcel = queue_pop(&session->outbox);
        if (parcel->channel) {
            parcel->channel->taken++;
            parcel->channel->taken_bytes += parcel->size;
            gateway->queued_bytes -= parcel->size;
            member->is_unpublished = !member->cause;
        }
        session->notices -= !parcel->channel;
        session->needed_at = gateway->now;
        free(parcel);
    }
}

void calls_discard(struct gateway *gateway, struct member *member)
{
    calls_acknowledge(gateway, member, UINT64_MAX);
    queue_clear(&member->session->deferred);
}

void calls_serve_poll(struct gateway *gateway, struct member *member)
{
    struct session *session = member->session;
    struct request *poll = session->poll;
    calls_top_up(member);
    if (!session->outbox.head && !member->cause && gateway->now < poll->deadline)
        return;
    uint64_t number = session->acknowledged;
    text_print(&poll->reply, "{\"calls\":[");
    for (const struct parcel *parcel = session->outbox.head; parcel && poll->reply.size < MAX_BATCH;
         parcel = parcel->next) {
        if (parcel != session->outbox.head)
            text_add(&poll->reply, ",", 1);
        calls_spell(parcel, ++number, &poll->reply);
    }
    text_add(&poll->reply, "]}\n", 3);
    if (number > session->offered)
        session->offered = number;
    session->poll = NULL;
    poll->status = HTTP_OK;
    if (poll->wake)
        poll->wake(poll);
}
