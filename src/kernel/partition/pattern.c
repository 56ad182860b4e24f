/* Matches a segment at a time against a set of components, so that depth needs no stack. */
#include "kernel/partition/pattern.h"

#include "base/spelling.h"

#include <string.h>

enum { NAME_STEPS = 8 }; /* looking at a component costs about as much as giving this many members a node */

bool pattern_spend(struct matcher *matcher, uint64_t steps)
{
    if (steps > matcher->steps_left)
        return text_fail(matcher->reader, "the patterns up to here go over the model too many times; "
                                          "use fewer wildcards and overlapping lines");
    matcher->steps_left -= steps;
    return true;
}

static void add(struct matcher *matcher, const dohs_component *component)
{
    struct component_set *set = &matcher->found;
    if (set->count == set->capacity)
        set->items =
            pool_grow(matcher->pool, set->items, sizeof(dohs_component *), &set->capacity, set->count + 1);
    set->items[set->count++] = component;
}

/* Not fnmatch, whose answer depends on the host's locale. */
static bool name_matches(const char *pattern, const char *name)
{
    const char *after_wildcard = NULL;
    const char *retry = NULL;
    while (*name) {
        if (*pattern == WILDCARD) {
            after_wildcard = ++pattern;
            retry = name;
        } else if (*pattern == *name) {
            pattern++;
            name++;
        } else if (after_wildcard) {
            pattern = after_wildcard;
            name = ++retry;
        } else {
            return false;
        }
    }
    while (*pattern == WILDCARD)
        pattern++;
    return !*pattern;
}

/* These two return how many components they looked at. */
static uint64_t add_children(struct matcher *matcher, const dohs_component *parent)
{
    const struct segment *segment = &matcher->last;
    uint64_t seen = 1;
    if (!segment->wild) {
        const dohs_component *child = component_child(parent, segment->name, segment->length);
        if (child && (child->is_array || !segment->indexed))
            add(matcher, child);
        return seen;
    }
    for (const dohs_component *child = parent->first_child; child; child = child->next_sibling, seen++)
        if ((child->is_array || !segment->indexed) && name_matches(segment->name, child->name))
            add(matcher, child);
    return seen;
}

static uint64_t add_coupled_within(struct matcher *matcher, const dohs_component *top)
{
    uint64_t seen = 0;
    for (const dohs_component *at = top; at && (at == top || at->depth > top->depth);
         at = component_next(at)) {
        seen++;
        if (!at->type)
            add(matcher, at);
    }
    return seen;
}

static bool is_ascii(const char *text)
{
    while (*text > 0 && (unsigned char)*text < 0x80)
        text++;
    return !*text;
}

static bool explain_no_match(struct matcher *matcher, const char *pattern)
{
    const struct segment *segment = &matcher->last;
    const dohs_component *parent = matcher->spare.items[0];
    struct suggestion nearest = {.typed = segment->name};
    for (const dohs_component *child = parent->first_child; child && !segment->wild;
         child = child->next_sibling)
        suggestion_offer(&nearest, child->name);
    if (nearest.name && strcmp(nearest.name, segment->name) == 0)
        return text_fail(matcher->reader, "'%.200s' matches nothing: '%s' is not an array", pattern,
                         nearest.name);
    const char *hint =
        is_ascii(pattern) || !matcher->reader->path ? "" : " (the file must be saved as UTF-8 or UTF-16)";
    if (nearest.name)
        return text_fail(matcher->reader, "'%.200s' matches nothing%s; did you mean '%s' for '%s'?", pattern,
                         hint, nearest.name, segment->name);
    return text_fail(matcher->reader, "'%.200s' matches nothing%s", pattern, hint);
}

/* Replaces the components found by those that the latest segment leads to from them. */
static bool descend(struct matcher *matcher, bool any_depth)
{
    struct component_set parents = matcher->found;
    matcher->found = matcher->spare;
    matcher->found.count = 0;
    matcher->spare = parents;
    uint64_t seen = 0;
    for (size_t i = 0; i < parents.count; i++)
        seen += any_depth ? add_coupled_within(matcher, parents.items[i])
                          : add_children(matcher, parents.items[i]);
    /* Following one plain path is paid for by its length in the file. */
    return seen == 1 || pattern_spend(matcher, seen * NAME_STEPS);
}

bool pattern_match(struct matcher *matcher, const char *pattern)
{
    struct segment *segment = &matcher->last;
    matcher->found.count = 0;
    add(matcher, matcher->model->root);
    bool had_any_depth = false;
    for (const char *rest = pattern; rest;) {
        if (!segment_read(matcher->reader, &rest, segment))
            return false;
        /* At the end of a pattern "**" covers the same atomic models as "*". */
        bool any_depth =
            rest && segment->length == 2 && segment->name[0] == WILDCARD && segment->name[1] == WILDCARD;
        if (any_depth && had_any_depth)
            return text_fail(matcher->reader, "'%.200s' has more than one '**'", pattern);
        had_any_depth |= any_depth;
        if (!descend(matcher, any_depth))
            return false;
        if (matcher->found.count == 0)
            return explain_no_match(matcher, pattern);
    }
    return true;
}
