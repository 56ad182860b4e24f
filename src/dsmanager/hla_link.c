/* The link between the federates of an HLA federation.
 *
 * A stamp has 128 bits and an RTI's time 64, so hidden fields cannot be appended to a time without rounding
 * it. Instead each interaction carries its exact stamp, and the RTI's time has two parts. Its upper bits are
 * those of the simulators' time, and name a span. Its lowest TICK_BITS count the rounds within that span. In
 * a round, each federate that wants a stamp of the span sends messages or else a bid, and the least stamp of
 * all these is granted. The other federates ask the RTI for the start of their own span. */
#include "base/spelling.h"
#include "dsmanager/link.h"
#include "interop/hla/federate.h"

#include <dohs/dsmanager.h>
#include <endian.h>
#include <stdlib.h>
#include <string.h>

#define CLASS "dohsDSManager"
#define NOBODY (DS_EVERYONE - 1) /* to whom a bid is addressed */

enum { TICK_BITS = 24, LAST_TICK = (1 << TICK_BITS) - 1 };

/* Little-endian on the wire. The message follows. */
struct envelope {
    uint64_t time;
    uint32_t turn, age, to, unused;
};

struct hla_link {
    struct ds_link link;
    struct federate federate;
    struct ds_stamp sent; /* the stamp that this federate has put into the coming round */
    char name[HLA_NAME_SIZE];
    char peers[];
};

static const struct ds_stamp never = {.time = DOHS_NEVER};

union time_bits {
    double time;
    uint64_t bits;
};

static double span_of(double time)
{
    return (union time_bits){.bits = (union time_bits){time}.bits & ~(uint64_t)LAST_TICK}.time;
}

/* All federates have the same list, though not in the same order. */
static uint32_t number_of(const char *peers, const char *name)
{
    uint32_t number = 0;
    for (char peer[HLA_ITEM_SIZE]; names_next(&peers, peer);)
        number += strcmp(peer, name) < 0 && !names_have(peers, peer);
    return number;
}

static bool pass_on_failure(struct hla_link *hla, struct error *error)
{
    federate_leave(&hla->federate);
    return error_set(error, hla->federate.error.status, "%s", hla->federate.error.text);
}

static bool post(struct hla_link *hla, uint32_t to, struct ds_stamp stamp, const void *bytes, size_t size)
{
    struct federate *federate = &hla->federate;
    char time[REAL_TEXT_SIZE];
    double tick = just_after(federate->granted);
    if (span_of(tick) == tick)
        return error_set(&federate->error, DOHS_FAILED,
                         "time stands still at %s: HLA has room for %d rounds among times that are so close",
                         spell_real(stamp.time, time), LAST_TICK);
    struct envelope envelope = {htole64((union time_bits){stamp.time}.bits), htole32(stamp.turn),
                                htole32(stamp.age), htole32(to), 0};
    char *letter = malloc(sizeof envelope + size);
    if (!letter)
        return error_no_memory(&federate->error);
    memcpy(letter, &envelope, sizeof envelope);
    memcpy(letter + sizeof envelope, bytes, size);
    bool is_sent = federate_send(federate, CLASS, tick, letter, sizeof envelope + size);
    free(letter);
    hla->sent = stamp;
    return is_sent;
}

static bool send_message(struct ds_link *link, uint32_t to, struct ds_stamp stamp, const void *bytes,
                         size_t size, struct error *error)
{
    struct hla_link *hla = (struct hla_link *)link;
    return post(hla, to, stamp, bytes, size) || pass_on_failure(hla, error);
}

static bool run_round(struct hla_link *hla, struct ds_stamp request)
{
    struct federate *federate = &hla->federate;
    bool is_in_span = span_of(request.time) == span_of(federate->granted);
    if (hla->sent.time == DOHS_NEVER && is_in_span && !post(hla, NOBODY, request, "", 0))
        return false;
    return federate_advance(federate, hla->sent.time < DOHS_NEVER ? just_after(federate->granted)
                                                                  : span_of(request.time));
}

static bool open_letter(struct hla_link *hla, const struct interaction *letter, struct ds_stamp *stamp,
                        uint32_t *to)
{
    struct envelope envelope;
    if (!names_have(hla->peers, letter->sender) || letter->size < sizeof envelope)
        return error_set(&hla->federate.error, DOHS_USAGE,
                         "the federate '%s' is not one of the simulators '%s'", letter->sender, hla->peers);
    memcpy(&envelope, letter->data, sizeof envelope);
    *stamp = (struct ds_stamp){(union time_bits){.bits = le64toh(envelope.time)}.time, le32toh(envelope.turn),
                               le32toh(envelope.age)};
    *to = le32toh(envelope.to);
    return true;
}

/* A message is one age after the last stamp granted to anyone, so no bid of its round is earlier. */
static bool next_event(struct ds_link *link, struct ds_stamp *stamp, ds_deliver *deliver, void *user,
                       struct error *error)
{
    struct hla_link *hla = (struct hla_link *)link;
    const struct bag *bag = &hla->federate.bag;
    while (run_round(hla, *stamp)) {
        struct ds_stamp safe = hla->sent;
        hla->sent = never;
        for (const struct interaction *letter = bag->items; letter < bag->items + bag->count; letter++) {
            struct ds_stamp its = never;
            uint32_t to = NOBODY;
            if (!open_letter(hla, letter, &its, &to))
                return pass_on_failure(hla, error);
            safe = ds_earlier(safe, its);
            if (to != DS_EVERYONE && to != link->self)
                continue;
            *stamp = its;
            deliver(user, number_of(hla->peers, letter->sender),
                    (char *)letter->data + sizeof(struct envelope), letter->size - sizeof(struct envelope));
        }
        if (hla->federate.granted == DOHS_NEVER || (safe.time < DOHS_NEVER && !ds_is_before(safe, *stamp)))
            return true;
    }
    return pass_on_failure(hla, error);
}

static void resign(struct ds_link *link)
{
    federate_leave(&((struct hla_link *)link)->federate);
}

static void destroy(struct ds_link *link)
{
    free(link);
}

static bool check_arguments(const char *federation, const char *name, const char *simulators,
                            struct error *error)
{
    return check_federate_name(federation, "a federation", error) &&
           check_federate_name(name, "a federate", error) &&
           (names_have(simulators, name) ||
            error_set(error, DOHS_USAGE, "the list of all the simulators must include this one, '%s'", name));
}

dohs_status dohs_ds_use_hla(dohs_ds *ds, const char *rti, const char *federation, const char *name,
                            const char *simulators)
{
    struct error error = {0};
    dohs_status status =
        ds_check_link(ds, check_arguments(federation, name, simulators, &error) ? NULL : error.text);
    if (status != DOHS_OK)
        return status;
    size_t size = strlen(simulators) + 1;
    struct hla_link *hla = calloc(1, sizeof *hla + size);
    if (!hla)
        return ds_attach_link(ds, NULL, "out of memory");
    hla->link = (struct ds_link){
        number_of(simulators, name), UINT32_MAX, UINT32_MAX, send_message, next_event, resign, destroy};
    hla->sent = never;
    hla->federate.terms = (struct federate_terms){.settings = rti,
                                                  .federation = federation,
                                                  .name = memcpy(hla->name, name, strlen(name) + 1),
                                                  .published = CLASS,
                                                  .subscribed = CLASS,
                                                  .peers = memcpy(hla->peers, simulators, size)};
    if (federate_join(&hla->federate) && federate_advance(&hla->federate, 0))
        return ds_attach_link(ds, &hla->link, NULL);
    error = hla->federate.error;
    resign(&hla->link);
    destroy(&hla->link);
    return error.status == DOHS_USAGE ? ds_check_link(ds, error.text) : ds_attach_link(ds, NULL, error.text);
}
