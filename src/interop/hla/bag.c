#include "interop/hla/bag.h"

#include "interop/hla/encoding.h"

#include <stdio.h>
#include <stdlib.h>

static bool make_room(struct bag *bag)
{
    if (bag->count < bag->capacity)
        return true;
    size_t wanted = 2 * bag->count + 8;
    struct interaction *larger = reallocarray(bag->items, wanted, sizeof *larger);
    if (larger)
        *bag = (struct bag){larger, bag->count, wanted};
    return larger;
}

bool bag_add(struct bag *bag, const struct rti_event *event, struct error *error)
{
    struct interaction item = {0};
    struct rti_value data, sender;
    if (isnan(event->time))
        return error_set(error, DOHS_FAILED,
                         "an interaction '%s' came in receive order: its sender must be time-regulating, and "
                         "give it a time stamp",
                         event->class_name);
    if (!decode_bytes(event->values[RTI_DATA], &data) || !decode_bytes(event->values[RTI_SENDER], &sender) ||
        !decode_count(event->values[RTI_SERIAL], &item.serial))
        return error_set(
            error, DOHS_FAILED,
            "an interaction '%s' is not encoded as the FOM says: data is HLAopaqueData, sender is "
            "HLAASCIIstring and serial is HLAcount",
            event->class_name);
    if (!make_room(bag) || !(item.data = malloc(data.size + 1)))
        return error_no_memory(error);
    (void)snprintf(item.class_name, sizeof item.class_name, "%s", event->class_name);
    memcpy(item.sender, sender.bytes, sender.size < HLA_MAX_NAME ? sender.size : HLA_MAX_NAME);
    memcpy(item.data, data.bytes, item.size = data.size);
    bag->items[bag->count++] = item;
    return true;
}

/* The last keys are for federates that give no sender or serial. */
static int compare(const void *first, const void *second)
{
    const struct interaction *a = first, *b = second;
    int order = strcmp(a->sender, b->sender);
    if (!order)
        order = (a->serial > b->serial) - (a->serial < b->serial);
    if (!order)
        order = strcmp(a->class_name, b->class_name);
    if (!order)
        order = (a->size > b->size) - (a->size < b->size);
    return order ? order : memcmp(a->data, b->data, a->size);
}

void bag_sort(struct bag *bag)
{
    if (bag->count)
        qsort(bag->items, bag->count, sizeof *bag->items, compare);
}

void bag_empty(struct bag *bag)
{
    for (; bag->count; bag->count--)
        free(bag->items[bag->count - 1].data);
}

void bag_free(struct bag *bag)
{
    bag_empty(bag);
    free(bag->items);
    *bag = (struct bag){0};
}
