/* Files that are cut, damaged, newer, or wrong in spite of their checksums. */
#include "kernel/checkpoint/format.h"
#include "shelf.h"
#include "unit.h"

#include <string.h>
#include <xxhash.h>

struct specimen {
    struct shelf shelf;
    struct path manifest_path, part_path;
    struct contents manifest, part;
};

static struct specimen specimen_create(void)
{
    struct specimen specimen = {.shelf = shelf_create()};
    sample_save(&specimen.shelf.saved, 7);
    specimen.manifest_path = path_in(&specimen.shelf.saved, "manifest");
    UNIT_REQUIRE(find_files(&specimen.shelf.saved, "*.part", &specimen.part_path) == 1);
    specimen.manifest = read_contents(&specimen.manifest_path);
    specimen.part = read_contents(&specimen.part_path);
    return specimen;
}

static void spoil(const struct path *folder, const struct path *file, struct contents *contents,
                  size_t stride)
{
    for (size_t at = 0; at < contents->size; at += at < HEADER_SIZE ? 1 : stride) {
        write_contents(file, contents->bytes, at);
        CU_ASSERT(sample_is_refused(folder, "cut short"));
        contents->bytes[at] ^= (unsigned char)(1U << at % 8);
        write_contents(file, contents->bytes, contents->size);
        CU_ASSERT(sample_is_refused(folder, "is damaged"));
        contents->bytes[at] ^= (unsigned char)(1U << at % 8);
    }
    write_contents(file, contents->bytes, contents->size + 1);
    CU_ASSERT(sample_is_refused(folder, "is damaged"));
    write_contents(file, contents->bytes, contents->size);
    CU_ASSERT(sample_resumes_at(folder) == 7);
}

static void any_cut_or_flipped_bit_is_refused(void)
{
    struct specimen specimen = specimen_create();
    spoil(&specimen.shelf.saved, &specimen.manifest_path, &specimen.manifest, 1);
    spoil(&specimen.shelf.saved, &specimen.part_path, &specimen.part, 5);
    shelf_destroy(&specimen.shelf);
}

/* ---- Forgeries, made by docs/checkpoint-format.md ---- */

static uint64_t peek(const unsigned char *at, size_t size)
{
    uint64_t value = 0;
    while (size--)
        value = value << 8 | at[size];
    return value;
}

static void poke(unsigned char *at, size_t size, uint64_t value)
{
    for (size_t i = 0; i < size; i++)
        at[i] = (unsigned char)(value >> 8 * i);
}

/* The body of the first record of a kind. */
static unsigned char *find_record(struct contents *contents, uint32_t kind)
{
    size_t at = HEADER_SIZE;
    while (peek(contents->bytes + at, 4) != kind) {
        at += RECORD_HEADER_SIZE + peek(contents->bytes + at + 8, 8);
        UNIT_REQUIRE(at + RECORD_HEADER_SIZE <= contents->size);
    }
    return contents->bytes + at + RECORD_HEADER_SIZE;
}

static void seal_and_write(struct specimen *forged)
{
    unsigned char *summary = find_record(&forged->manifest, RECORD_PART);
    unsigned char *segment = forged->part.bytes + HEADER_SIZE, *index = forged->part.bytes + peek(summary, 8);
    size_t index_size = peek(summary + 8, 8) * INDEX_ENTRY_SIZE,
           summed = forged->manifest.size - CHECKSUM_SIZE;
    for (unsigned char *entry = index; entry < index + index_size; entry += INDEX_ENTRY_SIZE) {
        poke(entry + 16, 8, XXH3_64bits(segment, peek(entry + 8, 8)));
        segment += peek(entry + 8, 8);
    }
    poke(summary + 16, 8, XXH3_64bits(index, index_size));
    poke(forged->manifest.bytes + summed, 8, XXH3_64bits(forged->manifest.bytes, summed));
    write_contents(&forged->manifest_path, forged->manifest.bytes, forged->manifest.size);
    write_contents(&forged->part_path, forged->part.bytes, forged->part.size);
}

static void forge(struct specimen forged, uint32_t kind, int offset, size_t size, uint64_t value)
{
    poke(find_record(kind < RECORD_ATOMIC ? &forged.manifest : &forged.part, kind) + offset, size, value);
    seal_and_write(&forged);
}

static void what_no_run_could_leave_is_refused(void)
{
    static const struct {
        uint32_t kind;
        int offset; /* from the body, so that the record's own header lies before 0 */
        size_t size;
        uint64_t value;
        const char *reason;
    } forgeries[] = {
        {RECORD_MODEL, 36, 4, 3 - OWN_BYTE_ORDER, "another byte order"},
        {RECORD_RUN, 0, 8, UINT64_MAX, "impossible stamp"},
        {RECORD_RUN, 32, 8, UINT64_MAX, "impossible cut"},
        {RECORD_ATOMIC, -12, 4, 4, "its index does not list"},
        {RECORD_ATOMIC, -12, 4, 1, "repeats an atomic model"},
        {RECORD_ATOMIC, -8, 8, UINT64_MAX, "runs past its end"},
        {RECORD_ATOMIC, -16, 4, RECORD_OPTIONAL, "lacks an atomic model"},
        {RECORD_ATOMIC, 16, 8, 0, "does not fit the cut"},
        {RECORD_STORE, 0, 4, UINT32_MAX, "more blocks than fit"},
        {RECORD_STORE, 4, 4, 1000, "broken list of free blocks"},
        {RECORD_STORE, 16, 8, 1 << 30, "block that is too long"},
        {RECORD_INPUT, 0, 8, 0, "impossible message"},
        {RECORD_INPUT, 24, 4, 4, "impossible message"},
        {RECORD_INPUT, 28, 4, 1, "impossible message"},
        {RECORD_OUTPUT, 28, 4, 1, "impossible message"},
        {RECORD_OUTPUT, -16, 4, 99, "needs a newer dohs"},
    };
    struct specimen specimen = specimen_create();
    for (size_t i = 0; i < sizeof forgeries / sizeof *forgeries; i++) {
        forge(specimen, forgeries[i].kind, forgeries[i].offset, forgeries[i].size, forgeries[i].value);
        CU_ASSERT(sample_is_refused(&specimen.shelf.saved, forgeries[i].reason));
    }
    forge(specimen, RECORD_OUTPUT, -16, 4, RECORD_OPTIONAL | 99);
    CU_ASSERT(sample_resumes_at(&specimen.shelf.saved) == 7);
    shelf_destroy(&specimen.shelf);
}

static void a_newer_format_is_neither_read_nor_replaced(void)
{
    struct specimen specimen = specimen_create();
    const struct path *saved = &specimen.shelf.saved;
    poke(specimen.manifest.bytes + MAGIC_SIZE, 4, FORMAT_VERSION + 1);
    seal_and_write(&specimen);
    CU_ASSERT(sample_is_refused(saved, "saved is from a newer dohs: its format is version 3"));
    dohs_sim *sim = sample_load(NULL);
    CU_ASSERT(has_failed(sim, dohs_sim_check_save_path(sim, saved->text), DOHS_USAGE, "will not replace"));
    CU_ASSERT(has_failed(sim, dohs_sim_save(sim, saved->text, NULL, 0), DOHS_USAGE, "will not replace"));
    CU_ASSERT_EQUAL(find_files(saved, "*", NULL), 3);
    dohs_sim_destroy(sim);
    shelf_destroy(&specimen.shelf);
}

UNIT_SUITE(checkpoint_damage, UNIT_TEST(any_cut_or_flipped_bit_is_refused),
           UNIT_TEST(what_no_run_could_leave_is_refused),
           UNIT_TEST(a_newer_format_is_neither_read_nor_replaced))
