/* --graph: a model's structure in Graphviz's language. The same bytes on every layout. */
#ifndef DOHS_CLI_PAGE_GRAPH_H
#define DOHS_CLI_PAGE_GRAPH_H

#include "base/error.h"

bool graph_write(const dohs_sim *sim, const char *path, struct error *error);

#endif
