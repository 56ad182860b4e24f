#include "cli/units.h"

#include <math.h>
#include <stdio.h>

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR, YEAR = 365 * DAY };

char *spell_rate(double rate, char text[UNITS_TEXT_SIZE])
{
    static const char *const prefixes[] = {"", " k", " M", " G"};
    size_t prefix = 0;
    for (; rate >= 999.5 && prefix + 1 < sizeof prefixes / sizeof *prefixes; prefix++)
        rate /= 1000;
    (void)snprintf(text, UNITS_TEXT_SIZE, "%.3g%s", rate, prefixes[prefix]);
    return text;
}

char *spell_duration(double seconds, char text[UNITS_TEXT_SIZE])
{
    int whole = (int)ceil(fmin(seconds, YEAR));
    if (whole < MINUTE)
        (void)snprintf(text, UNITS_TEXT_SIZE, "%d s", whole);
    else if (whole < HOUR)
        (void)snprintf(text, UNITS_TEXT_SIZE, "%d min %02d s", whole / MINUTE, whole % MINUTE);
    else if (whole < DAY)
        (void)snprintf(text, UNITS_TEXT_SIZE, "%d h %02d min", whole / HOUR, whole % HOUR / MINUTE);
    else if (whole < YEAR)
        (void)snprintf(text, UNITS_TEXT_SIZE, "%d d %d h", whole / DAY, whole % DAY / HOUR);
    else
        (void)snprintf(text, UNITS_TEXT_SIZE, "over a year");
    return text;
}

double efficiency_percent(double kept, double rolled_back)
{
    return rolled_back > 0 ? 100 * fmax(kept, 0) / (fmax(kept, 0) + rolled_back) : 100;
}
