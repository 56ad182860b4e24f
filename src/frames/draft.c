/* The calls that describe a set of objects. */
#include "frames/draft.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_RATE = 100, MAX_NAME_SIZE = 255, MAX_OBJECTS = 1 << 24 };
#define LEAST_RATE 1e-9
#define MOST_RATE 1e9

struct piece {
    struct piece *next;
    max_align_t bytes[];
};

bool draft_refuse(struct draft *draft, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!draft->has_failed)
        dohs_refuse(draft->parent, "frames: %s", text);
    draft->has_failed = true;
    return false;
}

void *draft_take(struct draft *draft, size_t count, size_t size)
{
    struct piece *piece = calloc(1, sizeof *piece + count * size);
    if (!piece) {
        draft_refuse(draft, "out of memory");
        return NULL;
    }
    piece->next = draft->pieces;
    draft->pieces = piece;
    return piece->bytes;
}

static void *copy_of(struct draft *draft, const void *bytes, size_t size)
{
    void *copy = draft_take(draft, 1, size);
    return copy && bytes ? memcpy(copy, bytes, size) : copy;
}

const char *draft_copy_text(struct draft *draft, const char *text)
{
    return text ? copy_of(draft, text, strlen(text) + 1) : NULL;
}

dohs_frames *dohs_frames_begin_version(dohs_component *parent, double rate, unsigned version)
{
    struct draft *draft = calloc(1, sizeof *draft);
    if (!draft) {
        dohs_refuse(parent, "frames: out of memory");
        return NULL;
    }
    draft->set = (dohs_frames){.draft = draft, .children_end = &draft->set.children, .name = ""};
    draft->parent = parent;
    draft->rate = rate == 0 ? USUAL_RATE : rate;
    if (version != DOHS_FRAMES_VERSION)
        draft_refuse(draft, "the model was built with version %u of <dohs/frames.h>, and this library has %d",
                     version, DOHS_FRAMES_VERSION);
    if (!(draft->rate >= LEAST_RATE && draft->rate <= MOST_RATE))
        draft_refuse(draft, "the rate must be from %g to %g, not %g", LEAST_RATE, MOST_RATE, rate);
    return &draft->set;
}

void dohs_frames_end(dohs_frames *set)
{
    if (!set)
        return;
    struct draft *draft = set->draft;
    if (set->parent)
        draft_refuse(draft, "dohs_frames_end takes the whole set, not '%s'", set->name);
    if (!draft->has_failed && draft_connect(draft))
        draft_add_hosts(draft);
    for (struct piece *piece = draft->pieces, *next; piece; piece = next) {
        next = piece->next;
        free(piece);
    }
    free(draft);
}

/* Also inside an aggregate, so that a model is valid both ways or neither. */
static bool can_stand_in_path(const char *name)
{
    for (const char *at = name; *at; at++)
        if ((unsigned char)*at < ' ' || strchr("./[]\x7f", *at))
            return false;
    return *name;
}

__attribute__((format(printf, 2, 0))) static dohs_frames *adopt(dohs_frames *group, const char *format,
                                                                va_list arguments)
{
    if (!group || group->draft->has_failed)
        return NULL;
    struct draft *draft = group->draft;
    char name[2 * (MAX_NAME_SIZE + 1)];
    size_t prefix = (size_t)snprintf(name, sizeof name, "%s%s", group->name, group->parent ? "." : "");
    int length = format ? vsnprintf(name + prefix, sizeof name - prefix, format, arguments) : 0;
    if (group->is_object)
        draft_refuse(draft, "'%s' is an object, and cannot hold others", group->name);
    else if (length < 0 || prefix + (size_t)length > MAX_NAME_SIZE)
        draft_refuse(draft, "a full name is longer than %d bytes", MAX_NAME_SIZE);
    else if (!can_stand_in_path(name + prefix))
        draft_refuse(draft, "a name is empty, or has '.', '/', '[', ']' or a control character");
    dohs_frames *child = draft_take(draft, 1, sizeof *child);
    const char *copy = draft->has_failed ? NULL : draft_copy_text(draft, name);
    if (!child || !copy)
        return NULL;
    *child = (dohs_frames){.draft = draft,
                           .parent = group,
                           .children_end = &child->children,
                           .name = copy,
                           .titles_end = &child->titles,
                           .wishes_end = &child->wishes};
    *group->children_end = child;
    group->children_end = &child->next;
    return child;
}

dohs_frames *dohs_frames_add_group(dohs_frames *group, bool is_aggregated, const char *name_format, ...)
{
    va_list arguments;
    va_start(arguments, name_format);
    dohs_frames *child = adopt(group, name_format, arguments);
    va_end(arguments);
    if (child)
        child->is_aggregated = is_aggregated;
    return child;
}

dohs_frames *dohs_frames_add_object(dohs_frames *group, const dohs_object_type *type, const void *config,
                                    uint32_t every, const char *name_format, ...)
{
    va_list arguments;
    va_start(arguments, name_format);
    dohs_frames *object = adopt(group, name_format, arguments);
    va_end(arguments);
    if (!object)
        return NULL;
    struct draft *draft = object->draft;
    if (!type)
        draft_refuse(draft, "the type of '%s' is NULL", object->name);
    else if (type->state_size > MAX_HOST_SIZE || type->config_size > MAX_HOST_SIZE)
        draft_refuse(draft, "the state or config of '%s' is larger than %d bytes", object->name,
                     MAX_HOST_SIZE);
    else if (++draft->object_count > MAX_OBJECTS)
        draft_refuse(draft, "there are more than %d objects", MAX_OBJECTS);
    if (!type || draft->has_failed)
        return NULL;
    object->is_object = true;
    object->member = (struct member){.type = *type, .every = every ? every : 1};
    object->config = copy_of(draft, config, type->config_size);
    return object->config ? object : NULL;
}

static bool may_add(dohs_frames *object, const char *category, const char *kind)
{
    if (!object || object->draft->has_failed)
        return false;
    if (!object->is_object)
        return draft_refuse(object->draft, "a %s was added to the group '%s', not to an object", kind,
                            object->name);
    return (category && *category) ||
           draft_refuse(object->draft, "a %s of '%s' has no category", kind, object->name);
}

static bool check_reckoning(dohs_frames *object, const dohs_title *title)
{
    const char *flaw = NULL;
    if (title->reckoning > DOHS_RECKON_ACCELERATION)
        flaw = "an unknown kind of reckoning";
    else if (!(title->bound >= 0 && title->max_age >= 0))
        flaw = "a bound or max_age that is negative or NaN";
    else if (title->reckoning && title->is_differentiated)
        flaw = "dead reckoning, and so cannot be differentiated";
    return !flaw || draft_refuse(object->draft, "the title of '%s' in '%s' has %s", object->name,
                                 title->category, flaw);
}

void dohs_frames_add_title(dohs_frames *object, const dohs_title *title)
{
    if (!may_add(object, title ? title->category : NULL, "title") || !title ||
        !check_reckoning(object, title))
        return;
    struct draft *draft = object->draft;
    struct draft_title *added = draft_take(draft, 1, sizeof *added);
    if (!added)
        return;
    *added = (struct draft_title){.given = *title, .object = object};
    added->given.category = draft_copy_text(draft, title->category);
    added->given.name = title->name ? draft_copy_text(draft, title->name) : object->name;
    *object->titles_end = added;
    object->titles_end = &added->next;
    draft->title_count++;
}

void dohs_frames_add_wish(dohs_frames *object, const dohs_wish *wish)
{
    if (!may_add(object, wish ? wish->category : NULL, "wish") || !wish)
        return;
    struct draft *draft = object->draft;
    struct draft_wish *added = draft_take(draft, 1, sizeof *added);
    if (!added)
        return;
    *added = (struct draft_wish){.given = *wish, .object = object};
    added->given.category = draft_copy_text(draft, wish->category);
    added->given.name = draft_copy_text(draft, wish->name);
    added->given.is_switchable |= wish->is_dormant;
    added->given.every = wish->every ? wish->every : 1;
    *object->wishes_end = added;
    object->wishes_end = &added->next;
}
