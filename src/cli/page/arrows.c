#include "cli/page/arrows.h"

#include <search.h>
#include <stdlib.h>

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

struct tenant {
    uintptr_t component;
    size_t box;
};

struct survey {
    const struct outline *outline;
    struct tenant *tenants; /* every component that a box stands for, by address */
    size_t tenant_count;
    struct arrows *arrows;
    void *known; /* a tree of them */
    bool has_failed;
};

static int compare_tenants(const void *a, const void *b)
{
    return ORDER(((const struct tenant *)a)->component, ((const struct tenant *)b)->component);
}

int arrow_end_compare(const struct arrow_end *a, const struct arrow_end *b)
{
    if (a->box != b->box)
        return ORDER(a->box, b->box);
    return a->port != b->port ? ORDER((uintptr_t)a->port, (uintptr_t)b->port) : a->is_output - b->is_output;
}

static int compare_arrows(const void *one, const void *other)
{
    const struct arrow *a = one, *b = other;
    int order = arrow_end_compare(&a->from, &b->from);
    return order ? order : arrow_end_compare(&a->to, &b->to);
}

static bool list_tenants(struct survey *survey)
{
    const struct outline *outline = survey->outline;
    size_t count = 0;
    for (size_t i = 0; i < outline->count; i++)
        count += outline->boxes[i].siblings;
    if (!(survey->tenants = calloc(count + 1, sizeof *survey->tenants)))
        return false;
    for (size_t i = 0; i < outline->count; i++) {
        const dohs_component *component = outline->boxes[i].first;
        for (size_t n = 0; n < outline->boxes[i].siblings; n++) {
            survey->tenants[survey->tenant_count++] = (struct tenant){(uintptr_t)component, i};
            component = dohs_component_next_sibling(component);
        }
    }
    qsort(survey->tenants, count, sizeof *survey->tenants, compare_tenants);
    return true;
}

/* False if the component is folded away inside another. */
static bool locate(const struct survey *survey, const dohs_component *component, struct arrow_end *end)
{
    const struct tenant key = {.component = (uintptr_t)component};
    const struct tenant *tenant =
        bsearch(&key, survey->tenants, survey->tenant_count, sizeof key, compare_tenants);
    if (!tenant)
        return false;
    end->box = tenant->box;
    if (survey->outline->boxes[end->box].siblings > 1)
        end->port = NULL;
    return true;
}

static int add_coupling(void *user, const dohs_component *from, const char *from_port,
                        const dohs_component *to, const char *to_port)
{
    struct survey *survey = user;
    struct arrows *arrows = survey->arrows;
    struct arrow arrow = {.from = {.port = from_port, .is_output = dohs_component_parent(to) != from},
                          .to = {.port = to_port, .is_output = dohs_component_parent(from) == to}};
    if (!locate(survey, from, &arrow.from) || !locate(survey, to, &arrow.to) ||
        tfind(&arrow, &survey->known, compare_arrows))
        return 0;
    arrows->has_more = arrows->count == MOST_ARROWS;
    if (!arrows->has_more) {
        arrows->list[arrows->count] = arrow;
        survey->has_failed = !tsearch(&arrows->list[arrows->count++], &survey->known, compare_arrows);
    }
    return arrows->has_more || survey->has_failed;
}

static void visit_boxes(struct survey *survey)
{
    for (size_t i = 0; i < survey->outline->count; i++) {
        const struct box *box = &survey->outline->boxes[i];
        const dohs_component *component = box->first;
        for (size_t n = 0; n < box->siblings; n++, component = dohs_component_next_sibling(component))
            if (dohs_component_visit_couplings(component, add_coupling, survey) != 0)
                return;
    }
}

static void leave_alone(void *arrow)
{
    (void)arrow;
}

struct arrows *arrows_find(const struct outline *outline)
{
    struct survey survey = {.outline = outline, .arrows = calloc(1, sizeof *survey.arrows)};
    survey.has_failed = !survey.arrows || !list_tenants(&survey);
    if (!survey.has_failed)
        visit_boxes(&survey);
    tdestroy(survey.known, leave_alone);
    free(survey.tenants);
    if (!survey.has_failed)
        return survey.arrows;
    free(survey.arrows);
    return NULL;
}
