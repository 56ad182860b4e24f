/* One HTTP request, apart from the library that carries it, and the reading of its fields. */
#ifndef DOHS_GATEWAY_REQUEST_H
#define DOHS_GATEWAY_REQUEST_H

#include "interop/gateway/sizes.h"
#include "interop/gateway/text.h"

struct request {
    const char *method, *path;
    const char *host, *origin, *fetch_site, *content_type, *authorization, *key; /* headers, or NULL */
    char address[NAME_SIZE];                                                     /* that it came from */
    const struct route *route;
    struct text body;
    json_t *fields;

    unsigned status; /* 0 until it is answered */
    struct text reply;
    double deadline;                       /* of a poll that waits */
    void (*wake)(struct request *request); /* called when that is answered */
};

void request_answer(struct request *request, json_t *reply); /* takes the reference */
/* Returns false. */
DOHS_PRINTF(3) bool request_refuse(struct request *request, unsigned status, const char *format, ...);

/* Sets fields, unless the body is not a JSON object within the limits. */
bool request_parse(struct request *request);

/* Each of these refuses the request if the field is of the wrong kind. An absent or null one leaves the value
 * alone if it is OPTIONAL. */
enum need { OPTIONAL, REQUIRED };
bool field_name(struct request *request, const char *field, enum need need, const char **value);
bool field_note(struct request *request, const char *field, const char **value);
bool field_names(struct request *request, const char *field, enum need need, json_t **value);
bool field_time(struct request *request, const char *field, enum need need, double *value);
bool field_count(struct request *request, const char *field, enum need need, uint64_t *value);
bool field_flag(struct request *request, const char *field, bool *value);

extern const char NAME_RULE[];
bool is_name(const json_t *value);
bool are_names(const json_t *value);

void secret_create(char secret[NAME_SIZE]);
bool secret_matches(const char *secret, const char *given); /* in a time that tells nothing of the secret */

#endif
