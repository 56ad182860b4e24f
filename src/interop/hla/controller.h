/* The global controller of Nutaro and Sarjoughian's Algorithm 3. An output is sent only once the federate has
 * been granted the time just before it, when no input can pre-empt it any more. So none is ever retracted. */
#ifndef DOHS_INTEROP_HLA_CONTROLLER_H
#define DOHS_INTEROP_HLA_CONTROLLER_H

#include "interop/hla/federate.h"
#include "interop/hla/local.h"

enum { HLA_MAX_ECHOES = 1000 }; /* instants in a row, each ε after the last, that give late output */

struct global_controller {
    struct federate *federate; /* joined; it takes the errors */
    struct local *local;       /* started */
    const struct port_map *outputs;
    double until;

    uint64_t late_outputs; /* that followed a transition of their own instant, and so left ε after it */
    double first_late, last_late;
    uint32_t echoes;
};

/* The simulation's output callback. */
int global_controller_send(void *controller, double time, const char *port, const void *data, size_t size);
/* Until the model stops, the end time comes, or no federate has anything left to do. */
bool global_controller_run(struct global_controller *controller);

#endif
