/* What federates that are not dohs may send. */
#include "../unit/unit.h"
#include "interop/hla/bag.h"

#include <string.h>

#define VALUE(text)                                                                                          \
    {                                                                                                        \
        text, sizeof(text) - 1                                                                               \
    }

static struct rti_event interaction(struct rti_value data, struct rti_value sender, struct rti_value serial)
{
    return (struct rti_event){RTI_RECEIVED, 0, "job", 1, {data, sender, serial}};
}

static void parameters_may_be_left_out(void)
{
    const struct rti_value none = {0}, b = VALUE("\0\0\0\1b");
    const struct rti_event events[] = {
        interaction((struct rti_value)VALUE("\0\0\0\1d"), b, (struct rti_value)VALUE("\0\0\1\0")),
        interaction((struct rti_value)VALUE("\0\0\0\1e"), b, (struct rti_value)VALUE("\0\0\0\2")),
        interaction((struct rti_value)VALUE("\0\0\0\1y\0\0\0"), none, none),
        interaction((struct rti_value)VALUE("\0\0\0\1x"), none, none), interaction(none, none, none)};
    struct bag bag = {0};
    struct error error = {0};
    for (size_t i = 0; i < sizeof events / sizeof *events; i++)
        UNIT_REQUIRE(bag_add(&bag, &events[i], &error));
    bag_sort(&bag);
    CU_ASSERT_EQUAL(bag.items[0].size, 0);
    for (size_t i = 1; i < bag.count; i++)
        CU_ASSERT(bag.items[i].size == 1 && *(char *)bag.items[i].data == " xyed"[i]);
    bag_free(&bag);
}

static bool is_refused(struct rti_event event, const char *reason)
{
    struct bag bag = {0};
    struct error error = {0};
    bool is_added = bag_add(&bag, &event, &error);
    bag_free(&bag);
    return !is_added && strstr(error.text, reason);
}

static void what_cannot_be_placed_or_read_is_refused(void)
{
    const struct rti_value none = {0}, cut = VALUE("\0\0"), long_count = VALUE("\xff\xff\xff\xffz");
    CU_ASSERT(is_refused(interaction(cut, none, none), "not encoded"));
    CU_ASSERT(is_refused(interaction(long_count, none, none), "not encoded"));
    CU_ASSERT(is_refused(interaction(none, long_count, none), "not encoded"));
    CU_ASSERT(is_refused(interaction(none, none, cut), "not encoded"));
    CU_ASSERT(is_refused((struct rti_event){.class_name = "job", .time = NAN}, "receive order"));
}

UNIT_SUITE(foreign_interactions, UNIT_TEST(parameters_may_be_left_out),
           UNIT_TEST(what_cannot_be_placed_or_read_is_refused))
