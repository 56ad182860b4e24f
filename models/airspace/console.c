/* The console turns the operator's lines into orders: "aircraft2 heading 90", "site0 off". It logs each line
 * with what became of it, and no line can fail the run. */
#include "airspace.h"

#include <stdlib.h>
#include <string.h>

enum { ORDERS, LOG }; /* titles */
enum { COMMANDS };    /* wishes */
enum { CONSOLE_EVERY = 10, LONGEST_COMMAND = 100, MOST_WORDS = 3 };

typedef struct {
    const char *word, *addressee; /* how the names of those who take it begin */
    double least, most;           /* both 0 if it takes no number */
} Phrase;

static const Phrase phrases[] = {
    [HEADING] = {"heading", "aircraft", 0, 360},
    [ALTITUDE] = {"altitude", "aircraft", LEAST_ALTITUDE, MOST_ALTITUDE},
    [SPEED] = {"speed", "aircraft", LEAST_SPEED, MOST_SPEED},
    [RESUME] = {"resume", "aircraft", 0, 0},
    [RADAR_ON] = {"on", "site", 0, 0},
    [RADAR_OFF] = {"off", "site", 0, 0},
};

/* Cuts the line up. Returns the number of words, or one more than there is room for. */
static size_t split(char *line, const char *words[MOST_WORDS + 1])
{
    static const char blanks[] = " \t\r\n";
    size_t count = 0;
    for (line += strspn(line, blanks); *line && count <= MOST_WORDS; line += strspn(line, blanks)) {
        words[count++] = line;
        line += strcspn(line, blanks);
        if (*line)
            *line++ = '\0';
    }
    return count;
}

/* A site's orders go to its radar, whose name goes on after a point. */
static bool find_addressee(dohs_object *self, const char *name, size_t *position)
{
    dohs_subscriber subscriber;
    for (*position = 0; dohs_subscriber_at(self, ORDERS, *position, &subscriber); ++*position)
        if (strcspn(subscriber.name, ".") == strlen(name) &&
            strncmp(subscriber.name, name, strlen(name)) == 0)
            return true;
    return false;
}

static const Phrase *find_phrase(const char *name, const char *word)
{
    for (const Phrase *phrase = phrases; phrase < phrases + sizeof phrases / sizeof *phrases; phrase++)
        if (strcmp(word, phrase->word) == 0 &&
            strncmp(name, phrase->addressee, strlen(phrase->addressee)) == 0)
            return phrase;
    return NULL;
}

static bool read_value(const Phrase *phrase, const char *word, double *value)
{
    char *end;
    *value = strtod(word, &end);
    return end > word && !*end && *value >= phrase->least && *value <= phrase->most;
}

static void carry_out(dohs_object *self, const char *command, size_t length)
{
    char line[LONGEST_COMMAND + 1] = "";
    const char *words[MOST_WORDS + 1] = {"", "", "", ""};
    size_t count = split(memcpy(line, command, length), words), addressee;
    const Phrase *phrase = find_phrase(words[0], words[1]);
    Order order = {phrase ? phrase - phrases : 0, 0};
    int shown = (int)length;
    if (!find_addressee(self, words[0], &addressee)) {
        dohs_publish_text(self, LOG,
                          "refused '%.*s': it must begin with an aircraft or a site, such as site0", shown,
                          command);
    } else if (!phrase) {
        dohs_publish_text(
            self, LOG,
            "refused '%.*s': an aircraft takes heading, altitude, speed or resume, and a site on "
            "or off",
            shown, command);
    } else if (phrase->most > 0 && (count != 3 || !read_value(phrase, words[2], &order.value))) {
        dohs_publish_text(self, LOG, "refused '%.*s': %s takes one number, from %g to %g", shown, command,
                          phrase->word, phrase->least, phrase->most);
    } else if (phrase->most == 0 && count != 2) {
        dohs_publish_text(self, LOG, "refused '%.*s': nothing may follow %s", shown, command, phrase->word);
    } else {
        dohs_publish_to(self, ORDERS, addressee, 0, &order, sizeof order);
        dohs_publish_text(self, LOG, "ordered '%.*s'", shown, command);
    }
}

static void read_commands(dohs_object *self, void *state)
{
    (void)state;
    dohs_issue issue;
    for (; dohs_issue_at(self, COMMANDS, 0, &issue); dohs_discard(self, COMMANDS, 0, 1)) {
        const char *end = memchr(issue.data, '\0', issue.size);
        size_t length = end ? (size_t)(end - (const char *)issue.data) : issue.size;
        if (length > LONGEST_COMMAND)
            dohs_publish_text(self, LOG, "refused a command of more than %d bytes", LONGEST_COMMAND);
        else
            carry_out(self, issue.data, length);
    }
}

void add_console(dohs_frames *set)
{
    dohs_frames *console = dohs_frames_add_object(set, &(dohs_object_type){.increment = read_commands}, NULL,
                                                  CONSOLE_EVERY, "console");
    dohs_frames_add_title(console, &(dohs_title){.category = "order", .is_differentiated = true});
    dohs_frames_add_title(console, &(dohs_title){.category = "log"});
    dohs_frames_add_wish(console, &(dohs_wish){.category = "command", .has_history = true});
}
