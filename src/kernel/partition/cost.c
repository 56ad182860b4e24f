/* Judges a partition by its busiest node and by the messages that cross between nodes. */
#include "kernel/partition/job.h"

#include "base/random.h"

/* Rough prices. A message between threads costs about as much as a light event, and twice that by MPI. */
#define REMOTE_NANOSECONDS 100.0
#define BETWEEN_RANKS 2.0

enum { MOST_SAMPLES = 8192, SAMPLES_PER_ATOMIC = 64 };

static double crossing(const struct partition_job *job, uint32_t from, uint32_t to)
{
    if (from == to)
        return 0;
    return from / job->threads == to / job->threads ? 1 : BETWEEN_RANKS;
}

static uint32_t draw_below(struct random *random, uint32_t bound)
{
    return (uint32_t)random_below(random, bound);
}

static uint32_t draw_receiver(struct random *random, const struct route *route)
{
    uint32_t receiver = draw_below(random, route->fanout);
    uint32_t low = 0;
    for (uint32_t high = route->span_count - 1; low < high;) {
        uint32_t middle = high - (high - low) / 2;
        if (route->spans[middle].before <= receiver)
            low = middle;
        else
            high = middle - 1;
    }
    return route->spans[low].first + draw_below(random, route->spans[low].count);
}

/* With no measurement, every coupled output port is taken to send alike, to a random one of its receivers,
 * and each message to cause one event. A sample takes the same short time for a model of any size. */
static double guess_crossings_per_event(const struct partition_job *job, const uint32_t *node_of)
{
    uint64_t atomics = job->model->atomics;
    uint64_t samples =
        atomics < MOST_SAMPLES / SAMPLES_PER_ATOMIC ? atomics * SAMPLES_PER_ATOMIC : MOST_SAMPLES;
    struct random random = random_stream(0, 0); /* so that every partition faces the same sample */
    double sent = 0;
    double crossed = 0;
    for (uint64_t sample = 0; sample < samples; sample++) {
        uint32_t sender = (uint32_t)((sample * atomics + draw_below(&random, (uint32_t)atomics)) / samples);
        const dohs_component *leaf = model_leaf_of(job->model, sender);
        const struct route *route =
            leaf->route_count ? leaf->routes[draw_below(&random, leaf->route_count)] : NULL;
        if (!route || route->fanout == 0)
            continue;
        sent += leaf->route_count;
        crossed += leaf->route_count * crossing(job, node_of[sender], node_of[draw_receiver(&random, route)]);
    }
    return sent > 0 ? crossed / sent : 0;
}

static double count_crossings(const struct partition_job *job, const uint32_t *node_of)
{
    double crossed = 0;
    for (size_t i = 0; i < job->load.traffic_count; i++) {
        const struct traffic *pair = &job->load.traffic[i];
        crossed += (double)pair->messages * crossing(job, node_of[pair->sender], node_of[pair->receiver]);
    }
    return crossed;
}

double partition_cost(struct partition_job *job, const uint32_t *node_of)
{
    double *work = job_array(job, job->nodes, sizeof *work);
    for (uint32_t id = 0; id < job->model->atomics; id++)
        work[node_of[id]] += job_work(job, id);
    double total = 0;
    double busiest = 0;
    for (uint32_t node = 0; node < job->nodes; node++) {
        total += work[node];
        busiest = fmax(busiest, work[node]);
    }
    double messages = job->load.traffic_count ? count_crossings(job, node_of) * REMOTE_NANOSECONDS / total
                                              : guess_crossings_per_event(job, node_of);
    return busiest * job->nodes / total + messages;
}
