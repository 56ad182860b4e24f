/* A manager's life: its creation, its link, its errors, and how it leaves. */
#include "dsmanager/manager.h"

#include "base/spelling.h"

#include <stdlib.h>

dohs_ds *dohs_ds_create(void)
{
    return calloc(1, sizeof(dohs_ds));
}

void dohs_ds_destroy(dohs_ds *ds)
{
    if (!ds)
        return;
    dohs_ds_fail(ds, "it left without calling dohs_ds_finish");
    if (ds->link)
        ds->link->destroy(ds->link);
    for (size_t i = ds->received; i < ds->arrival_count; i++)
        free(ds->arrivals[i].data);
    free(ds->entity_data);
    free(ds->arrivals);
    free(ds->points);
    free(ds);
}

const char *dohs_ds_error(const dohs_ds *ds)
{
    if (!ds)
        return "there is no DSManager: dohs_ds_create ran out of memory";
    return ds->phase == DS_BROKEN ? ds->failure.text : ds->refusal.text;
}

dohs_status ds_refuse(dohs_ds *ds, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    ds->refusal.status = DOHS_OK;
    error_set_list(&ds->refusal, DOHS_USAGE, format, arguments);
    va_end(arguments);
    return DOHS_USAGE;
}

dohs_status ds_expect_phase(dohs_ds *ds, enum ds_phase phase, const char *call)
{
    if (!ds)
        return DOHS_FAILED;
    if (ds->phase == phase)
        return DOHS_OK;
    if (ds->phase == DS_BROKEN)
        return ds->failure.status;
    if (ds->phase == DS_FINISHED)
        return ds_refuse(ds, "%s was called after dohs_ds_finish", call);
    return ds_refuse(ds, "%s was called %s dohs_ds_start", call, phase == DS_RUNNING ? "before" : "after");
}

dohs_status ds_conclude(dohs_ds *ds)
{
    if (ds->failure.status == DOHS_OK)
        return DOHS_OK;
    if (ds->link) {
        ds_send_failure(ds);
        ds->link->resign(ds->link);
    }
    ds->phase = DS_BROKEN;
    return ds->failure.status;
}

void *ds_grow(dohs_ds *ds, void *items, size_t count, size_t *capacity, size_t item_size)
{
    if (count < *capacity)
        return items;
    size_t wanted = 2 * count + 8;
    void *larger = reallocarray(items, wanted, item_size);
    if (larger)
        *capacity = wanted;
    else
        error_no_memory(&ds->failure);
    return larger;
}

dohs_status ds_check_link(dohs_ds *ds, const char *problem)
{
    dohs_status status = ds_expect_phase(ds, DS_REGISTERING, "a function that chooses the link");
    if (status != DOHS_OK)
        return status;
    if (ds->link)
        return ds_refuse(ds, "this simulator already has a link to the others");
    return problem ? ds_refuse(ds, "%s", problem) : DOHS_OK;
}

dohs_status ds_attach_link(dohs_ds *ds, struct ds_link *link, const char *problem)
{
    ds->link = link;
    if (!link)
        error_set(&ds->failure, DOHS_FAILED, "%s", problem);
    return ds_conclude(ds);
}

void dohs_ds_fail(dohs_ds *ds, const char *reason)
{
    if (!ds || ds->phase == DS_FINISHED || ds->phase == DS_BROKEN)
        return;
    char time[REAL_TEXT_SIZE];
    reason = reason ? reason : "it gave no reason";
    if (ds->phase == DS_REGISTERING)
        error_set(&ds->failure, DOHS_FAILED, "a simulator failed before the start: %s", reason);
    else
        error_set(&ds->failure, DOHS_FAILED, "simulator '%s' failed at time %s: %s", ds->name,
                  spell_real(ds->now.time, time), reason);
    (void)ds_conclude(ds);
}

dohs_status dohs_ds_finish(dohs_ds *ds)
{
    dohs_status status = ds_expect_phase(ds, DS_RUNNING, __func__);
    if (status != DOHS_OK)
        return status;
    /* The others learn of it one age later, so it stays that long for what they send meanwhile. */
    if (ds->now.time < DOHS_NEVER) {
        ds_send_finish(ds);
        if (!ds_await(ds, ds_next_age(ds)))
            return ds_conclude(ds);
    }
    ds->link->resign(ds->link);
    ds->phase = DS_FINISHED;
    return DOHS_OK;
}
