/* The messages between managers. Those of one stamp mean the same in any order, since an RTI keeps none. */
#include "dsmanager/manager.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

enum { WIRE_VERSION = 1 };

enum kind {
    REGISTRATION, /* subject: the role; value: whether it is restricted; body: the names */
    STATE_READY,  /* subject: the point; value: its priority */
    STATE_NOT_READY,
    ENTITY, /* subject: the exit; value: its place among those sent; body: its bytes */
    FINISH,
    FAILURE /* value: the status; body: the reason */
};

/* Little-endian on the wire. */
struct head {
    uint16_t version, kind;
    uint32_t subject, value;
};

static void post(dohs_ds *ds, uint32_t to, struct head head, const void *body, size_t size,
                 struct error *error)
{
    if (error->status != DOHS_OK)
        return;
    char small[sizeof head + ERROR_TEXT_SIZE];
    char *bytes = size <= ERROR_TEXT_SIZE ? small : malloc(sizeof head + size);
    if (!bytes) {
        error_no_memory(error);
        return;
    }
    head =
        (struct head){htole16(WIRE_VERSION), htole16(head.kind), htole32(head.subject), htole32(head.value)};
    memcpy(bytes, &head, sizeof head);
    if (size)
        memcpy(bytes + sizeof head, body, size);
    (void)ds->link->send(ds->link, to, ds_next_age(ds), bytes, sizeof head + size, error);
    if (bytes != small)
        free(bytes);
}

void ds_send_registration(dohs_ds *ds, const struct ds_point *point)
{
    struct head head = {.kind = REGISTRATION, .subject = point->role, .value = point->is_restricted};
    post(ds, DS_EVERYONE, head, &point->names, sizeof point->names, &ds->failure);
}

void ds_send_state(dohs_ds *ds, const struct ds_point *point)
{
    struct head head = {.kind = point->shared.is_ready ? STATE_READY : STATE_NOT_READY,
                        .subject = (uint32_t)(point - ds->points),
                        .value = point->shared.priority};
    post(ds, DS_EVERYONE, head, NULL, 0, &ds->failure);
}

void ds_send_entity(dohs_ds *ds, const struct ds_point *exit, const void *data, size_t size)
{
    struct head head = {.kind = ENTITY, .subject = (uint32_t)(exit - ds->points), .value = ds->sequence};
    post(ds, exit->entry->owner, head, data, size, &ds->failure);
}

void ds_send_finish(dohs_ds *ds)
{
    post(ds, DS_EVERYONE, (struct head){.kind = FINISH}, NULL, 0, &ds->failure);
}

void ds_send_failure(dohs_ds *ds)
{
    struct error ignored = {.status = DOHS_OK};
    if (ds->now.time < DOHS_NEVER && ds->now.age < ds->link->last_age)
        post(ds, DS_EVERYONE, (struct head){.kind = FAILURE, .value = ds->failure.status}, ds->failure.text,
             strlen(ds->failure.text), &ignored);
}

static bool take_registration(dohs_ds *ds, uint32_t from, struct head head, const char *body, size_t size)
{
    struct ds_point point = {.role = head.subject, .owner = from, .is_restricted = head.value};
    struct ds_names *names = &point.names;
    if (ds->phase != DS_REGISTERING || head.subject > DS_EXIT || size != sizeof *names)
        return false;
    memcpy(names, body, size);
    if (names->entry[DOHS_DS_MAX_NAME] || names->simulator[DOHS_DS_MAX_NAME] || names->type[DOHS_DS_MAX_NAME])
        return false;
    (void)ds_add_point(ds, &point);
    return true;
}

static bool take_news(dohs_ds *ds, uint32_t from, struct head head, const char *body, size_t size)
{
    if (ds->phase != DS_RUNNING || head.subject >= ds->point_count)
        return false;
    struct ds_point *point = &ds->points[head.subject];
    if (point->owner != from)
        return false;
    if (head.kind != ENTITY)
        point->shared = (struct ds_state){.is_ready = head.kind == STATE_READY, .priority = head.value};
    else if (point->role == DS_EXIT && point->entry->owner == ds->link->self)
        ds_add_arrival(ds, point, head.value, body, size);
    else
        return false;
    return true;
}

static bool take(dohs_ds *ds, uint32_t from, struct head head, const char *body, size_t size)
{
    switch (head.kind) {
    case REGISTRATION:
        return take_registration(ds, from, head, body, size);
    case STATE_READY:
    case STATE_NOT_READY:
    case ENTITY:
        return take_news(ds, from, head, body, size);
    case FINISH:
        for (size_t i = 0; i < ds->point_count; i++)
            ds->points[i].is_closed |= ds->points[i].owner == from;
        return true;
    case FAILURE:
        error_set(&ds->failure, head.value == DOHS_USAGE ? DOHS_USAGE : DOHS_FAILED, "%.*s",
                  size < ERROR_TEXT_SIZE ? (int)size : ERROR_TEXT_SIZE, body);
        return true;
    default:
        return false;
    }
}

static void deliver(void *user, uint32_t from, const void *bytes, size_t size)
{
    dohs_ds *ds = user;
    struct head head = {0};
    if (size >= sizeof head)
        memcpy(&head, bytes, sizeof head);
    head =
        (struct head){le16toh(head.version), le16toh(head.kind), le32toh(head.subject), le32toh(head.value)};
    if (head.version != WIRE_VERSION ||
        !take(ds, from, head, (const char *)bytes + sizeof head, size - sizeof head))
        error_set(
            &ds->failure, DOHS_FAILED,
            "another simulator sent a message that makes no sense here: do all use one version of dohs?");
}

bool ds_await(dohs_ds *ds, struct ds_stamp request)
{
    if (ds->failure.status != DOHS_OK || !ds->link->next_event(ds->link, &request, deliver, ds, &ds->failure))
        return false;
    ds->now = request;
    ds->sequence = 0;
    if (ds->failure.status != DOHS_OK)
        return false;
    ds_deliver_arrivals(ds);
    return true;
}
