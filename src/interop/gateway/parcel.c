#include "interop/gateway/parcel.h"

#include <stdlib.h>
#include <string.h>

struct parcel *parcel_create(const char *json, size_t size)
{
    struct parcel *parcel = allocate(sizeof *parcel + size + 1);
    parcel->size = size;
    if (size)
        memcpy(parcel->json, json, size);
    return parcel;
}

struct parcel *parcel_of(json_t *object)
{
    struct text text = {0};
    text_add_json(&text, object);
    struct parcel *parcel = parcel_create(text.bytes, text.size);
    text_free(&text);
    return parcel;
}

void queue_push(struct queue *queue, struct parcel *parcel)
{
    parcel->next = NULL;
    *(queue->head ? &queue->tail->next : &queue->head) = parcel;
    queue->tail = parcel;
    queue->count++;
    queue->bytes += parcel->size;
}

struct parcel *queue_pop(struct queue *queue)
{
    struct parcel *parcel = queue->head;
    queue->head = parcel->next;
    queue->count--;
    queue->bytes -= parcel->size;
    return parcel;
}

void queue_clear(struct queue *queue)
{
    while (queue->head)
        free(queue_pop(queue));
}
