#include "interop/rest/visit.h"

#include "base/clock.h"

#include <string.h>
#include <unistd.h>

static const double CONNECT_SECONDS = 3, UNREADY_SECONDS = 60, FAREWELL_SECONDS = 2, FULL_SECONDS = 0.01;
static const double FIRST_ANSWER_SECONDS = 30; /* on a busy machine, TLS alone can take seconds to set up */
enum { RETRY_MICROSECONDS = 20000, MAX_UNTAKEN_BYTES = 64 << 20, MAX_REASON = 400 };

static bool gives_up(void *user)
{
    const struct visit *visit = user;
    return !visit->is_leaving && visit->host->is_stopping(visit->host->context);
}

/* Takes the body. Returns the last status. */
static long post(struct visit *visit, const char *route, json_t *body)
{
    long status = HTTP_HOPELESS;
    if (!body)
        error_set(visit->host->error, DOHS_FAILED,
                  "cannot write /%s: a name is not UTF-8, a time is too great, or memory has run out", route);
    for (double start = clock_seconds(); body && !gives_up(visit); usleep(RETRY_MICROSECONDS)) {
        status = http_request(visit->http, route, body,
                              visit->is_connected ? visit->timeout : FIRST_ANSWER_SECONDS);
        double patience = status == HTTP_UNAVAILABLE && !visit->is_leaving ? UNREADY_SECONDS : visit->timeout;
        if ((status != HTTP_UNREACHED && status != HTTP_UNAVAILABLE) || clock_seconds() - start >= patience)
            break;
    }
    json_decref(body);
    return status;
}

static bool check(struct visit *visit, const char *route, long status)
{
    const char *url = visit->target.url, *reason = http_reason(visit->http);
    if (status == HTTP_OK || gives_up(visit))
        return status == HTTP_OK;
    if (status > 0)
        return error_set(visit->host->error, DOHS_FAILED, "the gateway refused /%s: %s", route, reason);
    if (!visit->is_connected)
        return error_set(visit->host->error, DOHS_FAILED, "cannot reach a gateway at %s: %s", url, reason);
    visit->is_connected = false;
    return error_set(visit->host->error, DOHS_FAILED, "the gateway at %s is lost: %s", url, reason);
}

static bool call(struct visit *visit, const char *route, json_t *body)
{
    return check(visit, route, post(visit, route, body));
}

bool visit_begin(struct visit *visit, const struct bridge_host *host, json_t *surrounding, json_t *recipients)
{
    const struct bridge_options *options = host->options;
    *visit = (struct visit){.host = host, .timeout = CONNECT_SECONDS, .calls = json_array()};
    visit->target =
        (struct http_target){options->join, visit->token, visit->key, options->ca_file, gives_up, visit};
    bool is_open = token_read(NULL, visit->token, host->error) && key_create(visit->key, host->error) &&
                   (visit->http = http_open(&visit->target, host->error));
    visit->is_connected =
        is_open && call(visit, "connect",
                        json_pack("{ss ss ss sO sO sf}", "remote-name", options->name, "title",
                                  dohs_sim_model_name(host->sim), "key", visit->key, "surrounding-simulators",
                                  surrounding, "recipients", recipients, "lookahead", options->delay));
    json_decref(surrounding);
    json_decref(recipients);
    if (!visit->is_connected)
        return false;
    visit->timeout = json_number_value(json_object_get(http_answer(visit->http), "timeout"));
    return visit->timeout > 0 ||
           error_set(host->error, DOHS_FAILED, "the server at %s is not a gateway", options->join);
}

/* A model's error may be long, and in any encoding. */
static json_t *pack_reason(const char *reason)
{
    json_t *text = NULL;
    for (size_t length = strnlen(reason, MAX_REASON); !text && length; length--)
        text = json_stringn(reason, length);
    return text;
}

bool visit_end(struct visit *visit, const char *reason_to_stop)
{
    visit->is_leaving = true;
    if (reason_to_stop)
        visit->timeout = FAREWELL_SECONDS;
    bool has_left = visit->is_connected;
    if (has_left) {
        long status = post(visit, "leave",
                           json_pack("{ss sb so*}", "remote-name", visit->host->options->name, "stop",
                                     reason_to_stop != NULL, "reason",
                                     reason_to_stop ? pack_reason(reason_to_stop) : NULL));
        has_left = reason_to_stop || check(visit, "leave", status);
    }
    http_close(visit->http);
    json_decref(visit->calls);
    return has_left;
}

static bool poll_for(struct visit *visit, double seconds)
{
    if (!call(visit, "poll",
              json_pack("{ss sI sf}", "remote-name", visit->host->options->name, "after", visit->received,
                        "wait", seconds)))
        return false;
    json_t *calls = json_object_get(http_answer(visit->http), "calls");
    visit->received += (json_int_t)json_array_size(calls);
    visit->untaken_bytes += json_array_size(calls) ? http_answer_size(visit->http) : 0;
    return json_array_extend(visit->calls, calls) == 0 || error_no_memory(visit->host->error);
}

bool visit_poll(struct visit *visit, bool waits)
{
    return poll_for(visit, waits && visit->taken == json_array_size(visit->calls) ? visit->timeout / 2 : 0);
}

const json_t *visit_take_call(struct visit *visit)
{
    if (visit->taken < json_array_size(visit->calls)) {
        visit->handled++;
        return json_array_get(visit->calls, visit->taken++);
    }
    json_array_clear(visit->calls);
    visit->taken = visit->untaken_bytes = 0;
    return NULL;
}

/* The recipient may be waiting for this model's time to pass, or be as stuck on a queue that leads here. */
static bool wait_for_room(struct visit *visit, double time)
{
    if (!call(visit, "send-message",
              json_pack("{ss sf}", "from", visit->host->options->name, "timestamp", time)))
        return false;
    if (visit->untaken_bytes < MAX_UNTAKEN_BYTES)
        return poll_for(visit, FULL_SECONDS);
    usleep(RETRY_MICROSECONDS);
    return true;
}

bool visit_send(struct visit *visit, const char *to, const char *type, double time, json_t *message)
{
    for (;;) {
        long status =
            post(visit, "send-message",
                 json_pack("{ss ss ss* sf sI sO}", "from", visit->host->options->name, "to", to, "type", type,
                           "timestamp", time, "sequence", visit->sequence + 1, "message", message));
        visit->sequence += status == HTTP_OK;
        if (status != HTTP_FULL)
            return status == HTTP_GONE || check(visit, "send-message", status);
        if (!wait_for_room(visit, time))
            return false;
    }
}

bool visit_tell_time(struct visit *visit, double time, double next)
{
    return call(visit, "update-simulation-timestamp",
                json_pack("{ss sf sf sI}", "remote-name", visit->host->options->name, "timestamp", time,
                          "next-timestamp", fmin(next, FOREVER), "handled", visit->handled));
}
