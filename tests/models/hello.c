/* The smallest model that says something, for the tests of compiling and loading. */
#include <dohs/model.h>

#ifndef GREETING
#define GREETING "hello"
#endif

static double init(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_log(ctx, GREETING " %g", cbrt(27 * (double)dohs_index(ctx)));
    return DOHS_NEVER;
}

static const dohs_atomic GREETER = {.name = "greeter", .init = init};

static void build(dohs_component *root)
{
    dohs_add_array(root, &GREETER, NULL, 2, "greeter");
}

DOHS_MODEL("hello", build);
