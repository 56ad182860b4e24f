#include "interop/gateway/address.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <curl/curl.h>
#include <string.h>

void address_spell(const struct sockaddr *address, char text[NAME_SIZE])
{
    *text = '\0';
    if (address->sa_family == AF_INET)
        inet_ntop(AF_INET, &((const struct sockaddr_in *)address)->sin_addr, text, NAME_SIZE);
    if (address->sa_family != AF_INET6)
        return;
    const struct in6_addr *six = &((const struct sockaddr_in6 *)address)->sin6_addr;
    char bare[INET6_ADDRSTRLEN];
    if (IN6_IS_ADDR_V4MAPPED(six))
        inet_ntop(AF_INET, six->s6_addr + 12, text, NAME_SIZE);
    else
        (void)snprintf(text, NAME_SIZE, "[%s]", inet_ntop(AF_INET6, six, bare, sizeof bare));
}

bool address_is_loopback_host(const char *host)
{
    char bare[NAME_SIZE];
    size_t length = *host == '[' ? strcspn(host, "]") + 1 : strcspn(host, ":");
    if (length >= sizeof bare)
        return false;
    (void)snprintf(bare, sizeof bare, "%.*s", (int)length, host);
    struct in_addr four;
    return strcasecmp(bare, "localhost") == 0 || strcmp(bare, "[::1]") == 0 ||
           (inet_pton(AF_INET, bare, &four) == 1 && ntohl(four.s_addr) >> 24 == IN_LOOPBACKNET);
}

static bool get_part(CURLU *url, CURLUPart part, char text[NOTE_SIZE])
{
    char *value = NULL;
    bool is_there = curl_url_get(url, part, &value, CURLU_DEFAULT_PORT) == CURLUE_OK;
    (void)snprintf(text, NOTE_SIZE, "%s", is_there ? value : "");
    for (char *c = text; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    curl_free(value);
    return is_there;
}

/* The parser is that of the library which makes the call, so the two cannot disagree about the host. */
bool origin_of(const char *url, struct origin *origin)
{
    char scheme[NOTE_SIZE], port[NOTE_SIZE], other[NOTE_SIZE];
    CURLU *parsed = curl_url();
    bool is_plain =
        parsed && !strpbrk(url, "?#") && curl_url_set(parsed, CURLUPART_URL, url, 0) == CURLUE_OK &&
        get_part(parsed, CURLUPART_SCHEME, scheme) &&
        (strcmp(scheme, "http") == 0 || strcmp(scheme, "https") == 0) &&
        get_part(parsed, CURLUPART_HOST, origin->host) && get_part(parsed, CURLUPART_PORT, port) &&
        !get_part(parsed, CURLUPART_USER, other) && !get_part(parsed, CURLUPART_PASSWORD, other);
    if (is_plain) {
        (void)snprintf(origin->text, sizeof origin->text, "%.5s://%s:%.5s", scheme, origin->host, port);
        origin->has_path = get_part(parsed, CURLUPART_PATH, other) && strcmp(other, "/") != 0;
    }
    curl_url_cleanup(parsed);
    return is_plain;
}

bool address_check_end_point(const struct config *config, struct request *request, const char *url,
                             const char **pin)
{
    struct origin origin;
    if (!origin_of(url, &origin))
        return request_refuse(
            request, HTTP_BAD_REQUEST,
            "'end-point-address' must be an http or https URL with no user, query or fragment");
    for (size_t i = 0; i < json_array_size(config->callbacks); i++)
        if (strcmp(origin.text, json_string_value(json_array_get(config->callbacks, i))) == 0)
            return true;
    *pin = request->address;
    return strcmp(origin.host, request->address) == 0 ||
           (strcmp(origin.host, "localhost") == 0 && address_is_loopback_host(request->address)) ||
           request_refuse(
               request, HTTP_FORBIDDEN,
               "'end-point-address' must be at %s, where this request came from, or be listed in the "
               "gateway's callbacks",
               request->address);
}
