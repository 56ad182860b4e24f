#include "cli/progress.h"

#include "cli/units.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

static const double REDRAW_SECONDS = 0.2;
enum { LINE_SIZE = 160, USUAL_COLUMNS = 80 };

void progress_start(struct progress *progress, const dohs_progress *origin, double until)
{
    const char *terminal = getenv("TERM");
    struct stat out;
    *progress = (struct progress){
        .enabled = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0),
        .stdout_is_piped =
            fstat(STDOUT_FILENO, &out) == 0 && (S_ISFIFO(out.st_mode) || S_ISSOCK(out.st_mode)),
        .origin = *origin,
        .until = until,
        .drawn = *origin,
    };
}

static bool in_background(void)
{
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

/* A line that wrapped could not be erased. */
static int usable_columns(void)
{
    struct winsize size;
    return (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS) - 1;
}

static void compose(char line[LINE_SIZE], const struct progress *progress, const dohs_progress *now)
{
    const dohs_progress *then = &progress->drawn;
    double kept = (double)now->executed - (double)now->rolled_back;
    double kept_then = (double)then->executed - (double)then->rolled_back;
    char figure[UNITS_TEXT_SIZE];
    int used =
        snprintf(line, LINE_SIZE, "GVT %.6g, %s transitions/s, efficiency %.0f%%", now->time,
                 spell_rate(fmax(kept - kept_then, 0) / (now->wall_seconds - then->wall_seconds), figure),
                 efficiency_percent(kept - (double)progress->origin.executed, (double)now->rolled_back));
    if (isinf(progress->until) || now->time <= progress->origin.time || now->time > progress->until)
        return;
    double left = now->wall_seconds * (progress->until - now->time) / (now->time - progress->origin.time);
    (void)snprintf(line + used, (size_t)(LINE_SIZE - used), ", %.0f%% done, %s left",
                   floor(now->time / progress->until * 100), spell_duration(left, figure));
}

bool progress_is_due(const struct progress *progress, double wall_seconds)
{
    return progress->enabled && wall_seconds - progress->drawn.wall_seconds >= REDRAW_SECONDS &&
           !in_background();
}

void progress_show(struct progress *progress, const char *line, double wall_seconds)
{
    (void)fprintf(stderr, "\r%.*s\033[K", usable_columns(), line);
    progress->visible = true;
    progress->drawn.wall_seconds = wall_seconds;
}

void progress_draw(struct progress *progress, const dohs_progress *now)
{
    if (!progress_is_due(progress, now->wall_seconds))
        return;
    char line[LINE_SIZE];
    compose(line, progress, now);
    progress_show(progress, line, now->wall_seconds);
    progress->drawn = *now;
}

void progress_erase(struct progress *progress)
{
    if (progress->visible)
        (void)fputs("\r\033[K", stderr);
    progress->visible = false;
}

void progress_make_way(struct progress *progress)
{
    progress_erase(progress);
    /* The reader, such as tee or grep, may write to this terminal at moments that cannot be known. */
    if (progress->stdout_is_piped)
        progress->enabled = false;
}
