#ifndef DOHS_GATEWAY_LISTENER_H
#define DOHS_GATEWAY_LISTENER_H

#include "interop/gateway/config.h"

/* The listening socket, whose URL is added to the text. Or else -1, and the reason is added. */
int listener_open(const struct config *config, struct text *text);

#endif
