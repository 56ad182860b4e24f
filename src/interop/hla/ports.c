#include "interop/hla/ports.h"

#include "base/spelling.h"

#include <stdlib.h>
#include <string.h>

struct port *port_map_find(const struct port_map *map, const char *name)
{
    for (size_t i = 0; i < map->count; i++)
        if (strcmp(map->ports[i].name, name) == 0)
            return &map->ports[i];
    return NULL;
}

static bool name_class(struct port *port, const char *name, const char *option, struct error *error)
{
    if (*port->class_name)
        return error_set(error, DOHS_USAGE, "--%s names the port '%s' twice", option, port->name);
    if (!is_class_name(name))
        return error_set(
            error, DOHS_USAGE,
            "'%.80s' cannot name an interaction class: give --%s %s=CLASS, with up to %d letters, "
            "digits, '_' or '-', that starts with a letter but not with 'HLA', and is not 'NA'",
            name, option, port->name, HLA_MAX_NAME);
    memcpy(port->class_name, name, strlen(name) + 1);
    return true;
}

static bool rename_port(struct port_map *map, char *pair, const char *option, struct error *error)
{
    char *class_name = strrchr(pair, '=');
    if (!class_name)
        return error_set(error, DOHS_USAGE, "--%s needs PORT=CLASS, not '%s'", option, pair);
    *class_name++ = '\0';
    struct port *port = port_map_find(map, pair);
    if (port)
        return name_class(port, class_name, option, error);
    struct suggestion nearest = {.typed = pair};
    for (size_t i = 0; i < map->count; i++)
        suggestion_offer(&nearest, map->ports[i].name);
    if (nearest.name)
        return error_set(error, DOHS_USAGE, "--%s: did you mean the port '%s', not '%s'?", option,
                         nearest.name, pair);
    return error_set(error, DOHS_USAGE, "--%s: the root has no port '%s' in that direction", option, pair);
}

bool port_map_make(struct port_map *map, const dohs_sim *sim, bool is_output, const char *renaming,
                   struct error *error)
{
    const char *(*name_of)(const dohs_sim *, size_t) = is_output ? dohs_sim_output_port : dohs_sim_input_port;
    const char *option = is_output ? "publish" : "subscribe";
    size_t count = 0;
    while (name_of(sim, count))
        count++;
    if (!(map->ports = calloc(count + 1, sizeof *map->ports)))
        return error_no_memory(error);
    while ((map->ports[map->count].name = name_of(sim, map->count)))
        map->count++;
    for (char pair[HLA_ITEM_SIZE]; names_next(&renaming, pair);)
        if (!rename_port(map, pair, option, error))
            return false;
    for (struct port *port = map->ports; port < map->ports + map->count; port++) {
        if (!*port->class_name && !name_class(port, port->name, option, error))
            return false;
        if (!names_add(&map->classes, port->class_name))
            return error_no_memory(error);
    }
    return true;
}

void port_map_free(struct port_map *map)
{
    free(map->ports);
    free(map->classes);
}
