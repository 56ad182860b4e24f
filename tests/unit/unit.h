/* A test file holds CUnit test functions and ends with one table of them:
 *
 *     UNIT_SUITE(pool, UNIT_TEST(reuses_freed_blocks), UNIT_TEST(aligns_every_block))
 *
 * `./unit-tests` runs every suite, and `./unit-tests pool table` runs those two. */
#ifndef DOHS_TESTS_UNIT_H
#define DOHS_TESTS_UNIT_H

#include <CUnit/CUnit.h>
#include <stdlib.h>

void unit_register(const char *suite_name, const CU_TestInfo *tests);

/* As CU_ASSERT_FATAL, in a form that compilers and analysers know does not return on failure. */
#define UNIT_REQUIRE(condition) ((condition) ? (void)0 : unit_abandon(#condition, __FILE__, __LINE__))
__attribute__((noreturn)) void unit_abandon(const char *condition, const char *file, unsigned line);

#define UNIT_TEST(function) ((CU_TestInfo){#function, function})

#define UNIT_SUITE(name, ...)                                                                                \
    __attribute__((constructor)) static void register_##name(void)                                           \
    {                                                                                                        \
        const CU_TestInfo tests[] = {__VA_ARGS__, CU_TEST_INFO_NULL};                                        \
        unit_register(#name, tests);                                                                         \
    }

#endif
