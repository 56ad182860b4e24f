/* The interactions of one time. An RTI delivers them in any order, so the bag gives them one. */
#ifndef DOHS_INTEROP_HLA_BAG_H
#define DOHS_INTEROP_HLA_BAG_H

#include "interop/hla/names.h"
#include "interop/hla/rti.h"

struct interaction {
    char class_name[HLA_NAME_SIZE], sender[HLA_NAME_SIZE];
    uint32_t serial; /* its place among what the sender sent for this time */
    void *data;
    size_t size;
};

struct bag {
    struct interaction *items;
    size_t count, capacity;
};

bool bag_add(struct bag *bag, const struct rti_event *event, struct error *error);
void bag_sort(struct bag *bag);
void bag_empty(struct bag *bag);
void bag_free(struct bag *bag);

#endif
