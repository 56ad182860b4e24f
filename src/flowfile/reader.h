/* The reader of network files, which docs/flow-format.md describes. It keeps the first mistake, and every
 * function does nothing after one, so callers need not check each step. */
#ifndef DOHS_FLOWFILE_READER_H
#define DOHS_FLOWFILE_READER_H

#include "base/spelling.h"
#include "base/table.h"
#include "base/text.h"

#include <dohs/flow.h>
#include <jansson.h>

enum {
    FORMAT_VERSION = 1,
    MOST_MEBIBYTES = 16,
    MOST_LEVELS = 100,
    MOST_VALUES = 1000000,
    MOST_PARAMETERS = 1000
};

struct place {
    uint32_t line, column; /* from 1; columns count characters */
};

/* A JSON value with its place, which Jansson does not keep. */
struct value {
    const json_t *json;
    const char *key; /* its own, or for an item of an array, the array's */
    struct place place, key_place;
    struct value *items; /* of an array or object, in the file's order */
    size_t count;
};

/* A part or a group. */
struct member {
    const struct value *value;
    const struct member *group; /* NULL at the top */
    const char *name, *path;
    dohs_flow_part *part; /* NULL for a group */
    dohs_flow_routing routing;
    struct member *next; /* in the file's order */
};

struct reader {
    dohs_component *root;
    const char *path;
    struct pool pool;
    struct error error;
    json_t *json;
    struct value document;

    struct setting *settings; /* the file's parameters */
    size_t setting_count;
    struct table setting_names;

    dohs_flow *flow;
    bool has_flow_mistake; /* which dohs_flow_end will report */
    struct member *members, **last_member;
    struct table member_names; /* within their group */
    struct table types;
    struct type *newest_type;
    struct table routed_types; /* within the part that routes by type */
};

static inline bool is_sound(const struct reader *reader)
{
    return reader->error.status == DOHS_OK && !reader->has_flow_mistake;
}

/* ---- network.c ---- */

/* Declares the parameters, and builds the network of the file that they name. */
void build_from_file(dohs_component *root);

/* ---- document.c ---- */

bool read_document(struct reader *reader);

/* ---- fields.c. Those that take a value accept NULL, for a key that is left out. ---- */

DOHS_PRINTF(3) bool fail_at(struct reader *reader, struct place place, const char *format, ...);
/* As suggestion_offer, but quick however long the typed text is. */
void offer_name(struct suggestion *nearest, const char *name);
/* Reports "WHAT 'TYPED'", followed by the nearest name if there is one, and else by the advice. */
bool fail_unknown(struct reader *reader, struct place place, const char *what, const char *typed,
                  const char *nearest, const char *advice);
void set_origin(struct reader *reader, const struct value *value);

const struct value *field(const struct value *object, const char *key);
const struct value *required_field(struct reader *reader, const struct value *object, const char *key,
                                   const char *of);
/* Lists of names end with NULL. Any object may also have a "comment". */
bool check_keys(struct reader *reader, const struct value *object, const char *const *keys, const char *of);
bool expect_type(struct reader *reader, const struct value *value, json_type type);
/* A value that is no array stands for an array of itself. */
const struct value *items_of(const struct value *value, size_t *count);

const char *text_of(struct reader *reader, const struct value *value);
bool flag_of(struct reader *reader, const struct value *value, bool preset);
size_t choice_of(struct reader *reader, const struct value *value, const char *const *names); /* else 0 */

/* ---- numbers.c. A number may be the name of a parameter; one that is left out is 0. ---- */

void declare_parameters(struct reader *reader, const struct value *parameters);
void check_parameters_are_used(struct reader *reader);
double real_of(struct reader *reader, const struct value *value, double most);
uint64_t whole_of(struct reader *reader, const struct value *value, uint64_t least, uint64_t most);
dohs_flow_time time_of(struct reader *reader, const struct value *value);

#define LATEST_TIME 1e100
#define MOST_UNITS 1000000000

/* ---- parts.c ---- */

void add_parts(struct reader *reader, const struct value *parts, const struct member *group,
               dohs_flow_group *within);
/* The number of a type of entity that some part gives. */
uint32_t known_type_of(struct reader *reader, const struct value *value);

/* ---- links.c ---- */

void add_links(struct reader *reader, const struct member *member);

#endif
