/* Writes each host's plan, adds the hosts to the model, and couples those that may have to talk. */
#include "frames/draft.h"

#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 8 };

static int compare_numbers(const void *left, const void *right)
{
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static void sort_peers(struct draft_host *host)
{
    qsort(host->peers, host->peer_count, sizeof *host->peers, compare_numbers);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < host->peer_count; i++)
        if (!kept || host->peers[kept - 1] != host->peers[i])
            host->peers[kept++] = host->peers[i];
    host->peer_count = kept;
}

/* Only a switchable wish needs a way back, so that elsewhere a publisher never waits for its subscribers. */
static bool find_peers(struct draft *draft)
{
    for (struct draft_host *host = draft->hosts; host < draft->hosts + draft->host_count; host++)
        if (!(host->peers = draft_take(draft, (size_t)host->readers + host->sources, sizeof *host->peers)))
            return false;
    for (const struct link *link = draft->links; link < draft->links + draft->link_count; link++) {
        uint32_t from = link->title->object->host, to = link->wish->object->host;
        if (from == to)
            continue;
        draft->hosts[from].peers[draft->hosts[from].peer_count++] = to;
        if (link->wish->given.is_switchable)
            draft->hosts[to].peers[draft->hosts[to].peer_count++] = from;
    }
    for (uint32_t i = 0; i < draft->host_count; i++)
        sort_peers(&draft->hosts[i]);
    return true;
}

/* A port's receivers are in the order in which they were added, and so are the peers. */
static uint32_t receiver_of(const struct draft_host *host, const dohs_frames *other)
{
    const uint32_t *found =
        bsearch(&other->host, host->peers, host->peer_count, sizeof *host->peers, compare_numbers);
    return found ? (uint32_t)(found - host->peers) : THIS_HOST;
}

/* A plan is written twice: without bytes, to measure it, and then with. */
struct writer {
    const struct draft *draft;
    const struct draft_host *host;
    struct plan plan;
    char *bytes;
    size_t used, state_size, editions;
};

static uint32_t append(struct writer *writer, const void *data, size_t size)
{
    size_t offset = writer->used;
    writer->used += (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (writer->bytes && data)
        memcpy(writer->bytes + offset, data, size);
    return (uint32_t)offset;
}

static uint32_t append_text(struct writer *writer, const char *text)
{
    return append(writer, text, strlen(text) + 1);
}

static void put(const struct writer *writer, uint32_t table, uint32_t index, const void *row, size_t size)
{
    if (writer->bytes)
        memcpy(writer->bytes + table + index * size, row, size);
}

static uint32_t first_every(const struct draft_wish *wish)
{
    return wish->given.is_dormant ? 0 : wish->given.every;
}

static void write_title(struct writer *writer, const struct draft_title *title, uint32_t member)
{
    const dohs_title *given = &title->given;
    struct title row = {given->bound,
                        given->max_age,
                        given->reckoning,
                        given->is_differentiated,
                        given->only_changes,
                        member,
                        append_text(writer, given->category),
                        (uint32_t)writer->editions,
                        {0, title->links.count}};
    writer->editions += given->is_differentiated ? title->links.count : 1;
    for (uint32_t i = 0; i < title->links.count; i++) {
        const struct link *link = &writer->draft->links[writer->draft->by_title[title->links.first + i]];
        const dohs_frames *other = link->wish->object;
        struct link_end reader = {title->index,         receiver_of(writer->host, other),
                                  link->source,         append_text(writer, other->name),
                                  other->member.number, first_every(link->wish)};
        put(writer, writer->plan.readers, link->reader, &reader, sizeof reader);
        row.readers.first = link->reader - i;
    }
    put(writer, writer->plan.titles, title->index, &row, sizeof row);
}

static void write_wish(struct writer *writer, const struct draft_wish *wish, uint32_t member)
{
    const dohs_wish *given = &wish->given;
    struct wish row = {given->has_history, given->is_switchable,  given->is_dormant, member,
                       given->delay,       {0, wish->links.count}};
    for (uint32_t i = 0; i < wish->links.count; i++) {
        const struct link *link = &writer->draft->links[wish->links.first + i];
        const dohs_frames *other = link->title->object;
        struct link_end source = {wish->index,          receiver_of(writer->host, other),
                                  link->reader,         append_text(writer, link->title->given.name),
                                  other->member.number, first_every(wish)};
        put(writer, writer->plan.sources, link->source, &source, sizeof source);
        row.sources.first = link->source - i;
    }
    put(writer, writer->plan.wishes, wish->index, &row, sizeof row);
}

static void write_member(struct writer *writer, const dohs_frames *object, uint32_t index)
{
    struct member row = object->member;
    row.name = append_text(writer, object->name);
    row.config = append(writer, object->config, row.type.config_size);
    row.state = (uint32_t)writer->state_size;
    writer->state_size += (row.type.state_size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    put(writer, writer->plan.members, index, &row, sizeof row);
}

static struct writer write_plan(const struct draft *draft, const struct draft_host *host, char *bytes)
{
    struct writer writer = {
        draft, host, {.rate = draft->rate, .member_count = host->objects.count}, .used = 0};
    writer.bytes = bytes;
    struct plan *plan = &writer.plan;
    append(&writer, NULL, sizeof *plan);
    plan->members = append(&writer, NULL, plan->member_count * sizeof(struct member));
    plan->titles = append(&writer, NULL, host->titles * sizeof(struct title));
    plan->wishes = append(&writer, NULL, host->wishes * sizeof(struct wish));
    plan->readers = append(&writer, NULL, host->readers * sizeof(struct link_end));
    plan->sources = append(&writer, NULL, host->sources * sizeof(struct link_end));
    dohs_frames *const *objects = draft->objects + host->objects.first;
    for (uint32_t i = 0; i < plan->member_count; i++) {
        for (const struct draft_title *title = objects[i]->titles; title; title = title->next)
            write_title(&writer, title, i);
        for (const struct draft_wish *wish = objects[i]->wishes; wish; wish = wish->next)
            write_wish(&writer, wish, i);
    }
    writer.state_size = host_lay_out_state(plan, writer.editions, host->wishes, host->readers, host->sources);
    for (uint32_t i = 0; i < plan->member_count; i++)
        write_member(&writer, objects[i], i);
    put(&writer, 0, 0, plan, sizeof *plan);
    return writer;
}

static bool add_host(struct draft *draft, struct draft_host *host)
{
    struct writer measured = write_plan(draft, host, NULL);
    if (measured.used > MAX_HOST_SIZE || measured.state_size > MAX_HOST_SIZE)
        return draft_refuse(draft, "the state or config of '%s' is larger than %d bytes", host->name,
                            MAX_HOST_SIZE);
    char *bytes = calloc(1, measured.used);
    if (!bytes)
        return draft_refuse(draft, "out of memory");
    write_plan(draft, host, bytes);
    dohs_atomic type = host_type;
    type.config_size = measured.used;
    type.state_size = measured.state_size;
    host->atomic = dohs_add_atomic(draft->parent, &type, bytes, "%s", host->name);
    free(bytes);
    return host->atomic != draft->parent; /* else the model has a mistake, perhaps from outside the set */
}

void draft_add_hosts(struct draft *draft)
{
    if (!find_peers(draft))
        return;
    for (uint32_t i = 0; i < draft->host_count; i++)
        if (!add_host(draft, &draft->hosts[i]))
            return;
    for (const struct draft_host *host = draft->hosts; host < draft->hosts + draft->host_count; host++) {
        for (uint32_t i = 0; i < host->peer_count; i++)
            dohs_couple(host->atomic, "peers", draft->hosts[host->peers[i]].atomic, "peers");
        const dohs_frames *object = draft->objects[host->objects.first];
        if (object->partner && object->member.receive)
            dohs_couple(object->partner, object->partner_port, host->atomic, "in");
        else if (object->partner)
            dohs_couple(host->atomic, "out", object->partner, object->partner_port);
    }
}
