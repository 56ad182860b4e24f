#include "interop/hla/federate.h"

#include "base/spelling.h"
#include "interop/hla/encoding.h"

#include <stdio.h>
#include <stdlib.h>

static const double MOMENT = 0.05; /* seconds between looks at is_stopping, and for peers */

static bool is_sound(const struct federate *federate)
{
    return federate->error.status == DOHS_OK;
}

static bool tell(struct federate *federate, enum news kind, const char *second, const char *third)
{
    char *news;
    int size = asprintf(&news, "%*s%c%s\n%s%s%s", COUNT_SIZE, "", kind, federate->terms.name,
                        second ? second : "", third ? "\n" : "", third ? third : "");
    if (size < 0)
        return error_no_memory(&federate->error);
    encode_count(news, (size_t)size - COUNT_SIZE);
    bool is_told = federate->rti->tell(federate->rti, (struct rti_value){news, (size_t)size});
    free(news);
    return is_told;
}

bool federate_greet(struct federate *federate)
{
    federate->is_member = true;
    federate->owes_hello = false;
    return tell(federate, NEWS_HELLO, federate->terms.published, federate->terms.subscribed);
}

void federate_hear(void *federate, const struct rti_event *event)
{
    struct federate *self = federate;
    switch (event->callback) {
    case RTI_DISCOVERED:
        self->owes_hello = true;
        break;
    case RTI_REFLECTED:
    case RTI_REMOVED:
        members_hear(&self->members, event, &self->error);
        break;
    case RTI_RECEIVED:
        (void)bag_add(&self->bag, event, &self->error);
        break;
    case RTI_ANNOUNCED:
        self->is_announced = true;
        break;
    case RTI_SYNCHRONIZED:
        self->has_started = true;
        break;
    case RTI_GRANTED:
        self->granted = event->time < HLA_HORIZON ? event->time : DOHS_NEVER;
        self->is_waiting = false;
        break;
    }
}

bool federate_listen(struct federate *federate)
{
    struct rti *rti = federate->rti;
    if (federate->terms.is_stopping && federate->terms.is_stopping(federate->terms.context))
        return error_set(&federate->error, DOHS_INTERRUPTED, "it was told to stop");
    if (!rti->evoke(rti, MOMENT) || !is_sound(federate))
        return false;
    if (federate->has_started && federate->is_announced) { /* again, by a latecomer */
        federate->is_announced = false;
        return rti->achieve_start(rti);
    }
    return !federate->owes_hello || !federate->is_member || federate_greet(federate);
}

bool federate_await_grant(struct federate *federate)
{
    for (federate->is_waiting = true; federate->is_waiting;)
        if (!federate_listen(federate))
            return false;
    return true;
}

static bool check_time(struct federate *federate, double time)
{
    char text[REAL_TEXT_SIZE];
    return is_sound(federate) && (time < HLA_HORIZON || time == DOHS_NEVER ||
                                  error_set(&federate->error, DOHS_FAILED,
                                            "the time %s is too late for HLA, where times end before %g",
                                            spell_real(time, text), HLA_HORIZON));
}

bool federate_send(struct federate *federate, const char *class_name, double time, const void *data,
                   size_t size)
{
    const char *name = federate->terms.name;
    if (!check_time(federate, time))
        return false;
    char sender[COUNT_SIZE + HLA_MAX_NAME], serial[COUNT_SIZE], *payload = malloc(COUNT_SIZE + size);
    if (!payload)
        return error_no_memory(&federate->error);
    if (time != federate->last_sent)
        federate->serial = 0;
    federate->last_sent = time;
    struct rti_value values[] = {[RTI_DATA] = encode_bytes(payload, data, size),
                                 [RTI_SENDER] = encode_bytes(sender, name, strlen(name)),
                                 [RTI_SERIAL] = encode_count(serial, federate->serial++)};
    bool is_sent = federate->rti->send(federate->rti, class_name, time, values);
    free(payload);
    return is_sent;
}

bool federate_advance(struct federate *federate, double time)
{
    bag_empty(&federate->bag);
    if (!check_time(federate, time) || !federate->rti->request(federate->rti, fmin(time, HLA_HORIZON)) ||
        !federate_await_grant(federate))
        return false;
    bag_sort(&federate->bag);
    return true;
}

/* The loss explains any other trouble, so it takes that error's place. */
bool federate_check_rti(struct federate *federate)
{
    if (federate->rti->is_there(federate->rti))
        return true;
    federate->error.status = DOHS_OK;
    return error_set(&federate->error, DOHS_FAILED, "the connection to the RTI was lost");
}

void federate_leave(struct federate *federate)
{
    const struct federate_terms *terms = &federate->terms;
    if (federate->is_member && federate->error.status != DOHS_INTERRUPTED &&
        members_are_in_doubt(federate->members, terms->peers, terms->name))
        (void)federate_check_rti(federate);
    if (federate->is_member)
        (void)tell(federate, is_sound(federate) ? NEWS_DONE : NEWS_FAILURE, federate->error.text, NULL);
    if (federate->rti)
        federate->rti->disconnect(federate->rti);
    federate->rti = NULL;
    federate->is_member = false;
    members_free(&federate->members);
    bag_free(&federate->bag);
}
