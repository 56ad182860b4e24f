/* The gateway's own requests, by libcurl: calls to end points, and posts to neighbours. */
#ifndef DOHS_GATEWAY_CLIENT_H
#define DOHS_GATEWAY_CLIENT_H

#include "interop/gateway/gateway.h"

#include <curl/curl.h>

/* Moves the transfers on, and acts on those that have ended. */
void client_collect(CURLM *client, struct gateway *gateway);

/* Starts what is due. Returns whether anything is under way. */
bool client_dispatch(CURLM *client, struct gateway *gateway);

void client_end_all(CURLM *client, struct gateway *gateway);

#endif
