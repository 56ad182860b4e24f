/* The user's text, cut to a length that a picture can hold. */
#ifndef DOHS_CLI_PAGE_LABEL_H
#define DOHS_CLI_PAGE_LABEL_H

#include "cli/json_values.h"

/* As text_value, but long text loses its middle, since both ends of a path tell something. */
json_t *label_value(const char *text);

#endif
