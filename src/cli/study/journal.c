#include "cli/study/journal.h"

#include "base/clock.h"
#include "cli/json_values.h"
#include "cli/process.h"
#include "cli/saving.h"
#include "cli/study/identity.h"
#include "cli/study/journal_file.h"
#include "cli/study/record.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SYNC_NS = 1000 * 1000 * 1000 };

struct opening {
    struct journal *journal;
    struct ledger *ledger;
    json_t *heading;
    struct error *error;
};

static void note_failure(struct journal *journal)
{
    journal->failure = errno;
    (void)fprintf(stderr, "dohs-run: cannot add to the checkpoint '%s': %s; the study goes on without it\n",
                  journal->folder, strerror(journal->failure));
}

void journal_add(struct journal *journal, const char *record, size_t size)
{
    if (!journal->folder || journal->failure)
        return;
    if (!journal_write_line(journal->descriptor, record, size))
        note_failure(journal);
    if (!journal->unsynced)
        journal->unsynced = clock_nanoseconds();
}

static void sync_lines(struct journal *journal)
{
    if (fdatasync(journal->descriptor) != 0 && !journal->failure)
        note_failure(journal);
    journal->unsynced = 0;
}

void journal_tend(struct journal *journal)
{
    if (journal->unsynced && clock_nanoseconds() - journal->unsynced >= SYNC_NS)
        sync_lines(journal);
}

void journal_close(struct journal *journal, struct error *error)
{
    if (!journal->folder)
        return;
    sync_lines(journal);
    close(journal->descriptor);
    if (journal->failure)
        error_set(error, DOHS_FAILED, "cannot write the checkpoint '%s': %s; it lacks the later runs",
                  journal->folder, strerror(journal->failure));
    journal->folder = NULL;
}

/* A model may have been mended so that the runs that failed can pass, so who asks to go on is only warned. */
static bool check_files(const struct opening *opening, const json_t *stored, const char *folder)
{
    const struct options *options = opening->ledger->options;
    const char *changed =
        identity_changed_file(json_object_get(stored, "files"), json_object_get(opening->heading, "files"));
    if (!changed)
        return true;
    if (!*changed)
        changed = options->model;
    if (!options->continues && !options->resume)
        return error_set(opening->error, DOHS_USAGE,
                         "'%s' has changed since the checkpoint '%s' was begun; name a new folder to start "
                         "afresh, or add --continue to keep its runs",
                         changed, folder);
    (void)fprintf(stderr,
                  "dohs-run: '%s' has changed since the checkpoint '%s' was begun; its runs are kept\n",
                  changed, folder);
    return true;
}

static bool check_heading(const struct opening *opening, const json_t *stored, const char *folder)
{
    json_t *identity = json_object_get(stored, "identity");
    if (!json_is_object(identity))
        return error_set(opening->error, DOHS_USAGE, "the checkpoint '%s' is damaged at its start", folder);
    return identity_check(identity, json_object_get(opening->heading, "identity"), folder, opening->error) &&
           check_files(opening, stored, folder);
}

static void take_runs(const struct opening *opening, struct journal_reader *reader)
{
    struct ledger *ledger = opening->ledger;
    uint64_t run, damaged = 0;
    for (json_t *record; journal_read_line(reader, &record);) {
        damaged += !record;
        if (!record || !record_find_run(record, ledger->grid, &run) || ledger_has(ledger, run)) {
            json_decref(record);
            continue;
        }
        journal_add(opening->journal, reader->record, reader->record_size); /* if another one is open */
        ledger_add(ledger, run, record);
        ledger->results.saved++;
    }
    if (damaged)
        (void)fprintf(stderr, "dohs-run: passing over %ju damaged line%s of the checkpoint '%s'\n",
                      (uintmax_t)damaged, damaged == 1 ? "" : "s", reader->folder);
}

/* Returns the length of the whole lines, or 0 if the heading is not among them. */
static off_t read_journal(const struct opening *opening, const char *folder, int descriptor)
{
    struct journal_reader reader;
    json_t *heading = NULL;
    bool has_heading = journal_begin_reading(&reader, folder, descriptor, opening->error) &&
                       journal_read_line(&reader, &heading);
    if (has_heading && check_heading(opening, heading, folder))
        take_runs(opening, &reader);
    json_decref(heading);
    journal_end_reading(&reader);
    return has_heading ? reader.length : 0;
}

static bool write_heading(int descriptor, json_t *heading)
{
    char *text = record_spell(json_incref(heading));
    bool is_written = text && write_fully(descriptor, JOURNAL_MAGIC, strlen(JOURNAL_MAGIC)) &&
                      journal_write_line(descriptor, text, strlen(text));
    free(text);
    return is_written && fsync(descriptor) == 0;
}

static bool open_to_add(const struct opening *opening, const char *folder)
{
    int descriptor = journal_open_to_add(folder, opening->error);
    if (descriptor < 0)
        return false;
    off_t length = read_journal(opening, folder, descriptor);
    if (opening->error->status == DOHS_OK &&
        (ftruncate(descriptor, length) != 0 || (!length && !write_heading(descriptor, opening->heading))))
        error_set(opening->error, DOHS_FAILED, "cannot write the checkpoint '%s': %s", folder,
                  strerror(errno));
    *opening->journal = (struct journal){.folder = folder, .descriptor = descriptor};
    return opening->error->status == DOHS_OK;
}

bool journal_open(struct journal *journal, struct ledger *ledger, const char *model_file, struct error *error)
{
    const struct options *options = ledger->options;
    const struct member members[] = {
        {"version", text_value(dohs_version())},
        {"identity", identity_of(options, &ledger->results)},
        {"files", identity_files(options, &ledger->results, model_file)},
        {NULL, NULL},
    };
    struct opening opening = {journal, ledger, object_of(members), error};
    if (!opening.heading)
        return error_no_memory(error);
    bool is_one_folder =
        options->resume && options->checkpoint && same_file(options->resume, options->checkpoint);
    int other = options->resume && !(is_one_folder && options->continues)
                    ? journal_open_to_read(options->resume, error)
                    : -1;
    if (options->checkpoint && error->status == DOHS_OK)
        open_to_add(&opening, options->checkpoint);
    if (other >= 0 && !is_one_folder && error->status == DOHS_OK)
        read_journal(&opening, options->resume, other);
    if (other >= 0)
        close(other);
    json_decref(opening.heading);
    return error->status == DOHS_OK;
}
