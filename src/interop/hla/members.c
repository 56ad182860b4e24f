#include "interop/hla/members.h"

#include "interop/hla/encoding.h"
#include "interop/hla/names.h"

#include <stdlib.h>

static struct member *find(struct member *members, uint64_t object)
{
    while (members && members->object != object)
        members = members->next;
    return members;
}

/* Ends the first line, and returns the rest. */
static char *split_line(char *text)
{
    char *end = strchrnul(text, '\n');
    if (*end)
        *end++ = '\0';
    return end;
}

static void take_news(struct member **members, uint64_t object, struct rti_value news, struct error *error)
{
    const char *text = news.bytes;
    struct member *known = find(*members, object);
    struct member *told = calloc(1, sizeof *told + news.size);
    if (!told) {
        error_no_memory(error);
        return;
    }
    char *rest = split_line(memcpy(told->name, text + 1, news.size - 1));
    if (*text == NEWS_HELLO && !known) {
        told->next = *members;
        told->object = object;
        told->published = rest;
        told->subscribed = split_line(rest);
        *members = told;
        return;
    }
    if (*text == NEWS_FAILURE)
        error_set(error, DOHS_FAILED, "the federate '%s' failed: %s", told->name, rest);
    if (*text == NEWS_DONE && known)
        known->is_done = true;
    free(told);
}

void members_hear(struct member **members, const struct rti_event *event, struct error *error)
{
    struct member *member = find(*members, event->object);
    struct rti_value news;
    if (event->callback == RTI_REMOVED && member && !member->is_done) {
        member->is_lost = true;
        error_set(error, DOHS_FAILED, "the federate '%s' has gone without resigning", member->name);
    }
    if (event->callback == RTI_REFLECTED && decode_bytes(event->values[RTI_DATA], &news) && news.size)
        take_news(members, event->object, news, error);
}

static bool is_member(const struct member *members, const char *name)
{
    while (members && strcmp(members->name, name) != 0)
        members = members->next;
    return members;
}

bool members_are_in_doubt(const struct member *members, const char *peers, const char *self)
{
    for (char name[HLA_ITEM_SIZE]; names_next(&peers, name);)
        if (strcmp(name, self) != 0 && !is_member(members, name))
            return true;
    while (members && !members->is_lost)
        members = members->next;
    return members;
}

bool members_publish(const struct member *members, const char *class_name)
{
    while (members && !names_have(members->published, class_name))
        members = members->next;
    return members;
}

bool members_subscribe(const struct member *members, const char *class_name)
{
    while (members && !names_have(members->subscribed, class_name))
        members = members->next;
    return members;
}

void members_free(struct member **members)
{
    while (*members) {
        struct member *first = *members;
        *members = first->next;
        free(first);
    }
}
