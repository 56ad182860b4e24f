#include "kernel/statistics/selection.h"

#include "kernel/partition/pattern.h"

#include <stdlib.h>
#include <string.h>

struct search {
    struct selection *selection;
    struct model *model;
    struct matcher matcher;
    struct text_reader reader;
    struct pool scratch;
    struct error error;
};

static void add(struct search *search, const dohs_component *component, uint32_t first, uint32_t count)
{
    struct selection *selection = search->selection;
    if (selection->count == selection->capacity)
        selection->items = pool_grow(&search->model->pool, selection->items, sizeof *selection->items,
                                     &selection->capacity, 8);
    selection->items[selection->count++] = (struct selected){component, first, count, NULL};
}

static bool add_matches(struct search *search, const char *pattern)
{
    const struct segment *range = &search->matcher.last;
    if (!*pattern)
        return text_fail(&search->reader, "a pattern is empty");
    if (!pattern_match(&search->matcher, pattern))
        return false;
    for (size_t i = 0; i < search->matcher.found.count; i++) {
        const dohs_component *found = search->matcher.found.items[i];
        if (!found->is_array) {
            add(search, found, found->first, found->count);
            continue;
        }
        bool is_open = range->last == OPEN_RANGE;
        if (is_open ? range->first && range->first >= found->count : range->last >= found->count)
            return text_fail(&search->reader, "'%.200s' goes past the end of '%s', which has %u members",
                             pattern, found->name, found->count);
        for (uint32_t member = range->first; member < found->count && member <= range->last;
             member += range->step)
            add(search, found, found->first + member, 1);
    }
    return true;
}

/* Cuts the first pattern off, without the spaces around it. *list becomes NULL after the last. */
static char *take_pattern(char **list)
{
    char *start = *list + strspn(*list, " "), *at = start, *end = start;
    while (*at && *at != ',') {
        bool is_space = *at == ' ';
        at += *at == '\\' && at[1] ? 2 : 1;
        end = is_space ? end : at;
    }
    *list = *at ? at + 1 : NULL;
    *end = '\0';
    return start;
}

static void add_all(struct search *search, const char *patterns)
{
    for (const char *at = patterns; *at; at++)
        if ((unsigned char)*at < ' ')
            text_fail(&search->reader, "a pattern holds a control character");
    for (char *list = pool_copy_text(&search->scratch, patterns); list && !search->reader.failed;)
        add_matches(search, take_pattern(&list));
}

static int by_priority(const void *left, const void *right)
{
    const struct selected *a = left, *b = right;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return (a->component->depth > b->component->depth) - (a->component->depth < b->component->depth);
}

static const struct selected *holder(const struct selected *selected, uint32_t id)
{
    while (selected && id - selected->first >= selected->count)
        selected = selected->outer;
    return selected;
}

/* Drops the repeats and the empty ones too. */
static void nest(struct selection *selection)
{
    size_t count = selection->count;
    if (count)
        qsort(selection->items, count, sizeof *selection->items, by_priority);
    selection->count = 0;
    for (size_t i = 0; i < count; i++) {
        struct selected item = selection->items[i];
        const struct selected *last = selection->count ? &selection->items[selection->count - 1] : NULL;
        if (!item.count || (last && by_priority(last, &item) == 0))
            continue;
        item.outer = holder(last, item.first);
        selection->items[selection->count++] = item;
    }
}

static NOINLINE void search_within_memory(struct search *search, const char *patterns)
{
    jmp_buf exhausted;
    search->scratch.exhausted = search->model->pool.exhausted = &exhausted;
    if (_setjmp(exhausted))
        error_no_memory(&search->error);
    else
        add_all(search, patterns);
    search->scratch.exhausted = search->model->pool.exhausted = NULL;
}

bool selection_make(struct selection *selection, struct model *model, const char *patterns,
                    const char *purpose, struct error *error)
{
    *selection = (struct selection){0};
    if (!patterns)
        return true;
    struct search search = {.selection = selection, .model = model};
    search.reader = (struct text_reader){.pool = &search.scratch, .error = &search.error};
    search.matcher = (struct matcher){
        .model = model, .reader = &search.reader, .pool = &search.scratch, .steps_left = UINT64_MAX};
    search_within_memory(&search, patterns);
    pool_fini(&search.scratch);
    if (search.error.status != DOHS_OK)
        return error_set(error, search.error.status, "cannot %s: %s", purpose, search.error.text);
    nest(selection);
    return true;
}

const struct selected *selection_find(const struct selection *selection, uint32_t id)
{
    if (!selection->count)
        return NULL;
    const struct selected *at = selection->items;
    for (size_t left = selection->count; left > 1; left -= left / 2)
        at += at[left / 2].first <= id ? left / 2 : 0;
    return holder(at, id);
}

size_t selected_path(const struct selected *selected, char *text, size_t size)
{
    const dohs_component *component = selected->component;
    return component->type ? model_path_of(component->model, selected->first, text, size)
                           : component_path(component, text, size);
}
