/* What an object can ask about itself, and the checks on its calls. */
#include "frames/host.h"

#include <stdarg.h>
#include <stdio.h>

dohs_ctx *dohs_object_ctx(const dohs_object *self)
{
    return self->host->ctx;
}

const void *dohs_object_config(const dohs_object *self)
{
    return self->member->type.config_size ? plan_text(self->host->plan, self->member->config) : NULL;
}

const char *dohs_object_name(const dohs_object *self)
{
    return plan_text(self->host->plan, self->member->name);
}

uint32_t dohs_object_number(const dohs_object *self)
{
    return self->member->number;
}

uint64_t dohs_frame(const dohs_object *self)
{
    return self->host->frame;
}

double dohs_frame_time(const dohs_object *self, uint64_t frame)
{
    return frame_time(self->host->plan, frame);
}

/* The kernel names the atomic model, which for an aggregate does not say which object it was. */
void object_fail(const dohs_object *self, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    dohs_fail(self->host->ctx, "object %s: %s", dohs_object_name(self), text);
}

static uint32_t pick(const dohs_object *self, struct range range, int index, const char *kind,
                     const char *call)
{
    if (!self->run)
        object_fail(self, "%s may be called only in increment", call);
    if ((uint32_t)index >= range.count)
        object_fail(self, "%s: %s %d does not exist: the object has %u", call, kind, index, range.count);
    return range.first + (uint32_t)index;
}

const struct title *object_title(const dohs_object *self, int title, const char *call)
{
    return &PLAN_TABLE(self->host->plan, title,
                       titles)[pick(self, self->member->titles, title, "title", call)];
}

uint32_t object_wish(const dohs_object *self, int wish, const char *call)
{
    return pick(self, self->member->wishes, wish, "wish", call);
}
