/* A small factory simulator with an event loop of its own, which stands in for a commercial package. It runs
 * a whole factory by itself, or one line of it with the DSManager as its only tie to the others. */
#ifndef EMULATOR_H
#define EMULATOR_H

#include <dohs/dsmanager.h>

enum { MOST_PARTS = 16, MOST_ROUTES = 16 };

enum kind { ENTRY, QUEUE, STATION, EXIT };

struct part {
    const char *name, *line;
    enum kind kind;
    bool is_unbounded; /* a queue that ignores the limit */
    double time;       /* between an entry's arrivals, or of a station's work */
    /* A station with two ways out takes them in turn or, in a stochastic run, the first with this chance. */
    double first_share;

    double due; /* of the next arrival, or the end of the work */
    long entered, refused, completed;
    long holds; /* entities in a queue; 1 if a station has one that is done */
    bool way;   /* that one must leave by the second way */
    unsigned short random[3];
};

struct route {
    int from, to;
    /* From one line to another: the entry point that it goes through. Routes may share one. */
    const char *entry, *type;
    uint32_t priority;
    int way;   /* which of the sender's ways out this is */
    int needs; /* how many entities a station collects from it, if it assembles */

    int collected;
};

/* Of the moves that are possible the first route's is made, so they are listed as the DSManager serves them:
 * those within a line, then the others by priority and by entry point. */
struct factory {
    struct part parts[MOST_PARTS];
    struct route routes[MOST_ROUTES];
    int part_count, route_count;

    long limit; /* of every queue; 0 is unbounded */
    bool is_stochastic;
    const char *line; /* the one to run, or NULL for all */
    dohs_ds *ds;      /* NULL for all */
    double now;
};

/* factories.c. False if there is none of that name. */
bool choose_factory(struct factory *factory, const char *name);

/* parts.c */
bool is_here(const struct factory *factory, int part);
void start_parts(struct factory *factory);
bool can_block(const struct factory *factory, int part);
bool can_give(const struct factory *factory, const struct route *route);
bool has_room(const struct factory *factory, const struct route *route);
void give(struct factory *factory, const struct route *route);
void take(struct factory *factory, struct route *route);
void complete_work(struct factory *factory);
void make_arrivals(struct factory *factory);
double next_due(const struct factory *factory, enum kind kind);
void print_parts(const struct factory *factory);

/* loop.c. False if the DSManager reports an error. */
bool register_entries(struct factory *factory);
bool run_factory(struct factory *factory, double until);

#endif
