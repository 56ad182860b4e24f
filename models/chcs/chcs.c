/* The Colombian health care system, as in Kim, Seong, Kim and Park, "Distributed Optimistic Simulation of
 * Hierarchical DEVS Models". A health centre holds a village, a hospital and some smaller centres. Patients
 * queue for a doctor, and after the visit are either cured or referred to the hospital one level up. */
#include "../support.h"

#include <dohs/model.h>
#include <stdio.h>

typedef struct {
    double fell_ill;
} Patient;

/* ---- A village sends a fixed number of patients ---- */

typedef struct {
    int64_t patients;
    double interval, travel, work;
} VillageConfig;

typedef struct {
    int64_t sent;
} Village;

static double next_illness(dohs_ctx *ctx, void *state)
{
    const VillageConfig *config = dohs_config(ctx);
    const Village *village = state;
    return village->sent < config->patients ? dohs_exponential(ctx, config->interval) : DOHS_NEVER;
}

static void send_patient(dohs_ctx *ctx, const void *state)
{
    (void)state;
    const VillageConfig *config = dohs_config(ctx);
    Patient patient = {.fell_ill = dohs_now(ctx)};
    dohs_send_after(ctx, 0, config->travel, &patient, sizeof patient);
}

static double patient_sent(dohs_ctx *ctx, void *state)
{
    const VillageConfig *config = dohs_config(ctx);
    Village *village = state;
    busy_work(config->work);
    village->sent++;
    return next_illness(ctx, village);
}

static double travel_from_village(const void *config, int port)
{
    (void)port;
    return ((const VillageConfig *)config)->travel;
}

static const dohs_atomic village_type = {
    .name = "village",
    .outputs = "ill",
    .state_size = sizeof(Village),
    .config_size = sizeof(VillageConfig),
    .init = next_illness,
    .output = send_patient,
    .internal = patient_sent,
    .least_delay = travel_from_village,
    .traits = DOHS_NEVER_STOPS,
};

/* ---- A hospital is one queue before several doctors ---- */

typedef struct {
    int64_t doctors;
    double visit, refer, travel, work;
    char wait_statistic[24];
} HospitalConfig;

typedef struct {
    Patient patient;
    double since;
} Waiting;

typedef struct {
    Patient patient;
    uint64_t referred; /* drawn when the visit begins, because output may not draw */
} Visit;

typedef struct {
    dohs_fifo queue;  /* of Waiting; empty unless every doctor is busy */
    dohs_heap visits; /* of Visit, by the time at which it ends */
} Hospital;

static void begin_visit(dohs_ctx *ctx, const HospitalConfig *config, Hospital *hospital, Waiting next,
                        double now)
{
    dohs_observe(ctx, config->wait_statistic, now - next.since);
    Visit visit = {.patient = next.patient, .referred = dohs_uniform(ctx) < config->refer};
    dohs_heap_push(ctx, &hospital->visits, now + dohs_exponential(ctx, config->visit), &visit, sizeof visit);
}

/* Rounding can put the clock a hair past the key of a visit, hence the clamp. */
static double until_visit_ends(const dohs_ctx *ctx, const Hospital *hospital, double now)
{
    double ends = dohs_heap_key(ctx, &hospital->visits);
    return ends > now ? ends - now : 0;
}

static double admit(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    const HospitalConfig *config = dohs_config(ctx);
    Hospital *hospital = state;
    double now = dohs_now(ctx);
    uint32_t busy = hospital->visits.count;
    busy_work(config->work);
    for (size_t i = 0; i < count; i++) {
        Waiting arrival = {.patient = *DOHS_PAYLOAD(ctx, &bag[i], Patient), .since = now};
        if (hospital->visits.count < config->doctors)
            begin_visit(ctx, config, hospital, arrival, now);
        else
            dohs_fifo_push(ctx, &hospital->queue, &arrival, sizeof arrival);
    }
    return hospital->visits.count == busy ? DOHS_KEEP : until_visit_ends(ctx, hospital, now);
}

static void refer_patient(dohs_ctx *ctx, const void *state)
{
    const Hospital *hospital = state;
    const Visit *visit = dohs_heap_peek(ctx, &hospital->visits);
    if (visit->referred) {
        const HospitalConfig *config = dohs_config(ctx);
        dohs_send_after(ctx, 0, config->travel, &visit->patient, sizeof visit->patient);
    }
}

static double end_visit(dohs_ctx *ctx, void *state)
{
    const HospitalConfig *config = dohs_config(ctx);
    Hospital *hospital = state;
    double now = dohs_now(ctx);
    busy_work(config->work);
    Visit visit;
    dohs_heap_pop(ctx, &hospital->visits, &visit, sizeof visit);
    if (!visit.referred)
        dohs_observe(ctx, "stay", now - visit.patient.fell_ill);
    Waiting next;
    if (dohs_fifo_pop(ctx, &hospital->queue, &next, sizeof next))
        begin_visit(ctx, config, hospital, next, now);
    return until_visit_ends(ctx, hospital, now);
}

static double travel_from_hospital(const void *config, int port)
{
    (void)port;
    return ((const HospitalConfig *)config)->travel;
}

static const dohs_atomic hospital_type = {
    .name = "hospital",
    .inputs = "arrive",
    .outputs = "referred",
    .state_size = sizeof(Hospital),
    .config_size = sizeof(HospitalConfig),
    .output = refer_patient,
    .internal = end_visit,
    .external = admit,
    .least_delay = travel_from_hospital,
    .traits = DOHS_NEVER_STOPS,
};

/* ---- Structure ---- */

enum { MAX_LEVELS = 100 };

typedef struct {
    int64_t levels, branch, patients;
    double arrival_rate, visit, refer, travel, work;
} Parameters;

static const char *centre_name(int64_t height)
{
    static const char *const names[] = {"small", "medium", "large", "regional", "national"};
    return height < (int64_t)(sizeof names / sizeof *names) ? names[height] : "centre";
}

static void fill_centre(dohs_component *centre, const Parameters *p, int level, int64_t doctors)
{
    VillageConfig ill = {p->patients, 1 / p->arrival_rate, p->travel, p->work};
    HospitalConfig care = {doctors, p->visit, level > 0 ? p->refer : 0, p->travel, p->work, ""};
    (void)snprintf(care.wait_statistic, sizeof care.wait_statistic, "wait.level%d", level);

    dohs_component *village = dohs_add_atomic(centre, &village_type, &ill, "village");
    dohs_component *hospital = dohs_add_atomic(centre, &hospital_type, &care, "hospital");
    dohs_couple(village, "ill", hospital, "arrive");
    if (level > 0)
        dohs_couple(hospital, "referred", centre, "referred");

    int64_t height = p->levels - 1 - level;
    for (int64_t i = 0; height > 0 && i < p->branch; i++) {
        dohs_component *smaller =
            dohs_add_coupled(centre, "", "referred", "%s%" PRId64, centre_name(height - 1), i);
        if (smaller == centre) /* the build is refused, and millions of centres may be left */
            return;
        fill_centre(smaller, p, level + 1, doctors / p->branch);
        dohs_couple(smaller, "referred", hospital, "arrive");
    }
}

static void read_parameters(dohs_component *root, Parameters *p)
{
    p->levels = dohs_param_int_within(root, "levels", 3, 1, MAX_LEVELS, "levels of health centres");
    p->branch =
        dohs_param_int_within(root, "branch", 4, 1, MAX_MODEL_SIZE, "smaller centres in each larger one");
    p->patients = dohs_param_int_within(root, "patients", 10000, 0, INT64_MAX, "patients from each village");
    p->arrival_rate = dohs_param_real_within(root, "arrival_rate", 0.7, 1 / MAX_DURATION, MAX_DURATION,
                                             "patients per unit of time from a village");
    p->visit =
        dohs_param_real_within(root, "visit", 1, 0, MAX_DURATION, "mean length of a visit to a doctor");
    p->refer =
        dohs_param_real_within(root, "refer", 0.5, 0, 1, "probability that a visit ends in a referral");
    p->travel =
        dohs_param_real_within(root, "travel", 0, 0, MAX_DURATION, "time that the way to a hospital takes");
    p->work =
        dohs_param_real_within(root, "work", 0, 0, MAX_WORK, "microseconds of busy work per transition");
}

static void build(dohs_component *root)
{
    Parameters p;
    read_parameters(root, &p);
    /* The top hospital has one doctor for each centre of the lowest level. */
    int64_t doctors = 1;
    int64_t centres = 1;
    for (int64_t level = 1; level < p.levels; level++) {
        doctors *= p.branch;
        centres += doctors;
        if (2 * centres > MAX_MODEL_SIZE) {
            dohs_refuse(root, "levels and branch make more than %d atomic models", MAX_MODEL_SIZE);
            return;
        }
    }
    fill_centre(root, &p, 0, doctors);
}

DOHS_MODEL("chcs", build);
