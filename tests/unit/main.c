/* Runs the registered CUnit suites, and reports each test in TAP. */
#include "unit.h"

#include <stdbool.h>
#include <stdio.h>

__attribute__((noreturn)) static void bail_out(const char *name, const char *reason)
{
    printf("Bail out! %s: %s\n", name, reason);
    exit(EXIT_FAILURE);
}

void unit_register(const char *suite_name, const CU_TestInfo *tests)
{
    if (!CU_registry_initialized() && CU_initialize_registry() != CUE_SUCCESS)
        bail_out(suite_name, CU_get_error_msg());
    CU_pSuite suite = CU_add_suite(suite_name, NULL, NULL);
    for (; CU_get_error() == CUE_SUCCESS && tests->pName; tests++)
        CU_add_test(suite, tests->pName, tests->pTestFunc);
    if (CU_get_error() != CUE_SUCCESS)
        bail_out(suite_name, CU_get_error_msg());
}

void unit_abandon(const char *condition, const char *file, unsigned line)
{
    CU_assertImplementation(CU_FALSE, line, condition, file, "", CU_TRUE);
    abort();
}

static bool run_test(CU_pSuite suite, CU_pTest test, unsigned number)
{
    enum { MOST_SHOWN = 20 }; /* an assertion in a loop can fail millions of times */
    bool passed = CU_run_test(suite, test) == CUE_SUCCESS && CU_get_number_of_failure_records() == 0;
    printf("%s %u - %s: %s\n", passed ? "ok" : "not ok", number, suite->pName, test->pName);
    CU_pFailureRecord failure = CU_get_failure_list();
    for (int shown = 0; failure && shown < MOST_SHOWN; failure = failure->pNext, shown++)
        printf("# %s:%u: %s\n", failure->strFileName, failure->uiLineNumber, failure->strCondition);
    return fflush(stdout) == 0 && passed;
}

static bool run_suite(CU_pSuite suite, unsigned *count)
{
    bool passed = true;
    for (CU_pTest test = suite->pTest; test; test = test->pNext)
        passed &= run_test(suite, test, ++*count);
    return passed;
}

int main(int argc, char **argv)
{
    if (!CU_registry_initialized())
        bail_out(argv[0], "no suite is registered");
    unsigned count = 0;
    bool passed = true;
    for (CU_pSuite suite = CU_get_registry()->pSuite; suite && argc == 1; suite = suite->pNext)
        passed &= run_suite(suite, &count);
    for (int i = 1; i < argc; i++) {
        CU_pSuite suite = CU_get_suite(argv[i]);
        if (!suite)
            bail_out(argv[i], "no such suite");
        passed &= run_suite(suite, &count);
    }
    printf("1..%u\n", count);
    CU_cleanup_registry();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
