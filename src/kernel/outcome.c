#include "kernel/outcome.h"

#include "devs/block.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

struct totals {
    uint64_t transitions, messages, remote_messages, peak_rss_bytes;
    uint64_t rollbacks, rolled_back, anti_messages;
    double next_time;
    int64_t nanoseconds[PARTS];
};

/* getrusage is the fallback, because it also counts the process that started this one. */
static uint64_t peak_rss_bytes(void)
{
    static const char label[] = "VmHWM:";
    uint64_t kibibytes = 0;
    FILE *status = fopen("/proc/self/status", "re");
    for (char line[256]; status && !kibibytes && fgets(line, sizeof line, status);)
        if (strncmp(line, label, strlen(label)) == 0)
            kibibytes = strtoull(line + strlen(label), NULL, 10);
    if (status)
        (void)fclose(status);
    struct rusage usage;
    if (!kibibytes && getrusage(RUSAGE_SELF, &usage) == 0)
        kibibytes = (uint64_t)usage.ru_maxrss;
    return 1024 * kibibytes;
}

static unsigned char *tell(struct shard *shard, struct message **list, enum message_kind kind, uint32_t about,
                           size_t size)
{
    struct message header = {
        .at = stamp_after(STAMP_FINISH), .sender = about, .size = (uint32_t)size, .kind = (uint16_t)kind};
    message_push(list, message_create(&shard->ctx.pool, &header, NULL));
    return (*list)->data;
}

static void tell_tallies(struct shard *shard, struct message **list, const struct p_simulator *simulator)
{
    for (const struct tally *tally = simulator->store ? simulator->store->tallies : NULL; tally;
         tally = tally->next)
        sheet_write_entry(tally, tell(shard, list, MESSAGE_TALLY, simulator->id, sheet_entry_size(tally)));
}

static void tell_load(struct shard *shard, struct message **list)
{
    FOR_EACH_SIMULATOR (simulator, shard)
        memcpy(tell(shard, list, MESSAGE_WORK, simulator->id, sizeof(int64_t)),
               &shard->meter->work[tag_place(simulator->tag)], sizeof(int64_t));
    for (const struct flow *flow = shard->meter->flows; flow; flow = flow->next) {
        struct traffic traffic = {flow->sender, flow->receiver, flow->messages};
        memcpy(tell(shard, list, MESSAGE_TRAFFIC, flow->receiver, sizeof traffic), &traffic, sizeof traffic);
        (*list)->serial = flow->sender;
    }
}

struct message *outcome_of_node(struct controller *controller, double next_time)
{
    struct shard *shard = &controller->shard;
    struct message *list = NULL;
    FOR_EACH_SIMULATOR (simulator, shard)
        tell_tallies(shard, &list, simulator);
    if (shard->meter && shard->meter->work)
        tell_load(shard, &list);
    struct totals totals = {.transitions = shard->transitions,
                            .messages = shard->messages,
                            .remote_messages = controller->courier.messages,
                            .peak_rss_bytes = peak_rss_bytes(),
                            .rollbacks = controller->rollbacks.count,
                            .rolled_back = controller->rollbacks.transitions,
                            .anti_messages = controller->rollbacks.anti_messages,
                            .next_time = next_time};
    for (const struct message *effect = shard->ctx.effects; effect; effect = effect->next)
        if (effect->kind == MESSAGE_OUTPUT && !shard->ctx.is_finishing)
            totals.next_time = fmin(totals.next_time, stamp_time(effect->at));
    if (shard->meter)
        memcpy(totals.nanoseconds, shard->meter->nanoseconds, sizeof totals.nanoseconds);
    memcpy(tell(shard, &list, MESSAGE_TOTALS, 0, sizeof totals), &totals, sizeof totals);
    return list;
}

static double seconds(int64_t nanoseconds)
{
    return nanoseconds > 0 ? 1e-9 * (double)nanoseconds : 0;
}

static void add_totals(dohs_report *report, const struct totals *totals)
{
    report->transitions += totals->transitions;
    report->next_time = fmin(report->next_time, totals->next_time);
    report->messages += totals->messages;
    report->remote_messages += totals->remote_messages;
    report->rollbacks += totals->rollbacks;
    report->rolled_back += totals->rolled_back;
    report->anti_messages += totals->anti_messages;
    if (totals->peak_rss_bytes > report->peak_rss_bytes)
        report->peak_rss_bytes = totals->peak_rss_bytes;
    report->seconds.p_simulators += seconds(totals->nanoseconds[PART_P_SIMULATORS]);
    report->seconds.p_coordinators += seconds(totals->nanoseconds[PART_P_COORDINATORS]);
    report->seconds.node_coordinator += seconds(totals->nanoseconds[PART_NODE_COORDINATOR]);
    report->seconds.dohs_manager += seconds(totals->nanoseconds[PART_MANAGER]);
    report->seconds.waiting += seconds(totals->nanoseconds[PART_WAITING]);
}

void outcome_add(struct outcome *outcome, const struct model *model, const struct message *message)
{
    struct load *load = &outcome->load;
    const void *data = message->data;
    if (message->kind == MESSAGE_TOTALS) {
        if (!outcome->nodes_heard++)
            outcome->report.next_time = DOHS_NEVER;
        add_totals(&outcome->report, data);
    } else if (message->kind == MESSAGE_WORK) {
        if (!load->nanoseconds)
            load->nanoseconds = pool_take_zeroed(&outcome->pool, model->atomics * sizeof *load->nanoseconds);
        load->nanoseconds[message->sender] = *(const uint64_t *)data;
    } else {
        if (load->traffic_count == outcome->traffic_capacity)
            load->traffic = pool_grow(&outcome->pool, load->traffic, sizeof *load->traffic,
                                      &outcome->traffic_capacity, 64);
        load->traffic[load->traffic_count++] = *(const struct traffic *)data;
    }
}
