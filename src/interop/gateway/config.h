/* The settings, from the command line, a configuration file and the environment. */
#ifndef DOHS_GATEWAY_CONFIG_H
#define DOHS_GATEWAY_CONFIG_H

#include "base/pool.h"
#include "interop/gateway/sizes.h"
#include "interop/gateway/text.h"
#include "interop/token.h"

/* Text is NULL where nothing was set. */
struct config {
    const char *name, *listen;
    char token[TOKEN_SIZE];                /* or empty */
    const char *certificate, *private_key; /* the contents of their files */
    const char *ca_file;
    json_t *neighbours; /* from names to URLs */
    json_t *callbacks;  /* origins, as origin_of spells them */
    double timeout;
    uint64_t queue;
    int listen_fd; /* -1 for none */
    bool help, version;
    json_t *settings; /* with files, it owns all of the above */
    struct pool files;
    struct error error;
};

/* config_free is due whether or not this succeeds. */
bool config_read(struct config *config, int argc, char **argv);
void config_free(struct config *config);
void config_describe(FILE *out);

#endif
