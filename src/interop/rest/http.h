/* Blocking JSON requests to a gateway, on one connection. */
#ifndef DOHS_REST_HTTP_H
#define DOHS_REST_HTTP_H

#include "base/error.h"
#include "interop/disis.h"

#include <jansson.h>

struct http_target {
    const char *url, *token, *key; /* the token may be empty */
    const char *ca_file;           /* or NULL */
    bool (*gives_up)(void *user);  /* asked at least once a second during a request; may be NULL */
    void *user;
};

/* Statuses of a request that has no answer. */
enum { HTTP_UNREACHED = 0, HTTP_HOPELESS = -1 };

/* One thread opens and closes them all, the first before it starts others. The target must outlast it. */
struct http *http_open(const struct http_target *target, struct error *error);
void http_close(struct http *http); /* NULL is allowed */

/* A POST, or with no body a GET. Returns the status. */
long http_request(struct http *http, const char *route, const json_t *body, double seconds);

/* These last until the next request. */
json_t *http_answer(const struct http *http); /* or NULL */
size_t http_answer_size(const struct http *http);
const char *http_reason(const struct http *http); /* of a status other than 200 */

#endif
