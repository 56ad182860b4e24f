/* A whole file: its version, its digest, and the order in which the rest is read. */
#include "base/hash.h"
#include "flowfile/reader.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* First, since a later version may have other keys. */
static bool check_version(struct reader *reader)
{
    char spelled[REAL_TEXT_SIZE];
    if (!expect_type(reader, &reader->document, JSON_OBJECT))
        return false;
    const struct value *version = required_field(reader, &reader->document, "version", "a network file");
    if (!expect_type(reader, version, JSON_REAL))
        return false;
    return json_real_value(version->json) == FORMAT_VERSION ||
           fail_at(reader, version->place, "the file has version %s, but this dohs reads only version %d",
                   spell_real(json_real_value(version->json), spelled), FORMAT_VERSION);
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return hash_bytes(hash, text, strlen(text));
}

static bool is_remark(const struct value *member)
{
    return strcmp(member->key, "comment") == 0 ||
           (strcmp(member->key, "help") == 0 && json_is_string(member->json));
}

/* Blind to all that cannot change a run: encoding, layout, remarks, and the order of an object's keys. */
static uint64_t digest_of(const struct value *value)
{
    uint64_t hash = hash_word(0, json_typeof(value->json)), members = 0;
    if (json_is_string(value->json))
        return hash_text(hash, json_string_value(value->json));
    if (json_is_real(value->json)) {
        double number = json_real_value(value->json);
        memcpy(&members, &number, sizeof number);
    }
    for (const struct value *item = value->items; item && item < value->items + value->count; item++) {
        if (json_is_array(value->json))
            hash = hash_word(hash, digest_of(item));
        else if (!is_remark(item))
            members += hash_text(digest_of(item), item->key);
    }
    return hash_word(hash, members);
}

/* As a parameter, the digest is what a checkpoint and the other ranks must agree with. */
static void declare_digest(struct reader *reader)
{
    char digest[REAL_TEXT_SIZE];
    (void)snprintf(digest, sizeof digest, "%016" PRIx64, digest_of(&reader->document));
    const char *given = dohs_param_text(reader->root, "network_digest", digest,
                                        "of the file's contents, which a checkpoint must match");
    if (strcmp(given, digest) != 0)
        error_set(&reader->error, DOHS_USAGE, "%s has changed: its digest is %s, not network_digest=%s",
                  reader->path, digest, given);
}

static void read_network(struct reader *reader)
{
    static const char *const keys[] = {"version", "parameters", "summary", "fail_on_deadlock", "parts", NULL};
    const struct value *document = &reader->document;
    if (!read_document(reader) || !check_version(reader) ||
        !check_keys(reader, document, keys, "a network file"))
        return;
    declare_digest(reader);
    declare_parameters(reader, field(document, "parameters"));
    dohs_flow_options options = {.summary = flag_of(reader, field(document, "summary"), true)};
    options.fail_on_deadlock = flag_of(reader, field(document, "fail_on_deadlock"), false);
    reader->flow = dohs_flow_begin(reader->root, &options);
    add_parts(reader, required_field(reader, document, "parts", "a network file"), NULL, NULL);
    for (const struct member *member = reader->members; member && is_sound(reader); member = member->next)
        add_links(reader, member);
    check_parameters_are_used(reader);
}

static void read_guarded(struct reader *reader)
{
    jmp_buf exhausted;
    reader->pool.exhausted = &exhausted;
    if (_setjmp(exhausted))
        error_no_memory(&reader->error);
    else
        read_network(reader);
    reader->pool.exhausted = NULL;
}

void build_from_file(dohs_component *root)
{
    const char *path = dohs_param_text(root, "network", "", "the JSON file that describes the factory");
    if (!*path) {
        dohs_refuse(root, "flow needs a file: network=FILE.json");
        return;
    }
    struct reader reader = {.root = root, .path = path, .last_member = &reader.members};
    read_guarded(&reader);
    if (reader.error.status != DOHS_OK)
        dohs_refuse(root, "%s", reader.error.text);
    dohs_flow_end(reader.flow);
    json_decref(reader.json);
    pool_fini(&reader.pool);
}
