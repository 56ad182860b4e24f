#include "cli/wall_time.h"

#include <ctype.h>
#include <math.h>
#include <stddef.h>
#include <strings.h>

enum { DAYS, HOURS, MINUTES, SECONDS, UNITS };

static const double SECONDS_IN[UNITS] = {86400, 3600, 60, 1};
static const double LONGEST_SECONDS = 100 * 365.25 * 86400;

/* Unlike strtod, takes no sign, space, exponent or hexadecimal. NULL if there is no digit. */
static const char *take_number(const char *text, bool allows_fraction, double *value)
{
    const char *start = text;
    double scale = 1;
    for (*value = 0; isdigit((unsigned char)*text); text++)
        *value = 10 * *value + (*text - '0');
    if (allows_fraction && *text == '.' && isdigit((unsigned char)text[1]))
        for (text++; isdigit((unsigned char)*text); text++) {
            scale /= 10;
            *value += scale * (*text - '0');
        }
    return text > start ? text : NULL;
}

static bool read_slurm_form(const char *text, double *seconds)
{
    double fields[UNITS];
    size_t count = 0;
    bool has_days = false;
    do {
        if (count == UNITS || !(text = take_number(text, false, &fields[count++])))
            return false;
        has_days |= count == 1 && *text == '-';
    } while ((*text == ':' || (count == 1 && has_days)) && text++);
    if (*text || (count == UNITS && !has_days))
        return false;
    size_t first = has_days ? DAYS : count == 3 ? HOURS : MINUTES;
    *seconds = 0;
    for (size_t i = 0; i < count; i++)
        *seconds += fields[i] * SECONDS_IN[first + i];
    return true;
}

static bool read_with_units(const char *text, double *seconds)
{
    *seconds = 0;
    for (size_t unit = DAYS; unit < UNITS; unit++) {
        double value;
        const char *letter = take_number(text, true, &value);
        if (!letter)
            return false;
        if (tolower((unsigned char)*letter) != "dhms"[unit])
            continue;
        *seconds += value * SECONDS_IN[unit];
        text = letter + 1;
        if (!*text)
            return true;
    }
    return false;
}

bool read_wall_time(const char *text, uint64_t *nanoseconds)
{
    double seconds = 0;
    bool is_none = strcasecmp(text, "UNLIMITED") == 0 || strcasecmp(text, "INFINITE") == 0;
    if (!(is_none || read_slurm_form(text, &seconds) || read_with_units(text, &seconds)) ||
        seconds > LONGEST_SECONDS)
        return false;
    *nanoseconds = seconds > 0 ? (uint64_t)fmax(1, round(seconds * 1e9)) : 0;
    return true;
}
