#include "base/table.h"
#include "unit.h"

#include <string.h>

static void finds_only_what_was_entered(void)
{
    struct pool pool = {0};
    struct table table = {0};
    int value;
    CU_ASSERT_PTR_NULL(table_find(&table, NULL, "job", 3));
    struct table_entry *entry = table_enter(&table, &pool, NULL, "jobs", 3);
    CU_ASSERT_PTR_NULL(entry->value);
    CU_ASSERT_STRING_EQUAL(entry->key, "job");
    entry->value = &value;
    CU_ASSERT_PTR_EQUAL(table_find(&table, NULL, "job", 3), &value);
    CU_ASSERT_PTR_NULL(table_find(&table, NULL, "jo", 2));
    CU_ASSERT_PTR_NULL(table_find(&table, NULL, "job", 4));
    CU_ASSERT_PTR_NULL(table_find(&table, NULL, "", 0));
    pool_fini(&pool);
}

static void scopes_keep_equal_keys_apart(void)
{
    struct pool pool = {0};
    struct table table = {0};
    char scopes[1000];
    for (size_t i = 0; i < sizeof scopes; i++)
        table_enter(&table, &pool, &scopes[i], "name", 4)->value = &scopes[i];
    for (size_t i = 0; i < sizeof scopes; i++)
        CU_ASSERT_PTR_EQUAL(table_find(&table, &scopes[i], "name", 4), &scopes[i]);
    CU_ASSERT_PTR_NULL(table_find(&table, NULL, "name", 4));
    pool_fini(&pool);
}

static void entries_stay_put_as_it_grows(void)
{
    enum { COUNT = 20000 };
    static struct table_entry *entries[COUNT];
    struct pool pool = {0};
    struct table table = {0};
    for (size_t key = 0; key < COUNT; key++)
        entries[key] = table_enter(&table, &pool, NULL, &key, sizeof key);
    for (size_t key = 0; key < COUNT; key++) {
        CU_ASSERT_PTR_EQUAL(table_enter(&table, &pool, NULL, &key, sizeof key), entries[key]);
        CU_ASSERT_EQUAL(memcmp(entries[key]->key, &key, sizeof key), 0);
    }
    CU_ASSERT_EQUAL(table.count, COUNT);
    pool_fini(&pool);
}

UNIT_SUITE(table, UNIT_TEST(finds_only_what_was_entered), UNIT_TEST(scopes_keep_equal_keys_apart),
           UNIT_TEST(entries_stay_put_as_it_grows))
