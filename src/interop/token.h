/* The secrets of a gateway and its clients: the token that all share, and the key of each. */
#ifndef DOHS_INTEROP_TOKEN_H
#define DOHS_INTEROP_TOKEN_H

#include "base/error.h"

enum { TOKEN_SIZE = 1025, KEY_SIZE = 33 };

/* From the file; with no path, from the file DOHS_GATEWAY_TOKEN_FILE or else from DOHS_GATEWAY_TOKEN. It is
 * empty if none is set. No error quotes it. */
bool token_read(const char *path, char token[TOKEN_SIZE], struct error *error);

/* A new random secret, in hexadecimal. */
bool key_create(char key[KEY_SIZE], struct error *error);

#endif
