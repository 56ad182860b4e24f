/* Draws one number at time 1. A run whose number is below `chance` meets the fate that `fate` names. */
#include <dohs/model.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    double chance, scale;
    char fate[16], name[64];
} Rules;

static double wait_for_draw(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 1;
}

/* In one event, for as long as the file `hold` is there. */
static void stall(void)
{
    (void)puts("stalled");
    (void)fflush(stdout);
    while (access("hold", F_OK) == 0)
        usleep(10000);
}

/* Returns the time until the next draw. */
static double meet(dohs_ctx *ctx, const char *fate)
{
    if (strcmp(fate, "fail") == 0)
        dohs_fail(ctx, "a bad draw");
    else if (strcmp(fate, "abort") == 0)
        abort();
    else if (strcmp(fate, "exit") == 0)
        exit(3);
    else if (strcmp(fate, "kill") == 0)
        (void)raise(SIGKILL);
    else if (strcmp(fate, "count") == 0)
        dohs_count(ctx, "wins", 1);
    else if (strcmp(fate, "stall") == 0)
        stall();
    return DOHS_NEVER;
}

/* The file `hold` keeps a run going without changing its figures, so that a test can stop it midway. */
static double draw(dohs_ctx *ctx, void *state)
{
    const Rules *rules = dohs_config(ctx);
    double *number = state;
    if (dohs_now(ctx) == 1) {
        *number = dohs_uniform(ctx);
        dohs_observe(ctx, rules->name, rules->scale * *number);
        dohs_log(ctx, "drew %.3f", *number);
    }
    if (*number >= rules->chance)
        return DOHS_NEVER;
    if (strcmp(rules->fate, "hold") != 0 || access("hold", F_OK) != 0)
        return meet(ctx, rules->fate);
    usleep(100);
    return 1;
}

static void build(dohs_component *root)
{
    Rules rules = {.chance = dohs_param_real(root, "chance", 0, "of meeting the fate"),
                   .scale = dohs_param_real(root, "scale", 1, "of the observed number")};
    (void)snprintf(rules.fate, sizeof rules.fate, "%s",
                   dohs_param_text(root, "fate", "fail", "fail, abort, exit, kill, count, stall or hold"));
    (void)snprintf(rules.name, sizeof rules.name, "%s",
                   dohs_param_text(root, "name", "draw", "of the statistic"));
    dohs_param_text(root, "value", "", "changes nothing");
    if (rules.chance > 1)
        dohs_refuse(root, "chance must be at most 1");
    if (dohs_param_int(root, "talk", 0, "print a line for each build"))
        (void)puts("built");
    dohs_atomic type = {
        .state_size = sizeof(double), .config_size = sizeof rules, .init = wait_for_draw, .internal = draw};
    dohs_add_atomic(root, &type, &rules, "urn");
}

DOHS_MODEL("lottery", build);
