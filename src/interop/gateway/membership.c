/* Coming, staying in touch, and going. */
#include "interop/gateway/address.h"
#include "interop/gateway/calls.h"
#include "interop/gateway/operations.h"
#include "interop/gateway/record.h"
#include "interop/gateway/roster.h"
#include "interop/gateway/synchronise.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The paper's RestSimulatorInfo, or its ObserverInfo. */
struct application {
    const char *name, *title, *description, *end_point, *key, *on_loss;
    json_t *surrounding, *recipients, *observables;
    double lookahead;
};

struct member *identify(struct gateway *gateway, struct request *request, const char *field)
{
    const char *name = NULL;
    if (!field_name(request, field, REQUIRED, &name))
        return NULL;
    for (size_t i = gateway->member_count; i-- > 0;) { /* the newest first: a key may be used again */
        struct member *member = gateway->members[i];
        if (member->session && strcmp(member->name, name) == 0 &&
            secret_matches(member->session->key, request->key)) {
            member->session->heard_at = gateway->now;
            return member;
        }
    }
    if (roster_find(gateway, name))
        request_refuse(request, HTTP_FORBIDDEN,
                       "to speak as '%s', send its key as the header Disis-Key, to its own gateway", name);
    else
        request_refuse(request, HTTP_CONFLICT, "'%s' is not connected; call /connect first", name);
    return NULL;
}

bool check_present(struct request *request, const struct member *member)
{
    return !member->cause || request_refuse(request, HTTP_CONFLICT, "'%s' is no longer connected (%s): %s",
                                            member->name, member->cause, member->reason);
}

static bool read_application(struct request *request, struct application *form)
{
    form->title = form->description = "";
    if (!field_name(request, "remote-name", REQUIRED, &form->name) ||
        !field_note(request, "title", &form->title) ||
        !field_note(request, "description", &form->description) ||
        !field_note(request, "end-point-address", &form->end_point) ||
        !field_name(request, "key", OPTIONAL, &form->key))
        return false;
    return !form->key || strlen(form->key) >= LEAST_KEY_LENGTH ||
           request_refuse(request, HTTP_BAD_REQUEST, "'key' needs at least %d characters", LEAST_KEY_LENGTH);
}

static bool check_names(struct request *request, const struct application *form)
{
    json_t *names = json_pack("[s]", form->name), *seen = json_object();
    json_array_extend(names, form->surrounding);
    json_array_extend(names, form->recipients);
    bool are_distinct = true;
    for (size_t i = 0; i < json_array_size(names) && are_distinct; i++) {
        const char *name = json_string_value(json_array_get(names, i));
        are_distinct =
            !json_object_get(seen, name) ||
            request_refuse(
                request, HTTP_BAD_REQUEST,
                "'%s' is named twice among 'remote-name', 'surrounding-simulators' and 'recipients'", name);
        json_object_set_new(seen, name, json_null());
    }
    json_decref(names);
    json_decref(seen);
    return are_distinct;
}

static bool check_room(const struct gateway *gateway, struct request *request, bool is_observer)
{
    int most = is_observer ? MAX_OBSERVERS : MAX_SIMULATORS;
    if (!gateway->is_ready || gateway->is_closing)
        return request_refuse(request, HTTP_UNAVAILABLE, "the gateway is %s",
                              gateway->is_closing
                                  ? "shutting down"
                                  : "not ready: /status names the gateways that it waits for");
    return (roster_count(gateway, is_observer) < (size_t)most && gateway->member_count < MAX_MEMBERS) ||
           request_refuse(request, HTTP_UNAVAILABLE, "the limit of %d %s has been reached", most,
                          is_observer ? "observers" : "simulators");
}

static struct session *open_session(const struct gateway *gateway, const struct application *form,
                                    const char *pin)
{
    struct session *session = allocate(sizeof *session);
    if (form->key)
        copy_line(session->key, sizeof session->key, form->key);
    else
        secret_create(session->key);
    session->end_point = form->end_point ? duplicate(form->end_point) : NULL;
    copy_line(session->pin, sizeof session->pin, pin);
    session->survives_loss = form->on_loss && strcmp(form->on_loss, "continue") == 0;
    session->asked_told = -1;
    session->heard_at = gateway->now;
    return session;
}

static bool admit(struct gateway *gateway, struct request *request, const struct application *form)
{
    struct member *member = roster_find(gateway, form->name);
    if (member && !(member->session && secret_matches(member->session->key, form->key)))
        return request_refuse(request, HTTP_CONFLICT, "the name '%s' is in use", form->name);
    if (!member) { /* or else this is a retry */
        const char *pin = "";
        if ((form->end_point && !address_check_end_point(gateway->config, request, form->end_point, &pin)) ||
            !check_room(gateway, request, form->observables))
            return false;
        member =
            member_create(form->name, form->title, form->description, form->surrounding, form->recipients);
        member->id = ++gateway->connections * MAX_GATEWAYS + gateway->self;
        member->observables = json_incref(form->observables);
        member->standing.promise = member->lookahead = form->lookahead;
        member->session = open_session(gateway, form, pin);
        roster_add(gateway, member);
        record_publish(gateway, member);
    }
    request_answer(request,
                   json_pack("{ss sf}", "key", member->session->key, "timeout", gateway->config->timeout));
    return true;
}

bool do_connect(struct gateway *gateway, struct request *request)
{
    struct application form = {0};
    if (!read_application(request, &form) ||
        !field_names(request, "surrounding-simulators", REQUIRED, &form.surrounding) ||
        !field_names(request, "recipients", OPTIONAL, &form.recipients) ||
        !field_time(request, "lookahead", OPTIONAL, &form.lookahead) ||
        !field_note(request, "on-loss", &form.on_loss) || !check_names(request, &form))
        return false;
    if (form.on_loss && strcmp(form.on_loss, "stop") != 0 && strcmp(form.on_loss, "continue") != 0)
        return request_refuse(request, HTTP_BAD_REQUEST, "'on-loss' must be \"stop\" or \"continue\"");
    return admit(gateway, request, &form);
}

bool do_register_observer(struct gateway *gateway, struct request *request)
{
    struct application form = {0};
    json_t *every_type = json_array();
    form.observables = every_type;
    bool is_admitted = read_application(request, &form) &&
                       field_names(request, "observables", OPTIONAL, &form.observables) &&
                       admit(gateway, request, &form);
    json_decref(every_type);
    return is_admitted;
}

bool do_leave(struct gateway *gateway, struct request *request)
{
    const char *why = "";
    bool stops = false;
    struct member *member = identify(gateway, request, "remote-name");
    if (!member || !field_flag(request, "stop", &stops) || !field_note(request, "reason", &why))
        return false;
    struct text reason = {0};
    text_print(&reason, "'%s' %s%s%s", member->name, stops ? "stopped the simulation" : "left",
               *why ? ": " : "", why);
    if (!member->cause)
        roster_remove(gateway, member, stops ? CAUSE_STOPPED : CAUSE_LEFT, reason.bytes);
    text_free(&reason);
    calls_discard(gateway, member);
    return true;
}

bool do_heartbeat(struct gateway *gateway, struct request *request)
{
    const struct member *member = identify(gateway, request, "remote-name");
    return member && check_present(request, member);
}

bool do_poll(struct gateway *gateway, struct request *request)
{
    uint64_t after = 0;
    double wait = 10;
    struct member *member = identify(gateway, request, "remote-name");
    if (!member || !field_count(request, "after", REQUIRED, &after) ||
        !field_time(request, "wait", OPTIONAL, &wait))
        return false;
    struct session *session = member->session;
    if (session->end_point)
        return request_refuse(request, HTTP_CONFLICT, "'%s' gets its calls at its end-point-address",
                              member->name);
    if (session->poll) { /* a retry takes the place of the poll whose answer nobody is waiting for */
        session->poll->deadline = gateway->now;
        calls_serve_poll(gateway, member);
    }
    if (after > session->offered)
        return request_refuse(request, HTTP_CONFLICT,
                              "'after' is %" PRIu64 ", but the last call was %" PRIu64, after,
                              session->offered);
    calls_acknowledge(gateway, member, after);
    if (!session->outbox.head && !check_present(request, member))
        return false;
    /* A member that polls again at once is then never taken for silent. */
    request->deadline = gateway->now + fmin(wait, gateway->config->timeout / 2);
    session->poll = request;
    synchronise(gateway);
    calls_serve_poll(gateway, member);
    return true;
}
