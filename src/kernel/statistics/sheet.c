#include "kernel/statistics/sheet.h"

#include "devs/bins.h"

/* The name follows the bins. */
struct entry {
    struct figures figures;
    uint64_t bins[];
};

size_t sheet_entry_size(const struct tally *tally)
{
    return sizeof(struct entry) + tally_figures(tally).bin_count * sizeof(uint64_t) + strlen(tally->name) + 1;
}

void sheet_write_entry(const struct tally *tally, void *bytes)
{
    struct entry *entry = bytes;
    entry->figures = tally_figures(tally);
    uint64_t *end = entry->bins;
    const struct bins *bins = entry->figures.bin_count ? tally_annex(tally)->bins : NULL;
    for (uint32_t i = 0; bins && i < bins->capacity; i++)
        if (bins->slots[i])
            *end++ = bins->slots[i];
    memcpy(end, tally->name, strlen(tally->name) + 1);
}

static struct account *find_account(struct sheet *sheet, struct pool *pool, const struct selected *part,
                                    const char *name)
{
    struct table_entry *entry = table_enter(&sheet->names, pool, part, name, strlen(name));
    if (entry->value)
        return entry->value;
    if (sheet->count == sheet->capacity)
        sheet->accounts = pool_grow(pool, sheet->accounts, sizeof(struct account *), &sheet->capacity, 8);
    struct account *account = pool_take(pool, sizeof *account);
    *account = (struct account){.name = entry->key, .part = part};
    return entry->value = sheet->accounts[sheet->count++] = account;
}

static void add_bin(struct sheet *sheet, struct pool *pool, struct account *account, uint64_t bin)
{
    double value = bin_value(bin);
    struct table_entry *entry = table_enter(&sheet->bins, pool, account, &value, sizeof value);
    if (!entry->value) {
        struct bin_total *total = pool_take(pool, sizeof *total);
        *total = (struct bin_total){account->bins, value, 0};
        entry->value = account->bins = total;
        account->bin_count++;
    }
    ((struct bin_total *)entry->value)->count += bin_count(bin);
}

static void add_entry(struct sheet *sheet, struct pool *pool, struct account *account,
                      const struct entry *entry, double warmup)
{
    const struct figures *figures = &entry->figures;
    struct moments moments = figures->moments;
    account->kind = figures->kind;
    account->holders++;
    account->calls += moments.count;
    if (figures->kind == DOHS_LEVEL) {
        moments_hold(&moments, &figures->course, warmup, sheet->end_time);
        moments.count = sheet->end_time > warmup;
    }
    account->total += figures->kind == DOHS_LEVEL ? moments.mean : figures->course.value;
    if (moments.count)
        moments_merge(&account->moments, &moments);
    for (uint32_t i = 0; i < figures->bin_count; i++)
        add_bin(sheet, pool, account, entry->bins[i]);
}

static void copy_series(struct account *account, struct pool *pool, const struct chronicle *chronicle,
                        struct recording recording)
{
    const struct series *kept = chronicle_find(chronicle, account->name, account->kind);
    account->series = (struct series){.kind = account->kind, .recording = kept ? kept->recording : recording};
    if (kept && kept->count) {
        series_extend(&account->series, pool, kept->count);
        memcpy(account->series.cells, kept->cells, kept->count * sizeof *kept->cells);
    }
}

void sheet_add(struct sheet *sheet, struct pool *pool, const struct recorder *recorder,
               const struct model *model, const struct message *message)
{
    const struct entry *entry = (const void *)message->data;
    const char *name = (const char *)(entry->bins + entry->figures.bin_count);
    dohs_statistic_kind kind = entry->figures.kind;
    struct recording recording = model->recording;
    struct account *whole = find_account(sheet, pool, NULL, name);
    if (!whole->holders) {
        whole->kind = kind;
        whole->first_holder = message->sender;
        copy_series(whole, pool, &recorder->chronicle, recording);
    } else if (whole->kind != kind) {
        if (!sheet->clash.account ||
            (sheet->clash.holder == message->sender && strcmp(name, sheet->clash.account->name) < 0))
            sheet->clash = (struct clash){whole, message->sender, kind};
        return;
    }
    add_entry(sheet, pool, whole, entry, recording.warmup);
    struct sample open = course_sample(&entry->figures.course, kind, recording.warmup, sheet->end_time);
    if (recording.interval > 0 && open.start <= open.end)
        series_add(&whole->series, pool, &open);
    for (const struct selected *part = selection_find(&recorder->parts, message->sender); part;
         part = part->outer)
        add_entry(sheet, pool, find_account(sheet, pool, part, name), entry, recording.warmup);
}

bool sheet_check(const struct sheet *sheet, const struct model *model, struct error *error)
{
    const struct clash *clash = &sheet->clash;
    if (!clash->account)
        return true;
    char first[ERROR_TEXT_SIZE / 4], second[ERROR_TEXT_SIZE / 4];
    model_path_of(model, clash->account->first_holder, first, sizeof first);
    model_path_of(model, clash->holder, second, sizeof second);
    return error_set(error, DOHS_FAILED, "the statistic '%s' is of two kinds: %s calls %s, and %s calls %s",
                     clash->account->name, first, tally_call(clash->account->kind), second,
                     tally_call(clash->kind));
}
