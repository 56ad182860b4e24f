/* Deals objects to hosts and matches wishes with titles, in time that follows the number of links. */
#include "frames/draft.h"

#include <stdlib.h>
#include <string.h>

struct tour {
    uint32_t objects, titles;
};

static void seat(dohs_frames *object, struct tour *tour)
{
    struct draft *draft = object->draft;
    object->host = draft->host_count - 1;
    struct draft_host *host = &draft->hosts[object->host];
    host->objects.count++;
    object->member.number = tour->objects;
    draft->objects[tour->objects++] = object;
    object->member.titles.first = host->titles;
    for (struct draft_title *title = object->titles; title; title = title->next) {
        title->index = host->titles++;
        draft->titles[tour->titles++] = title;
        object->member.titles.count++;
    }
    object->member.wishes.first = host->wishes;
    for (struct draft_wish *wish = object->wishes; wish; wish = wish->next) {
        wish->index = host->wishes++;
        object->member.wishes.count++;
    }
}

/* A host opens with its first object, so an empty aggregate has none. Names bound the depth. */
static void walk(dohs_frames *node, const dohs_frames *aggregate, struct tour *tour)
{
    struct draft *draft = node->draft;
    node->all_titles.first = tour->titles;
    if (!aggregate && (node->is_aggregated || node->is_object))
        aggregate = node;
    if (node->is_object) {
        if (!draft->host_count || draft->hosts[draft->host_count - 1].name != aggregate->name)
            draft->hosts[draft->host_count++] =
                (struct draft_host){aggregate->name, .objects = {tour->objects, 0}};
        seat(node, tour);
    }
    for (dohs_frames *child = node->children; child; child = child->next)
        walk(child, aggregate, tour);
    node->all_titles.count = tour->titles - node->all_titles.first;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool check_names(struct draft *draft, const dohs_frames *group)
{
    size_t count = 0;
    for (const dohs_frames *child = group->children; child; child = child->next)
        count++;
    const char **names = draft_take(draft, count, sizeof *names);
    if (!names)
        return false;
    count = 0;
    for (const dohs_frames *child = group->children; child; child = child->next) {
        names[count++] = child->name;
        if (child->children && !check_names(draft, child))
            return false;
    }
    qsort(names, count, sizeof *names, compare_names);
    for (size_t i = 1; i < count; i++)
        if (strcmp(names[i - 1], names[i]) == 0)
            return draft_refuse(draft, "two objects or groups are named '%s'", names[i]);
    return true;
}

/* ---- The catalogue: all titles, sorted twice ---- */

struct entry {
    const char *category, *name; /* the name is NULL where order decides */
    uint32_t order;
};

struct catalogue {
    struct entry *by_name, *by_order;
    uint32_t count;
};

static int compare_entries(const void *left, const void *right)
{
    const struct entry *a = left, *b = right;
    int sign = strcmp(a->category, b->category);
    if (sign)
        return sign;
    return a->name ? strcmp(a->name, b->name) : (a->order > b->order) - (a->order < b->order);
}

static bool make_catalogue(struct draft *draft, struct catalogue *catalogue)
{
    uint32_t count = catalogue->count = draft->title_count;
    struct entry *by_name = catalogue->by_name = draft_take(draft, 2 * (size_t)count, sizeof *by_name);
    if (!by_name)
        return false;
    catalogue->by_order = by_name + count;
    for (uint32_t i = 0; i < count; i++) {
        const dohs_title *title = &draft->titles[i]->given;
        by_name[i] = (struct entry){title->category, title->name, i};
        catalogue->by_order[i] = (struct entry){title->category, NULL, i};
    }
    qsort(by_name, count, sizeof *by_name, compare_entries);
    qsort(catalogue->by_order, count, sizeof *by_name, compare_entries);
    for (uint32_t i = 1; i < count; i++)
        if (compare_entries(&by_name[i - 1], &by_name[i]) == 0)
            return draft_refuse(draft, "two titles in '%s' are named '%s'", by_name[i].category,
                                by_name[i].name);
    return true;
}

static const struct entry *first_from(const struct catalogue *catalogue, const char *category, uint32_t order)
{
    struct entry key = {category, NULL, order};
    uint32_t low = 0, high = catalogue->count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (compare_entries(&catalogue->by_order[middle], &key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return &catalogue->by_order[low];
}

/* The titles that a wish asks for, its object's own included. Returns how many. */
static size_t look_up(const struct catalogue *catalogue, const struct draft_wish *wish,
                      const struct entry **found)
{
    const dohs_frames *object = wish->object;
    struct range scope = (wish->given.in_group ? object->parent : &object->draft->set)->all_titles;
    if (!wish->given.name) {
        *found = first_from(catalogue, wish->given.category, scope.first);
        return (size_t)(first_from(catalogue, wish->given.category, scope.first + scope.count) - *found);
    }
    struct entry key = {wish->given.category, wish->given.name, 0};
    *found = bsearch(&key, catalogue->by_name, catalogue->count, sizeof key, compare_entries);
    return *found && (*found)->order - scope.first < scope.count;
}

/* Only counts, until there is room for the links. */
static bool link_wish(struct draft *draft, const struct catalogue *catalogue, struct draft_wish *wish)
{
    const struct entry *found;
    size_t count = look_up(catalogue, wish, &found);
    const dohs_wish *given = &wish->given;
    if (!count && !given->is_optional)
        return draft_refuse(draft, "'%s' wishes for %s%s in '%s', but there is none%s", wish->object->name,
                            given->name ? "the title " : "titles", given->name ? given->name : "",
                            given->category, given->in_group ? " in its group" : "");
    wish->links.first = draft->link_count;
    for (size_t i = 0; i < count; i++) {
        struct draft_title *title = draft->titles[found[i].order];
        if (title->object == wish->object && given->name)
            return draft_refuse(draft, "'%s' wishes for its own title %s", wish->object->name, given->name);
        if (title->object == wish->object)
            continue;
        if (draft->link_count == MAX_LINKS)
            return draft_refuse(draft, "more than %d pairs of a title and a wish match", MAX_LINKS);
        if (draft->links) {
            draft->links[draft->link_count] =
                (struct link){title, wish, .source = draft->hosts[wish->object->host].sources++};
            title->links.count++;
        }
        draft->link_count++;
    }
    wish->links.count = draft->link_count - wish->links.first;
    return true;
}

static bool link_wishes(struct draft *draft, const struct catalogue *catalogue)
{
    draft->link_count = 0;
    for (uint32_t i = 0; i < draft->object_count; i++)
        for (struct draft_wish *wish = draft->objects[i]->wishes; wish; wish = wish->next)
            if (!link_wish(draft, catalogue, wish))
                return false;
    return true;
}

static void sort_by_title(struct draft *draft)
{
    for (uint32_t i = 0, first = 0; i < draft->title_count; i++) {
        struct range *links = &draft->titles[i]->links;
        links->first = first;
        first += links->count;
        links->count = 0;
    }
    for (uint32_t i = 0; i < draft->link_count; i++) {
        struct range *links = &draft->links[i].title->links;
        draft->by_title[links->first + links->count++] = i;
    }
    for (uint32_t i = 0; i < draft->link_count; i++) {
        struct link *link = &draft->links[draft->by_title[i]];
        link->reader = draft->hosts[link->title->object->host].readers++;
    }
}

bool draft_connect(struct draft *draft)
{
    draft->objects = draft_take(draft, draft->object_count, sizeof(dohs_frames *));
    draft->titles = draft_take(draft, draft->title_count, sizeof(struct draft_title *));
    draft->hosts = draft_take(draft, draft->object_count, sizeof *draft->hosts);
    if (draft->has_failed || !check_names(draft, &draft->set))
        return false;
    walk(&draft->set, NULL, &(struct tour){0});
    struct catalogue catalogue;
    if (!make_catalogue(draft, &catalogue) || !link_wishes(draft, &catalogue))
        return false;
    draft->links = draft_take(draft, draft->link_count, sizeof *draft->links);
    draft->by_title = draft_take(draft, draft->link_count, sizeof *draft->by_title);
    if (draft->has_failed || !link_wishes(draft, &catalogue))
        return false;
    sort_by_title(draft);
    return true;
}
