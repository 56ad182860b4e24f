#include "devs/message.h"

struct message *message_create(struct pool *pool, const struct message *header, const void *data)
{
    struct message *message = pool_take(pool, message_bytes(header));
    *message = *header;
    if (data)
        copy_bytes(message->data, data, header->size);
    return message;
}

void messages_free(struct pool *pool, struct message **list)
{
    while (*list)
        message_free(pool, message_pop(list));
}

static ALWAYS_INLINE bool precedes(const struct message *a, const struct message *b)
{
    if (a->at != b->at)
        return a->at < b->at;
    return a->sender != b->sender ? a->sender < b->sender : a->serial < b->serial;
}

struct message *messages_merge(struct message *a, struct message *b)
{
    struct message *merged, **end = &merged;
    while (a && b) {
        *end = precedes(b, a) ? message_pop(&b) : message_pop(&a);
        end = &(*end)->next;
    }
    *end = a ? a : b;
    return merged;
}

/* Takes messages off the list for as long as each fits at one end of a sorted run. */
static struct message *take_run(struct message **list)
{
    struct message *first = message_pop(list), *last = first;
    while (*list) {
        if (precedes(*list, first))
            message_push(&first, message_pop(list));
        else if (!precedes(*list, last))
            last = last->next = message_pop(list);
        else
            break;
    }
    last->next = NULL;
    return first;
}

/* A natural merge sort, as lists mostly come in order or reversed. runs[i] is made of 2^i runs. */
struct message *messages_sort(struct message *list)
{
    struct message *runs[64], *sorted = NULL;
    size_t used = 0;
    while (list) {
        struct message *run = take_run(&list);
        size_t level = 0;
        for (; level < used && runs[level]; level++) {
            run = messages_merge(runs[level], run);
            runs[level] = NULL;
        }
        used += level == used;
        runs[level] = run;
    }
    for (size_t level = 0; level < used; level++)
        sorted = messages_merge(runs[level], sorted);
    return sorted;
}
