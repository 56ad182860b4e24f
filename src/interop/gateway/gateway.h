/* The state of a DISIS service (Voracek, Penzes and Kavicka, "Non-HLA Distributed Simulation
 * Infrastructure"). One thread owns it. Only server.c and client.c touch the network. */
#ifndef DOHS_GATEWAY_GATEWAY_H
#define DOHS_GATEWAY_GATEWAY_H

#include "interop/gateway/config.h"
#include "interop/gateway/parcel.h"

/* The messages from one surrounding simulator. Every gateway has a copy; only the recipient's holds any. */
struct channel {
    char name[NAME_SIZE];
    uint64_t peer_id;    /* 0 until a simulator of that name connects */
    struct member *peer; /* NULL until then, and once it has gone */
    bool is_outward;     /* named only as a recipient, so nothing comes by it */
    double clock;        /* nothing earlier will come */
    uint64_t sent, received, taken;
    uint64_t sent_bytes, taken_bytes;
    double last_sent;
    double full_since; /* by the wall clock; 0 if the last message fitted, FOREVER once logged */
    struct queue held; /* until nothing can come before them */
};

/* The state of the posts to one address, of which one at a time is under way. */
struct caller {
    struct transfer *transfer; /* client.c's */
    bool is_busy;
    double failing_since, not_before, pause;
    char failure[REASON_SIZE]; /* empty unless the last post failed */
};

/* What a member's own gateway tells the others whenever it changes. */
struct standing {
    double time;     /* its local virtual time */
    double promise;  /* it will send nothing earlier, whatever it receives */
    double earliest; /* unless more arrives, it does nothing before this */
    double safe;     /* every message for it that is earlier has been released */
    double wants;    /* the time that it is waiting to pass, or FOREVER */
    bool has_started;
    bool is_at_rest; /* it has heard all that there is to tell, and cannot move */
};

/* What only a member's own gateway knows. */
struct session {
    char key[NAME_SIZE];
    char *end_point;     /* NULL if it polls */
    char pin[NAME_SIZE]; /* the address that calls must go to, unless the end point is a listed one */
    bool survives_loss;
    uint64_t sequence; /* of its last message */
    double horizon;    /* its next-timestamp, or an earlier message that has been released since */
    bool tells_next;
    uint64_t handled;

    struct queue outbox;
    struct queue deferred;          /* departures that came before its start */
    size_t notices;                 /* calls in the outbox that count towards no channel's limit */
    uint64_t acknowledged, offered; /* call numbers; the outbox starts after the first */
    uint64_t last_message, last_news;
    double told;                                   /* the safe time in the last call */
    double asked_told, asked_promise, asked_wants; /* at the last null-message-request */
    struct request *poll;
    struct caller caller;
    double heard_at, moved_at; /* by the wall clock */
    double needed_at;          /* likewise: when it went, or last took a call */
};

/* A simulator or an observer, at any gateway. */
struct member {
    uint64_t id; /* never used again; modulo MAX_GATEWAYS, the node that it is connected to */
    char name[NAME_SIZE];
    char *title, *description;
    json_t *observables; /* NULL for a simulator */
    double lookahead;
    struct channel *channels; /* sorted by name, which is the order of ties */
    size_t channel_count;
    struct standing standing;
    struct session *session; /* NULL if it is at another gateway */
    bool is_unpublished;

    const char *cause; /* of its departure; NULL while it is present */
    char reason[REASON_SIZE];

    /* Worked out by synchronise. */
    double bound;
    const struct member *awaited_by;
    bool is_stuck;
};

struct link {
    const char *name, *url;
    char secret[NAME_SIZE]; /* sent only to the configured URL, so whoever returns it is the neighbour */
    char their_secret[NAME_SIZE]; /* returned in our posts */
    bool is_proven, is_accepted, is_lost, is_in_tree;
    struct queue items;
    uint64_t delivered, received; /* items */
    size_t in_flight;
    struct caller caller;
    double reached_at;
};

/* A gateway of the network. */
struct node {
    char name[NAME_SIZE];
    json_t *neighbours;
    struct link *via; /* NULL for this one */
    bool is_lost;
};

enum { MAX_PRESENT = MAX_SIMULATORS + MAX_OBSERVERS, MAX_MEMBERS = 2 * MAX_PRESENT };

struct gateway {
    const struct config *config;
    FILE *log;  /* or NULL */
    double now; /* seconds, by a steady clock */

    struct member *members[MAX_MEMBERS]; /* those that have gone stay for a time-out, to hear why */
    size_t member_count;
    uint64_t connections, messages;
    size_t queued_bytes; /* of messages for this gateway's simulators */
    bool has_changed, is_closing;

    struct link links[MAX_GATEWAYS];
    struct node nodes[MAX_GATEWAYS]; /* sorted by name once has_map is set */
    size_t link_count, node_count, self;
    bool has_map, is_ready;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is declared */
#define FOR_EACH_MEMBER(one, gateway)                                                                        \
    for (struct member *const *one##_at = (gateway)->members, *one;                                          \
         one##_at < (gateway)->members + (gateway)->member_count && (one = *one##_at); one##_at++)
#define FOR_EACH_CHANNEL(one, member)                                                                        \
    for (struct channel *one = (member)->channels; one < (member)->channels + (member)->channel_count; one++)
#define FOR_EACH_LINK(one, gateway)                                                                          \
    for (struct link *one = (gateway)->links; one < (gateway)->links + (gateway)->link_count; one++)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline bool is_present_simulator(const struct member *member)
{
    return !member->cause && !member->observables;
}

struct gateway *gateway_create(const struct config *config, FILE *log, double now);
void gateway_destroy(struct gateway *gateway);

/* After requests, and several times a time-out: moves time on, answers polls, and notices silence. */
void gateway_tick(struct gateway *gateway, double now);

/* Tells every member that the gateway is going. */
void gateway_close(struct gateway *gateway);

DOHS_PRINTF(2) void gateway_log(const struct gateway *gateway, const char *format, ...);

#endif
