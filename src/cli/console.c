#include "cli/console.h"

#include "base/spelling.h"
#include "cli/process.h"

#include <errno.h>
#include <stdio_ext.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int destination(const struct console *console)
{
    return console->log.path ? console->log.descriptor : STDOUT_FILENO;
}

static bool deliver(struct console *console, const char *bytes, size_t size)
{
    if (console->log.path && console->log.is_regular)
        return log_file_write(&console->log, bytes, size);
    progress_make_way(&console->progress);
    if (console->backlog.ranks)
        return backlog_write(&console->backlog, destination(console), bytes, size);
    return write_fully(destination(console), bytes, size);
}

static ssize_t write_out(void *user, const char *bytes, size_t size)
{
    struct console *console = user;
    if (!console->failure && !deliver(console, bytes, size))
        console->failure = errno;
    return (ssize_t)size;
}

bool console_open(struct console *console, struct error *error)
{
    console->time = NAN;
    console->out = fopencookie(console, "w", (cookie_io_functions_t){.write = write_out});
    if (!console->out)
        return error_no_memory(error);
    (void)setvbuf(console->out, console->buffer, _IOFBF, sizeof console->buffer);
    __fsetlocking(console->out, FSETLOCKING_BYCALLER);
    return true;
}

void console_close(struct console *console)
{
    if (console->out)
        (void)fclose(console->out);
    log_file_close(&console->log);
    backlog_free(&console->backlog);
}

bool console_flush(struct console *console, struct error *error)
{
    progress_erase(&console->progress);
    if (console->out)
        (void)fflush(console->out);
    if (console->failure && console->log.path)
        return error_set(error, DOHS_FAILED, "cannot write the log '%s': %s", console->log.path,
                         strerror(console->failure));
    return !console->failure ||
           error_set(error, DOHS_FAILED, "cannot write to standard output: %s", strerror(console->failure));
}

void console_allow_backlog(struct console *console, const struct ranks *ranks)
{
    struct stat file;
    if (fstat(destination(console), &file) == 0 && !S_ISREG(file.st_mode))
        console->backlog.ranks = ranks;
}

bool console_sync(struct console *console, struct log_mark *mark, struct error *error)
{
    (void)fflush(console->out);
    if (!console->failure && !log_file_sync(&console->log, mark))
        console->failure = errno;
    return console_flush(console, error);
}

void console_end_log(struct console *console, struct error *error)
{
    struct log_mark mark;
    if (console->log.path && console_sync(console, &mark, error))
        log_file_close(&console->log);
}

void put_on_one_line(FILE *out, const char *text, size_t length)
{
    for (const char *end = text + length; text < end; text++) {
        size_t plain = strcspn(text, "\n\r");
        (void)fwrite(text, 1, plain, out);
        text += plain;
        if (text < end)
            (void)fputs(*text == '\n' ? "\\n" : "\\r", out);
    }
}

static int on_log(void *user, double time, const char *path, const char *text)
{
    struct console *console = user;
    if (time != console->time) {
        console->time = time;
        spell_real(time, console->time_text);
    }
    FILE *out = console->out;
    (void)fputs(console->time_text, out);
    (void)putc_unlocked('\t', out);
    (void)fputs(path, out);
    (void)putc_unlocked('\t', out);
    size_t length = strlen(text);
    put_on_one_line(out, text, length && text[length - 1] == '\n' ? length - 1 : length);
    (void)putc_unlocked('\n', out);
    return console->failure;
}

int console_show_progress(struct console *console, const dohs_progress *now)
{
    (void)fflush(console->out);
    progress_draw(&console->progress, now);
    timeline_record(&console->timeline, now);
    return console->failure;
}

void console_follow(struct console *console, dohs_sim *sim, const dohs_progress *origin, double until)
{
    progress_start(&console->progress, origin, until);
    dohs_sim_on_log(sim, on_log, console);
}
