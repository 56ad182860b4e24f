#include "double.h"

#include "../unit/unit.h"
#include "interop/hla/federate.h"

#include <ctype.h>
#include <pthread.h>
#include <string.h>
#include <time.h>

enum { MOST_SEATS = 12 };

struct letter {
    struct letter *next;
    struct rti_event event;
    long lot; /* -1 if it is not in time stamp order */
    char bytes[];
};

struct seat {
    struct rti rti;
    struct rti_client client;
    const char *name; /* NULL unless it is a member */
    char *subscribed;
    bool is_regulating, is_waiting, has_object, has_achieved;
    double time, request;
    struct letter *letters; /* by time, then lot */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t change = PTHREAD_COND_INITIALIZER;
static struct federation {
    struct script script;
    struct seat seats[MOST_SEATS];
    size_t seat_count;
    bool is_announced, has_faulted;
} world;

#define EACH_MEMBER(seat)                                                                                    \
    for (struct seat * (seat) = world.seats; (seat) < world.seats + world.seat_count; (seat)++)              \
        if ((seat)->name)

static struct seat *enter(struct rti *rti)
{
    pthread_mutex_lock(&lock);
    return (struct seat *)rti;
}

static bool leave(const struct seat *seat)
{
    bool is_member = seat->name;
    pthread_cond_broadcast(&change);
    pthread_mutex_unlock(&lock);
    return is_member || error_set(seat->client.error, DOHS_FAILED, "the connection to the RTI was lost");
}

static void post(struct seat *to, struct rti_event event, bool is_timed)
{
    struct letter *letter = malloc(sizeof *letter + event.values[0].size + event.values[1].size +
                                   event.values[2].size + HLA_NAME_SIZE);
    UNIT_REQUIRE(letter);
    char *end = letter->bytes;
    for (struct rti_value *value = event.values; value < event.values + RTI_PARAMETER_COUNT; value++)
        if (value->bytes) {
            value->bytes = memcpy(end, value->bytes, value->size);
            end += value->size;
        }
    if (event.class_name)
        event.class_name = memcpy(end, event.class_name, strlen(event.class_name) + 1);
    letter->event = event;
    letter->lot = is_timed ? rand_r(&world.script.seed) : -1;
    struct letter **place = &to->letters;
    while (*place && ((*place)->lot < 0 ||
                      (is_timed && ((*place)->event.time < event.time ||
                                    ((*place)->event.time == event.time && (*place)->lot < letter->lot)))))
        place = &(*place)->next;
    letter->next = *place;
    *place = letter;
}

static void post_to_others(const struct seat *from, struct rti_event event)
{
    event.object = (uint64_t)(from - world.seats);
    EACH_MEMBER(seat)
    if (seat != from)
        post(seat, event, false);
}

static void check_synchronized(void)
{
    EACH_MEMBER(seat)
    if (!seat->has_achieved)
        return;
    world.is_announced = false;
    EACH_MEMBER(seat)
    {
        seat->has_achieved = false;
        post(seat, (struct rti_event){.callback = RTI_SYNCHRONIZED}, false);
    }
}

static void expel(struct seat *seat)
{
    if (seat->name && seat->has_object)
        post_to_others(seat, (struct rti_event){.callback = RTI_REMOVED});
    seat->name = NULL;
    check_synchronized();
}

static bool join(struct rti *rti, const char *federation, const char *name, const char *fom_path)
{
    (void)federation;
    for (const char *at = fom_path; *at; at++)
        UNIT_REQUIRE(isascii(*at)); /* as OpenRTI does in the C locale */
    struct seat *self = enter(rti);
    EACH_MEMBER(seat)
    if (seat->has_object)
        post(self, (struct rti_event){.callback = RTI_DISCOVERED}, false);
    self->name = name;
    if (world.is_announced)
        post(self, (struct rti_event){.callback = RTI_ANNOUNCED}, false);
    return leave(self);
}

static bool publish(struct rti *rti, const char *class_name)
{
    (void)class_name;
    return leave(enter(rti));
}

static bool subscribe(struct rti *rti, const char *class_name)
{
    struct seat *self = enter(rti);
    UNIT_REQUIRE(self->is_regulating); /* or else it could get interactions in receive order */
    UNIT_REQUIRE(names_add(&self->subscribed, class_name));
    return leave(self);
}

static bool enable(struct rti *rti)
{
    struct seat *self = enter(rti);
    EACH_MEMBER(seat)
    if (!self->is_regulating)
        self->time = fmax(self->time, seat->time);
    self->is_regulating = true;
    post(self, (struct rti_event){.callback = RTI_GRANTED, .time = just_after(self->time)}, false);
    return leave(self);
}

static bool tell(struct rti *rti, struct rti_value news)
{
    struct seat *self = enter(rti);
    if (!self->has_object)
        post_to_others(self, (struct rti_event){.callback = RTI_DISCOVERED});
    self->has_object = true;
    if (self->name)
        post_to_others(self, (struct rti_event){.callback = RTI_REFLECTED, .values = {news}});
    return leave(self);
}

static bool has_joined(struct rti *rti, const char *name)
{
    bool is_found = false;
    pthread_mutex_lock(&lock);
    EACH_MEMBER(seat)
    is_found |= &seat->rti != rti && strcmp(seat->name, name) == 0;
    pthread_mutex_unlock(&lock);
    return is_found;
}

static bool register_start(struct rti *rti)
{
    struct seat *self = enter(rti);
    EACH_MEMBER(seat)
    if (!world.is_announced)
        post(seat, (struct rti_event){.callback = RTI_ANNOUNCED}, false);
    world.is_announced = true;
    return leave(self);
}

static bool achieve_start(struct rti *rti)
{
    struct seat *self = enter(rti);
    self->has_achieved = true;
    check_synchronized();
    return leave(self);
}

static bool send(struct rti *rti, const char *class_name, double time, const struct rti_value *values)
{
    struct seat *self = enter(rti);
    struct rti_event event = {RTI_RECEIVED, 0, class_name, time, {values[0], values[1], values[2]}};
    bool is_legal = time > self->time;
    EACH_MEMBER(seat)
    if (is_legal && self->name && seat != self && names_have(seat->subscribed, class_name))
        post(seat, event, true);
    return leave(self) && (is_legal || error_set(self->client.error, DOHS_FAILED, "InvalidLogicalTime"));
}

static void break_down(const struct seat *asker)
{
    const char *victim = world.script.victim;
    EACH_MEMBER(seat)
    if (!victim || (seat == asker && strcmp(victim, seat->name) == 0)) {
        world.has_faulted = true;
        expel(seat);
    }
}

static bool request(struct rti *rti, double time)
{
    struct seat *self = enter(rti);
    bool is_legal = self->is_waiting = time > self->time;
    self->request = time;
    if (world.script.fault_time > 0 && time >= world.script.fault_time)
        break_down(self);
    return leave(self) &&
           (is_legal || error_set(self->client.error, DOHS_FAILED, "LogicalTimeAlreadyPassed"));
}

/* It will send nothing for this time, or earlier, unless somebody else does first. */
static double promise_of(const struct seat *seat)
{
    const struct letter *first = seat->letters;
    while (first && first->lot < 0)
        first = first->next;
    return seat->is_waiting ? fmin(seat->request, first ? first->event.time : DOHS_NEVER) : seat->time;
}

/* Calls the listener, if there is anything to tell it. */
static bool call_back(struct seat *self)
{
    struct letter *first = self->letters;
    double time = promise_of(self);
    bool is_safe = self->is_waiting;
    EACH_MEMBER(seat)
    is_safe &= !seat->is_regulating || promise_of(seat) >= time;
    if (first && (first->lot < 0 || (is_safe && first->event.time == time))) {
        self->letters = first->next;
        if (first->lot >= 0)
            self->request = time;
        self->client.listener(self->client.user, &first->event);
        free(first);
        return true;
    }
    if (is_safe) {
        self->time = time;
        self->is_waiting = false;
        self->client.listener(self->client.user, &(struct rti_event){.callback = RTI_GRANTED, .time = time});
    }
    return is_safe;
}

static bool evoke(struct rti *rti, double seconds)
{
    struct seat *self = enter(rti);
    struct timespec limit;
    clock_gettime(CLOCK_REALTIME, &limit);
    long nanoseconds = limit.tv_nsec + (long)(1e9 * seconds);
    limit = (struct timespec){limit.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
    while (self->name && !call_back(self) && pthread_cond_timedwait(&change, &lock, &limit) == 0)
        continue;
    return leave(self);
}

static bool is_there(struct rti *rti)
{
    bool is_lost = !enter(rti)->name || (world.script.hides_loss && world.has_faulted);
    pthread_mutex_unlock(&lock);
    return !is_lost;
}

static void disconnect(struct rti *rti)
{
    struct seat *self = enter(rti);
    expel(self);
    free(self->subscribed);
    for (struct letter *next; self->letters; self->letters = next) {
        next = self->letters->next;
        free(self->letters);
    }
    pthread_cond_broadcast(&change);
    pthread_mutex_unlock(&lock);
}

struct rti *rti_connect(const char *settings, struct rti_client client)
{
    (void)settings;
    pthread_mutex_lock(&lock);
    UNIT_REQUIRE(world.seat_count < MOST_SEATS);
    struct seat *seat = &world.seats[world.seat_count++];
    *seat = (struct seat){.rti = {join, publish, subscribe, enable, enable, tell, has_joined, register_start,
                                  achieve_start, send, request, evoke, is_there, disconnect},
                          .client = client,
                          .time = just_before(0)};
    pthread_mutex_unlock(&lock);
    return &seat->rti;
}

void run_federation(struct script script, void *(*federate)(void *item), void *items, size_t count,
                    size_t item_size)
{
    pthread_t threads[MOST_SEATS];
    world = (struct federation){.script = script};
    for (size_t i = 0; i < count; i++) /* in an order that the seed turns */
        UNIT_REQUIRE(pthread_create(&threads[i], NULL, federate,
                                    (char *)items + (i + script.seed) % count * item_size) == 0);
    for (size_t i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
}
