#include "kernel/check/verdict.h"

#include "base/spelling.h"
#include "devs/tally.h"

#include <inttypes.h>
#include <stdio.h>

enum { PHRASE_SIZE = 256 };

static DOHS_PRINTF(2) void say(struct verdict *verdict, const char *format, ...)
{
    size_t used = strlen(verdict->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(verdict->text + used, sizeof verdict->text - used, format, arguments);
    va_end(arguments);
}

/* From the first byte that differs to the last. There is one. */
static void say_range(struct verdict *verdict, const struct facet *facet, const unsigned char *other)
{
    size_t first = 0, last = facet->size - 1;
    while (first < last && facet->bytes[first] == other[first])
        first++;
    while (last > first && facet->bytes[last] == other[last])
        last--;
    if (first == last)
        say(verdict, "byte %zu of ", first);
    else
        say(verdict, "bytes %zu to %zu of ", first, last);
}

static void say_change(struct verdict *verdict, enum facet_kind kind, const struct facet *facet,
                       bool is_transition)
{
    say(verdict, "changed ");
    say_range(verdict, facet, facet->origin);
    if (kind == FACET_INPUT)
        say(verdict, "the data of bag[%" PRIu64 "], which it may only read", facet->name);
    else if (kind == FACET_STATE)
        say(verdict, "the state, which it may only read");
    else if (!is_transition)
        say(verdict, "block %" PRIu64 ", which it may only read", facet->name);
    else
        say(verdict,
            "block %" PRIu64 " without dohs_write: through dohs_read, or outside the range that it asked for",
            facet->name);
}

void verdict_on_undoing(struct verdict *verdict, const struct picture *before, bool is_transition)
{
    for (enum facet_kind kind = FACET_STATE; kind <= FACET_INPUT; kind++)
        for (const struct facet *facet = before->facets[kind]; facet && !*verdict->text; facet = facet->next)
            if (memcmp(facet->origin, facet->bytes, facet->size) != 0)
                say_change(verdict, kind, facet, is_transition);
}

static void say_receiver(struct verdict *verdict, const struct model *model, const struct facet *message)
{
    char path[PHRASE_SIZE] = "the host";
    if (message->name != HOST)
        model_path_of(model, (uint32_t)message->name, path, sizeof path);
    say(verdict, "to %s", path);
}

static void say_advance(struct verdict *verdict, const struct facet *facet)
{
    char text[REAL_TEXT_SIZE];
    double advance;
    memcpy(&advance, facet->bytes, sizeof advance);
    uint64_t tier = time_bits(DOHS_KEEP) - 1 - time_bits(advance);
    if (tier <= MAX_TIER)
        say(verdict, "dohs_later(%" PRIu64 ")", tier);
    else if (advance == DOHS_KEEP || advance == DOHS_NEVER)
        say(verdict, advance == DOHS_KEEP ? "DOHS_KEEP" : "DOHS_NEVER");
    else
        say(verdict, "%s", spell_real(advance, text));
}

/* What one run did, where the other did something else. facet is NULL if it did nothing there. */
static void say_deed(struct verdict *verdict, const struct model *model, enum facet_kind kind,
                     const struct facet *facet)
{
    char time[REAL_TEXT_SIZE];
    if (!facet) {
        say(verdict, "did not");
    } else if (kind == FACET_FAILURE || kind == FACET_LINE) {
        say(verdict, "%s \"%.*s\"", kind == FACET_LINE ? "logged" : "failed with", PHRASE_SIZE / 2,
            (const char *)facet->bytes);
    } else if (kind == FACET_BLOCK) {
        say(verdict, "left block %" PRIu64 " with %zu bytes", facet->name, facet->size);
    } else if (kind == FACET_MESSAGE) {
        say(verdict, "sent %zu bytes ", facet->size);
        say_receiver(verdict, model, facet);
        say(verdict, " on port %u for time %s", facet->port, spell_real(stamp_time(facet->at), time));
    } else if (kind == FACET_ADVANCE) {
        say(verdict, "returned ");
        say_advance(verdict, facet);
    } else {
        say(verdict, "called dohs_stop");
    }
}

static bool same_shape(const struct facet *a, const struct facet *b)
{
    return a && b && a->name == b->name && a->at == b->at && a->port == b->port && a->size == b->size;
}

static bool may_hold_padding(enum facet_kind kind)
{
    return kind == FACET_STATE || kind == FACET_BLOCK || kind == FACET_MESSAGE;
}

/* a is not NULL. */
static void say_difference(struct verdict *verdict, const struct model *model, enum facet_kind kind,
                           const struct facet *a, const struct facet *b)
{
    say(verdict, "does not repeat: ");
    if (kind == FACET_RANDOM) {
        say(verdict, "two runs drew different amounts from the random stream");
    } else if (kind == FACET_STATISTIC) {
        say(verdict, "two runs differ in the statistic '%s'",
            (const char *)a->bytes + sizeof(struct figures));
    } else if (may_hold_padding(kind) && same_shape(a, b)) {
        say(verdict, "two runs differ in ");
        say_range(verdict, a, b->bytes);
        if (kind == FACET_BLOCK)
            say(verdict, "block %" PRIu64, a->name);
        else
            say(verdict, kind == FACET_STATE ? "the state" : "a message ");
        if (kind == FACET_MESSAGE)
            say_receiver(verdict, model, a);
    } else {
        say(verdict, "one run ");
        say_deed(verdict, model, kind, a);
        say(verdict, ", and another ");
        say_deed(verdict, model, kind, b);
    }
    say(verdict, ". Does it use a static variable, rand(), malloc() or a clock?");
}

void verdict_on_repeating(struct verdict *verdict, const struct model *model, const struct picture *first,
                          const struct picture *second, bool is_strict)
{
    for (enum facet_kind kind = 0; kind < FACET_KINDS && !*verdict->text; kind++) {
        const struct facet *a = first->facets[kind], *b = second->facets[kind];
        bool compares_bytes = is_strict || !may_hold_padding(kind);
        while (same_shape(a, b) && (!compares_bytes || memcmp(a->bytes, b->bytes, a->size) == 0)) {
            a = a->next;
            b = b->next;
        }
        if (a || b)
            say_difference(verdict, model, kind, a ? a : b, a ? b : NULL);
    }
}
