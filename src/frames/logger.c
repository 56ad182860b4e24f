/* The logging service. */
#include "frames/host.h"

#include <string.h>

enum { LONGEST_LINE = 4095 };

/* An issue may hold anything, and must still make one line. */
static void log_text(dohs_object *self, int wish, const dohs_issue *issue)
{
    (void)wish;
    char line[LONGEST_LINE];
    size_t length = strnlen(issue->data, issue->size < sizeof line ? issue->size : sizeof line);
    memcpy(line, issue->data, length);
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)line[i] < ' ' || line[i] == '\x7f')
            line[i] = '?';
    dohs_log(dohs_object_ctx(self), "%s: %.*s", issue->title, (int)length, line);
}

static void analyse_all(dohs_object *self, void *state)
{
    (void)state;
    dohs_analyser *const *analyse = dohs_object_config(self);
    for (int wish = 0; wish < (int)self->member->wishes.count; wish++) {
        dohs_issue issue;
        for (size_t i = 0; dohs_issue_at(self, wish, i, &issue); i++)
            (*analyse)(self, wish, &issue);
        dohs_discard(self, wish, 0, SIZE_MAX);
    }
}

dohs_frames *dohs_frames_add_logger(dohs_frames *group, const char *name, uint32_t every,
                                    const char *category, dohs_analyser *analyse)
{
    dohs_analyser *chosen = analyse ? analyse : log_text;
    dohs_object_type type = {.config_size = sizeof chosen, .increment = analyse_all};
    dohs_frames *logger = dohs_frames_add_object(group, &type, &chosen, every, "%s", name ? name : "");
    dohs_frames_add_wish(logger, &(dohs_wish){.category = category, .has_history = true});
    return logger;
}
