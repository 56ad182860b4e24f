/* The interaction class of each port of the root, on one side. */
#ifndef DOHS_INTEROP_HLA_PORTS_H
#define DOHS_INTEROP_HLA_PORTS_H

#include "interop/hla/names.h"

struct port {
    const char *name;
    char class_name[HLA_NAME_SIZE];
};

struct port_map {
    struct port *ports; /* by position */
    size_t count;
    char *classes; /* as in names.h */
};

/* A port's class has its name, unless renaming, as "out=job,ack=done" or NULL, gives another.
 * port_map_free is due whether or not this succeeds. */
bool port_map_make(struct port_map *map, const dohs_sim *sim, bool is_output, const char *renaming,
                   struct error *error);
struct port *port_map_find(const struct port_map *map, const char *name);
void port_map_free(struct port_map *map);

#endif
