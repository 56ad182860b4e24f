/* The atomic model that finds deadlocks among the parts that could form a ring. */
#ifndef DOHS_FLOW_WATCH_H
#define DOHS_FLOW_WATCH_H

#include "flow/part.h"

#define OUTSIDE UINT32_MAX

/* In the order of their paths. */
struct member {
    uint32_t first_link, links;
    size_t path; /* offset in the config */
};

struct watch_config {
    uint32_t member_count, link_count;
    bool fails;
    size_t targets; /* offset of a uint32_t for each link: the member that it leads to, or OUTSIDE */
    struct member members[];
};

dohs_atomic flow_watch_type(void);

#endif
