/* Follows every entity through a traced run, and judges each instant by how it ends. */
#include "plan.h"

#include <string.h>

enum whereabouts { UNBORN, INSIDE, MOVING, GONE };

struct tracked {
    enum whereabouts whereabouts;
    uint32_t part;
    double since, ready; /* it came or its service began; it may leave */
};

struct books {
    const struct plan *plan;
    struct coverage *coverage;
    struct tracked entities[ENTRIES * MOST_SERIALS];
    uint32_t held[PLAN_PARTS], refused[PLAN_PARTS];
    bool is_dead[PLAN_PARTS], has_deadlock;
    bool has_passed[PLAN_PARTS][PLAN_PARTS]; /* in this instant, from and to */
    double now, last_move;
    const char *broken;
};

static void require(struct books *books, bool holds, const char *otherwise)
{
    if (!holds && !books->broken)
        books->broken = otherwise;
}

static uint32_t most_held(const struct plan *plan, uint32_t part)
{
    uint32_t pieces = 0;
    for (uint32_t i = 0; i < plan->link_count; i++)
        pieces += plan->links[i].to == part ? plan->links[i].collect : 0;
    return plan->parts[part].capacity ? plan->parts[part].capacity * (pieces ? pieces : 1) : UINT32_MAX;
}

static uint32_t priority_now(const struct books *books, const struct plan_link *link)
{
    return books->now >= CHANGE_TIME ? link->later_priority : link->priority;
}

/* The entity could have taken this link, and did not. */
static void judge_wait(struct books *books, const struct tracked *entity, const struct plan_link *link)
{
    const struct plan *plan = books->plan;
    require(books, books->held[link->to] == most_held(plan, link->to), "an entity waits beside a free place");
    bool has_waited_throughout = entity->since < books->now || link->from < ENTRIES;
    for (const struct plan_link *rival = plan->links; rival < plan->links + plan->link_count; rival++) {
        if (rival == link || rival->to != link->to || !books->has_passed[rival->from][rival->to])
            continue;
        books->coverage->contests++;
        require(books, !has_waited_throughout || priority_now(books, rival) <= priority_now(books, link),
                "a lower priority was served first");
    }
}

static void judge_resource(struct books *books, uint32_t resource)
{
    uint32_t in_use = 0;
    for (const struct tracked *entity = books->entities; entity < books->entities + ENTRIES * MOST_SERIALS;
         entity++)
        if (entity->whereabouts == INSIDE && entity->ready > books->now && entity->ready != DOHS_NEVER)
            in_use += plan_need(books->plan, entity->part, resource);
    require(books, in_use <= plan_units(resource), "a resource was overdrawn");
}

static void end_instant(struct books *books)
{
    const struct plan *plan = books->plan;
    judge_resource(books, 0);
    judge_resource(books, 1);
    for (struct tracked *entity = books->entities; entity < books->entities + ENTRIES * MOST_SERIALS;
         entity++) {
        require(books, entity->whereabouts != MOVING, "an entity was lost on its way");
        if (entity->whereabouts != INSIDE || entity->ready > books->now)
            continue;
        const struct plan_part *part = &plan->parts[entity->part];
        bool takes_any = part->outs == 1 || part->routing == DOHS_FLOW_FIRST_WITH_ROOM;
        for (const struct plan_link *link = plan->links; link < plan->links + plan->link_count; link++)
            if (takes_any && link->from == entity->part && !link->collect)
                judge_wait(books, entity, link);
        if (part->kind == AN_ENTRY) {
            entity->whereabouts = GONE;
            books->held[entity->part]--;
            books->refused[entity->part]++;
        }
    }
    memset(books->has_passed, 0, sizeof books->has_passed);
}

static void enter(struct books *books, struct tracked *entity, uint32_t part)
{
    require(books, entity->whereabouts == (part < ENTRIES ? UNBORN : MOVING), "an entity was doubled");
    books->has_passed[entity->part][part] = true;
    bool needs_service = books->plan->parts[part].kind == A_WORKSTATION;
    *entity = (struct tracked){INSIDE, part, books->now, needs_service ? DOHS_NEVER : books->now};
    require(books, ++books->held[part] <= most_held(books->plan, part), "a part was overfilled");
}

static void follow(struct books *books, uint32_t part, const char *text)
{
    char *due = NULL;
    struct tracked *entity = &books->entities[strtoul(strchr(text, ' '), &due, 10)];
    require(books, !books->is_dead[part], "a part of a dead ring moved");
    books->last_move = books->now;
    books->coverage->moves++;
    if (*text == 'i') {
        enter(books, entity, part);
        return;
    }
    require(books, entity->whereabouts == INSIDE && entity->part == part, "an entity is in two places");
    if (*text == 's') {
        entity->since = books->now;
        entity->ready = strtod(due, NULL);
        return;
    }
    require(books, *text == 'j' || entity->ready <= books->now, "an entity left unfinished");
    entity->whereabouts = *text == 'j' || books->plan->parts[part].kind == AN_EXIT ? GONE : MOVING;
    books->held[part]--;
}

static uint32_t number_after(const char *text, const char *word)
{
    return (uint32_t)strtoul(strstr(text, word) + strlen(word), NULL, 10);
}

static void read_line(struct books *books, const char *line)
{
    char *path = NULL;
    double time = strtod(line, &path);
    const char *text = strchr(path + 1, ' ') + 1;
    if (time > books->now)
        end_instant(books);
    books->now = time;
    if (!strncmp(text, "deadlock", strlen("deadlock"))) {
        books->has_deadlock = true;
        for (const char *at = text; (at = strchr(at, 'p')); at++)
            books->is_dead[number_after(at, "p")] = true;
    } else if (time < PLAN_END) {
        follow(books, number_after(path, "p"), text);
    } else if (strstr(text, "refused")) {
        books->coverage->refusals += number_after(text, "refused");
        require(books, number_after(text, "refused") == books->refused[number_after(path, "p")],
                "refusals differ");
    } else if (strstr(text, "length")) {
        require(books, number_after(text, "length") == books->held[number_after(path, "p")],
                "lengths differ");
    }
}

const char *audit(const struct plan *plan, const char *log, struct coverage *coverage)
{
    struct books books = {.plan = plan, .coverage = coverage};
    for (const char *end; (end = strchr(log, '\n')); log = end + 1) {
        char line[256] = "";
        UNIT_REQUIRE((size_t)(end - log) < sizeof line);
        read_line(&books, memcpy(line, log, (size_t)(end - log)));
    }
    bool assembles = false, is_empty = true;
    for (uint32_t part = 0; part < PLAN_PARTS; part++) {
        assembles |= plan->parts[part].assembles;
        is_empty &= books.held[part] == 0;
    }
    if (!assembles && books.last_move < PLAN_END - 5) /* no service is that long */
        require(&books, is_empty != books.has_deadlock, "it came to a stand without a ring being named");
    coverage->deadlocks += books.has_deadlock;
    coverage->drained += is_empty;
    return books.broken;
}
