#include "interop/gateway/client.h"

#include "interop/gateway/calls.h"
#include "interop/gateway/link.h"
#include "interop/gateway/request.h"
#include "interop/gateway/roster.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double FIRST_PAUSE = 0.01, LONGEST_PAUSE = 0.5;

/* One for each address, kept between posts. Either member or link is set. */
struct transfer {
    CURL *curl;
    struct curl_slist *headers, *pin;
    struct text body, answer;
    struct member *member;
    struct link *link;
};

static size_t keep_start_of_answer(char *bytes, size_t size, size_t count, void *answer)
{
    if (((struct text *)answer)->size < NOTE_SIZE)
        text_add(answer, bytes, size * count);
    return size * count;
}

static void append(struct curl_slist **list, const char *start, const char *value, const char *end)
{
    struct text line = {0};
    text_print(&line, "%s%s%s", start, value, end);
    *list = curl_slist_append(*list, line.bytes);
    text_free(&line);
}

/* No proxy, no redirect and no other protocol: a post goes to the address that was checked, or nowhere. */
static struct transfer *create_transfer(const struct config *config, struct member *member, struct link *link)
{
    struct transfer *transfer = allocate(sizeof *transfer);
    *transfer = (struct transfer){.curl = curl_easy_init(), .member = member, .link = link};
    append(&transfer->headers, "Content-Type: ", "application/json", "");
    append(&transfer->headers, "Expect:", "", "");
    if (member)
        append(&transfer->headers, "Disis-Key: ", member->session->key, "");
    else if (*config->token)
        append(&transfer->headers, "Authorization: Bearer ", config->token, "");
    if (member && *member->session->pin)
        append(&transfer->pin, "::", member->session->pin, ":");
    CURL *curl = transfer->curl;
    curl_easy_setopt(curl, CURLOPT_PRIVATE, transfer);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, transfer->headers);
    curl_easy_setopt(curl, CURLOPT_CONNECT_TO, transfer->pin);
    curl_easy_setopt(curl, CURLOPT_PROXY, "");
    curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 0L);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, lround(1000 * config->timeout));
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, keep_start_of_answer);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &transfer->answer);
#if LIBCURL_VERSION_NUM >= 0x075700 /* or else a post that times out waits for a silent name server */
    curl_easy_setopt(curl, CURLOPT_QUICK_EXIT, 1L);
#endif
    if (config->ca_file)
        curl_easy_setopt(curl, CURLOPT_CAINFO, config->ca_file);
    return transfer;
}

static void end_transfer(CURLM *client, struct caller *caller)
{
    struct transfer *transfer = caller->transfer;
    if (!transfer)
        return;
    curl_multi_remove_handle(client, transfer->curl);
    curl_easy_cleanup(transfer->curl);
    curl_slist_free_all(transfer->headers);
    curl_slist_free_all(transfer->pin);
    text_free(&transfer->body);
    text_free(&transfer->answer);
    free(transfer);
    caller->transfer = NULL;
    caller->is_busy = false;
}

/* Takes the body. */
static void post(CURLM *client, struct caller *caller, const char *base, const char *path, struct text body)
{
    struct transfer *transfer = caller->transfer;
    struct text url = {0};
    text_print(&url, "%s%s%s", base, base[strlen(base) - 1] == '/' ? "" : "/", path);
    curl_easy_setopt(transfer->curl, CURLOPT_URL, url.bytes);
    text_free(&url);
    transfer->body = body;
    curl_easy_setopt(transfer->curl, CURLOPT_POSTFIELDS, body.bytes);
    curl_easy_setopt(transfer->curl, CURLOPT_POSTFIELDSIZE, (long)body.size);
    caller->is_busy = curl_multi_add_handle(client, transfer->curl) == CURLM_OK;
    if (!caller->is_busy)
        text_free(&transfer->body);
}

static bool is_free(const struct gateway *gateway, const struct caller *caller)
{
    return !caller->is_busy && gateway->now >= caller->not_before;
}

static void call_member(CURLM *client, struct gateway *gateway, struct member *member)
{
    struct session *session = member->session;
    if (!session->outbox.head)
        calls_top_up(member);
    /* One that is waiting has no reason to speak, so its last null message is repeated to see if it lives. */
    if (!session->outbox.head && !member->cause &&
        gateway->now - session->heard_at > gateway->config->timeout / 3)
        calls_add(member, CALL_PROCESS, json_object());
    if (!session->outbox.head)
        return;
    struct text body = {0};
    session->offered = session->acknowledged + 1;
    calls_spell(session->outbox.head, session->offered, &body);
    if (!session->caller.transfer)
        session->caller.transfer = create_transfer(gateway->config, member, NULL);
    post(client, &session->caller, session->end_point, session->outbox.head->call, body);
}

bool client_dispatch(CURLM *client, struct gateway *gateway)
{
    bool is_busy = false;
    FOR_EACH_MEMBER (member, gateway) {
        if (!member->session || !member->session->end_point)
            continue;
        struct caller *caller = &member->session->caller;
        if (roster_is_done_with(gateway, member))
            end_transfer(client, caller);
        else if (is_free(gateway, caller))
            call_member(client, gateway, member);
        is_busy |= caller->is_busy;
    }
    FOR_EACH_LINK (link, gateway) {
        struct text body = {0};
        if (!link->caller.transfer)
            link->caller.transfer = create_transfer(gateway->config, NULL, link);
        if (is_free(gateway, &link->caller) && link_prepare_post(gateway, link, &body))
            post(client, &link->caller, link->url, "peer", body);
        is_busy |= link->caller.is_busy;
    }
    return is_busy;
}

/* What an end point answers is never repeated, so that the gateway cannot be used to read other servers. */
static void note_failure(struct gateway *gateway, struct caller *caller, CURLcode result, long status)
{
    const struct transfer *transfer = caller->transfer;
    json_t *answer =
        transfer->link && transfer->answer.size ? json_loads(transfer->answer.bytes, 0, NULL) : NULL;
    const char *reason = json_string_value(json_object_get(answer, "reason"));
    struct text failure = {0};
    if (result != CURLE_OK)
        text_print(&failure, "%s", curl_easy_strerror(result));
    else
        text_print(&failure, "HTTP status %ld%s%s", status, reason ? ": " : "", reason ? reason : "");
    if (transfer->link && status != HTTP_FORBIDDEN &&
        strncmp(caller->failure, failure.bytes, REASON_SIZE / 2) != 0)
        gateway_log(gateway, "waiting for the gateway '%s': %s", transfer->link->name, failure.bytes);
    if (!*caller->failure)
        caller->failing_since = gateway->now;
    copy_line(caller->failure, sizeof caller->failure, failure.bytes);
    caller->pause =
        fmin(fmax(2 * caller->pause, FIRST_PAUSE), fmin(LONGEST_PAUSE, gateway->config->timeout / 8));
    caller->not_before = gateway->now + caller->pause;
    text_free(&failure);
    json_decref(answer);
}

static void conclude(struct gateway *gateway, struct transfer *transfer, CURLcode result)
{
    struct member *member = transfer->member;
    struct caller *caller = member ? &member->session->caller : &transfer->link->caller;
    long status = 0;
    if (result == CURLE_OK)
        curl_easy_getinfo(transfer->curl, CURLINFO_RESPONSE_CODE, &status);
    bool is_taken = member ? status / 100 == 2 : status == HTTP_OK;
    if (is_taken)
        *caller = (struct caller){.transfer = transfer};
    else
        note_failure(gateway, caller, result, status);
    caller->is_busy = false;
    text_free(&transfer->body);
    text_free(&transfer->answer);
    if (!member) {
        link_conclude_post(gateway, transfer->link, status);
    } else if (is_taken) {
        member->session->heard_at = gateway->now;
        calls_acknowledge(gateway, member, member->session->offered);
    }
}

void client_collect(CURLM *client, struct gateway *gateway)
{
    int count = 0;
    curl_multi_perform(client, &count);
    for (const CURLMsg *ended; (ended = curl_multi_info_read(client, &count));) {
        char *transfer = NULL;
        CURL *curl = ended->easy_handle;
        CURLcode result = ended->data.result;
        curl_easy_getinfo(curl, CURLINFO_PRIVATE, &transfer);
        curl_multi_remove_handle(client, curl);
        conclude(gateway, (struct transfer *)transfer, result);
    }
}

void client_end_all(CURLM *client, struct gateway *gateway)
{
    FOR_EACH_MEMBER (member, gateway)
        if (member->session)
            end_transfer(client, &member->session->caller);
    FOR_EACH_LINK (link, gateway)
        end_transfer(client, &link->caller);
}
