#include "cli/input/line.h"

#include "base/spelling.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const char DIRECTIVE[] = "%dohs-input", FORMAT[] = "1";

/* Cuts the first word out, and moves *rest to the next. */
static char *cut_word(char **rest)
{
    char *word = *rest, *end = word;
    while (*end && !text_blank(end))
        end++;
    *rest = text_skip_blanks(end);
    *end = '\0';
    return word;
}

static void trim(char *text)
{
    char *end = text;
    for (char *at = text; *(at = text_skip_blanks(at));)
        end = ++at;
    *end = '\0';
}

static bool check_directive(struct text_reader *reader, const char *word, const char *version)
{
    if (strcmp(word, DIRECTIVE) != 0)
        return text_fail(reader, "this is not an input file: it says '%.80s'", word);
    return strcmp(version, FORMAT) == 0 ||
           text_fail(reader, "this input has version '%.80s', but this version of dohs reads only version %s",
                     version, FORMAT);
}

static bool looks_like_time(const char *word)
{
    return isdigit((unsigned char)*word) || strchr("+-.", *word);
}

static bool read_time(struct text_reader *reader, const char *word, double *time)
{
    if (read_real(word, time) && *time >= 0 && isfinite(*time)) {
        *time = fabs(*time);
        return true;
    }
    return text_fail(reader, "'%.80s' is not a time%s", word,
                     strchr(word, ',') ? ": write a decimal point, and a space or a tab after the number"
                                       : ", which is a number from 0 on");
}

bool input_line_take(struct text_reader *reader, struct input_line *line)
{
    for (char *rest; (rest = text_take_line(reader));) {
        if (strlen(rest) > MAX_INPUT_LINE + (looks_like_time(rest) ? strcspn(rest, " \t") + 1 : 0))
            return text_fail(reader, "the line is longer than the limit of %d bytes", MAX_INPUT_LINE);
        trim(rest);
        char *word = cut_word(&rest);
        if (*word == '%') {
            check_directive(reader, word, rest);
            continue;
        }
        *line = (struct input_line){.time = NAN, .port = word, .number = reader->line};
        if (looks_like_time(word) && !read_time(reader, word, &line->time))
            return false;
        if (looks_like_time(word))
            line->port = cut_word(&rest);
        line->text = rest;
        return *line->port || text_fail(reader, "expected a port after the time, as in '12.5 PORT TEXT'");
    }
    return false;
}

void input_header_write(FILE *out)
{
    (void)fprintf(out, "%s %s\n", DIRECTIVE, FORMAT);
}

void input_line_write(FILE *out, const struct input_line *line)
{
    char time[REAL_TEXT_SIZE];
    (void)fprintf(out, "%s %s%s%s\n", spell_real(line->time, time), line->port, *line->text ? " " : "",
                  line->text);
}

static const char *past(const char *text, const char *start)
{
    return text && strncmp(text, start, strlen(start)) == 0 ? text + strlen(start) : NULL;
}

size_t input_line_heads(const struct input_line *line, const char *written, size_t size)
{
    char time[REAL_TEXT_SIZE];
    if (!size || written[size - 1] != '\n') /* which ends each comparison in time */
        return 0;
    const char *at = past(past(past(written, spell_real(line->time, time)), " "), line->port);
    at = past(past(past(at, *line->text ? " " : ""), line->text), "\n");
    return at ? (size_t)(at - written) : 0;
}

bool input_line_inject(struct text_reader *reader, const struct input_line *line, dohs_sim *sim)
{
    dohs_status status = dohs_sim_inject(sim, line->time, line->port, line->text, strlen(line->text) + 1);
    if (status != DOHS_USAGE)
        return status == DOHS_OK || error_set(reader->error, status, "%s", dohs_sim_error(sim));
    reader->line = line->number;
    return text_fail(reader, "%s", dohs_sim_error(sim));
}
