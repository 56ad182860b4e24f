#include "base/error.h"
#include "unit.h"

#include <string.h>

static void keeps_the_first_error(void)
{
    struct error error = {0};
    CU_ASSERT_FALSE(error_set(&error, DOHS_USAGE, "no port %s of %d", "job", 3));
    CU_ASSERT_FALSE(error_no_memory(&error));
    CU_ASSERT_EQUAL(error.status, DOHS_USAGE);
    CU_ASSERT_STRING_EQUAL(error.text, "no port job of 3");
}

static void lack_of_memory_fails_the_run(void)
{
    struct error error = {0};
    error_no_memory(&error);
    CU_ASSERT_EQUAL(error.status, DOHS_FAILED);
    CU_ASSERT_STRING_EQUAL(error.text, "out of memory");
}

static void cuts_a_long_reason_short(void)
{
    static char name[2 * ERROR_TEXT_SIZE];
    memset(name, 'x', sizeof name - 1);
    struct error error = {0};
    error_set(&error, DOHS_FAILED, "no port %s", name);
    CU_ASSERT_EQUAL(strnlen(error.text, sizeof error.text), ERROR_TEXT_SIZE - 1);
    CU_ASSERT_NSTRING_EQUAL(error.text, "no port xxx", 11);
}

UNIT_SUITE(error, UNIT_TEST(keeps_the_first_error), UNIT_TEST(lack_of_memory_fails_the_run),
           UNIT_TEST(cuts_a_long_reason_short))
