/* The routes, and the checks that come before any of them. */
#ifndef DOHS_GATEWAY_ROUTES_H
#define DOHS_GATEWAY_ROUTES_H

#include "interop/gateway/operations.h"

struct route {
    const char *method, *path;
    operation *run;
    size_t max_body;
    const char *fields; /* each between spaces; NULL if there is no body */
};

/* From the headers alone, so that no stranger's body is kept. Sets route, or refuses. */
bool routes_admit(const struct gateway *gateway, struct request *request);

/* With the whole body. Answers, except for a poll that waits. */
void routes_run(struct gateway *gateway, struct request *request);

#endif
