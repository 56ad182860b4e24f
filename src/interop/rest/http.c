#include "interop/rest/http.h"

#include "interop/rest/libcurl.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_ANSWER = 128 << 20, LINE_SIZE = 2048 };

struct http {
    const struct http_target *target;
    struct libcurl libcurl;
    CURL *curl;
    struct curl_slist *headers;
    char *bytes;
    size_t size;
    json_t *answer;
    char failure[CURL_ERROR_SIZE];
};

static size_t keep(char *bytes, size_t size, size_t count, void *user)
{
    struct http *http = user;
    size *= count;
    char *larger = http->size + size <= MAX_ANSWER ? realloc(http->bytes, http->size + size + 1) : NULL;
    if (!larger)
        return 0;
    memcpy(larger + http->size, bytes, size);
    http->bytes = larger;
    http->size += size;
    return size;
}

static int watch(void *user, curl_off_t expected, curl_off_t received, curl_off_t due, curl_off_t sent)
{
    (void)expected, (void)received, (void)due, (void)sent;
    const struct http_target *target = ((struct http *)user)->target;
    return target->gives_up(target->user);
}

static bool add_header(struct http *http, const char *start, const char *value)
{
    char line[LINE_SIZE];
    (void)snprintf(line, sizeof line, "%s%s", start, value);
    struct curl_slist *headers = http->libcurl.slist_append(http->headers, line);
    if (headers)
        http->headers = headers;
    return headers;
}

/* With no proxy and no redirect, the token goes to the gateway alone. */
static void configure(struct http *http)
{
    CURL *curl = http->curl;
    http->libcurl.easy_setopt(curl, CURLOPT_HTTPHEADER, http->headers);
    http->libcurl.easy_setopt(curl, CURLOPT_PROXY, "");
    http->libcurl.easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    http->libcurl.easy_setopt(curl, CURLOPT_ERRORBUFFER, http->failure);
    http->libcurl.easy_setopt(curl, CURLOPT_WRITEFUNCTION, keep);
    http->libcurl.easy_setopt(curl, CURLOPT_WRITEDATA, http);
    http->libcurl.easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, watch);
    http->libcurl.easy_setopt(curl, CURLOPT_XFERINFODATA, http);
    http->libcurl.easy_setopt(curl, CURLOPT_NOPROGRESS, http->target->gives_up ? 0L : 1L);
#if LIBCURL_VERSION_NUM >= 0x075700 /* or else a request that gives up waits for a silent name server */
    http->libcurl.easy_setopt(curl, CURLOPT_QUICK_EXIT, 1L);
#endif
    if (http->target->ca_file)
        http->libcurl.easy_setopt(curl, CURLOPT_CAINFO, http->target->ca_file);
}

struct http *http_open(const struct http_target *target, struct error *error)
{
    bool is_http =
        strncasecmp(target->url, "http://", 7) == 0 || strncasecmp(target->url, "https://", 8) == 0;
    if (!is_http || strpbrk(target->url, "@?#") || strlen(target->url) > LINE_SIZE / 2) {
        error_set(error, DOHS_USAGE,
                  "a gateway's URL is like http://127.0.0.1:8080, with no user, query or fragment");
        return NULL;
    }
    struct http *http = calloc(1, sizeof *http);
    if (!http)
        error_no_memory(error);
    if (!http || !libcurl_load(&http->libcurl, error)) {
        free(http);
        return NULL;
    }
    if (!(http->curl = http->libcurl.easy_init()) ||
        !add_header(http, "Content-Type: ", "application/json") || !add_header(http, "Expect:", "") ||
        !add_header(http, "Disis-Key: ", target->key) ||
        (*target->token && !add_header(http, "Authorization: Bearer ", target->token))) {
        http_close(http);
        error_no_memory(error);
        return NULL;
    }
    http->target = target;
    configure(http);
    return http;
}

void http_close(struct http *http)
{
    if (!http)
        return;
    http->libcurl.easy_cleanup(http->curl);
    http->libcurl.slist_free_all(http->headers);
    http->libcurl.global_cleanup();
    json_decref(http->answer);
    free(http->bytes);
    free(http);
}

static bool may_pass(CURLcode result)
{
    return result == CURLE_COULDNT_CONNECT || result == CURLE_OPERATION_TIMEDOUT ||
           result == CURLE_SEND_ERROR || result == CURLE_RECV_ERROR || result == CURLE_GOT_NOTHING ||
           result == CURLE_PARTIAL_FILE || result == CURLE_SSL_CONNECT_ERROR;
}

static CURLcode perform(struct http *http, const char *route, const json_t *body, double seconds)
{
    const char *base = http->target->url;
    char url[LINE_SIZE];
    (void)snprintf(url, sizeof url, "%s%s%s", base, base[strlen(base) - 1] == '/' ? "" : "/", route);
    char *text = body ? json_dumps(body, JSON_COMPACT) : NULL;
    if (body && !text)
        return CURLE_OUT_OF_MEMORY;
    http->libcurl.easy_setopt(http->curl, CURLOPT_URL, url);
    http->libcurl.easy_setopt(http->curl, CURLOPT_TIMEOUT_MS, lround(1000 * seconds));
    if (text)
        http->libcurl.easy_setopt(http->curl, CURLOPT_POSTFIELDS, text);
    else
        http->libcurl.easy_setopt(http->curl, CURLOPT_HTTPGET, 1L);
    CURLcode result = http->libcurl.easy_perform(http->curl);
    free(text);
    return result;
}

long http_request(struct http *http, const char *route, const json_t *body, double seconds)
{
    json_decref(http->answer);
    http->answer = NULL;
    http->size = 0;
    *http->failure = '\0';
    CURLcode result = perform(http, route, body, seconds);
    if (result != CURLE_OK) {
        if (!*http->failure)
            (void)snprintf(http->failure, sizeof http->failure, "%s", http->libcurl.easy_strerror(result));
        return may_pass(result) ? HTTP_UNREACHED : HTTP_HOPELESS;
    }
    long status = 0;
    http->libcurl.easy_getinfo(http->curl, CURLINFO_RESPONSE_CODE, &status);
    http->answer = json_loadb(http->bytes, http->size, JSON_ALLOW_NUL, NULL);
    if (status == HTTP_OK && json_is_object(http->answer))
        return status;
    (void)snprintf(http->failure, sizeof http->failure, "its answer, with status %ld, is not a gateway's",
                   status);
    return json_is_object(http->answer) ? status : HTTP_HOPELESS;
}

json_t *http_answer(const struct http *http)
{
    return http->answer;
}

size_t http_answer_size(const struct http *http)
{
    return http->size;
}

const char *http_reason(const struct http *http)
{
    const char *reason = json_string_value(json_object_get(http->answer, "reason"));
    return reason ? reason : http->failure;
}
