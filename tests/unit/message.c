#include "devs/message.h"
#include "unit.h"

static void copies_exactly_the_bytes_asked_for(void)
{
    unsigned char from[160], to[162];
    for (size_t i = 0; i < sizeof from; i++)
        from[i] = (unsigned char)(i + 1);
    for (size_t size = 0; size <= sizeof from; size++) {
        memset(to, 0, sizeof to);
        copy_bytes(to + 1, from, size);
        CU_ASSERT(to[0] == 0 && memcmp(to + 1, from, size) == 0 && to[size + 1] == 0);
    }
}

/* Each message gets the keys that put it at its rank, which is kept as its receiver. */
static struct message *list_of(struct pool *pool, const uint32_t *ranks, uint32_t count)
{
    struct message *list = NULL;
    while (count--) {
        uint32_t rank = ranks[count], time = rank / 12;
        struct message header = {
            .at = stamp_at(time, 0), .sender = rank / 4 % 3, .serial = rank % 4, .receiver = rank};
        message_push(&list, message_create(pool, &header, NULL));
    }
    return list;
}

static bool is_in_order(const struct message *list, uint32_t count)
{
    uint32_t rank = 0;
    for (; list && list->receiver == rank; list = list->next)
        rank++;
    return !list && rank == count;
}

static void sorts_by_stamp_then_sender_then_serial(void)
{
    enum { MOST = 300 };
    struct pool pool = {0};
    unsigned short seed[3] = {1, 2, 3};
    uint32_t ranks[MOST];
    for (uint32_t count = 0; count < MOST; count++) {
        for (uint32_t i = 0; i < count; i++)
            ranks[i] = count % 2 ? i : count - 1 - i;
        CU_ASSERT(is_in_order(messages_sort(list_of(&pool, ranks, count)), count));
        for (uint32_t i = 1; i < count; i++) {
            uint32_t other = (uint32_t)nrand48(seed) % (i + 1), moved = ranks[other];
            ranks[other] = ranks[i];
            ranks[i] = moved;
        }
        CU_ASSERT(is_in_order(messages_sort(list_of(&pool, ranks, count)), count));
    }
    pool_fini(&pool);
}

static void merges_sorted_lists(void)
{
    struct pool pool = {0};
    struct message *merged =
        messages_merge(list_of(&pool, (uint32_t[]){1, 2, 5, 6}, 4), list_of(&pool, (uint32_t[]){0, 3, 4}, 3));
    CU_ASSERT(is_in_order(messages_merge(NULL, messages_merge(merged, NULL)), 7));
    pool_fini(&pool);
}

UNIT_SUITE(message, UNIT_TEST(copies_exactly_the_bytes_asked_for),
           UNIT_TEST(sorts_by_stamp_then_sender_then_serial), UNIT_TEST(merges_sorted_lists))
