#include "cli/values.h"

#include "base/spelling.h"
#include "cli/wall_time.h"

#include <ctype.h>
#include <dohs/sim.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool read_time(const char *text, void *field)
{
    double time;
    if (!read_real(text, &time) || time < 0)
        return false;
    *(double *)field = fabs(time); /* -0 would be printed as such */
    return true;
}

static bool read_interval(const char *text, void *field)
{
    return read_time(text, field) && *(double *)field > 0 && isfinite(*(double *)field);
}

static bool read_whole(const char *text, void *field)
{
    int64_t whole;
    if (read_integer(text, &whole)) {
        *(uint64_t *)field = (uint64_t)whole;
        return whole >= 0;
    }
    char *end;
    errno = 0;
    *(uint64_t *)field = strtoull(text, &end, 10);
    return isdigit((unsigned char)*text) && !*end && errno == 0;
}

static bool read_positive(const char *text, void *field)
{
    return read_whole(text, field) && *(uint64_t *)field > 0;
}

/* K, KB and KiB all mean 1024, as they do to a batch system. */
static bool read_size(const char *text, void *field)
{
    static const char units[] = "KMGT";
    char *rest;
    double bytes = strtod(text, &rest);
    rest += strspn(rest, " ");
    const char *unit = *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;
    if (unit) {
        bytes = ldexp(bytes, 10 * (int)(unit - units + 1));
        rest += strcasecmp(rest + 1, "iB") == 0 ? 2 : 1;
    }
    if ((*rest && strcasecmp(rest, "B") != 0) || !(bytes >= 1 && bytes < 0x1p64))
        return false;
    *(uint64_t *)field = (uint64_t)bytes;
    return true;
}

static bool read_threads(const char *text, void *field)
{
    uint64_t threads = DOHS_ALL_CORES;
    if (strcmp(text, "all") != 0 && (!read_positive(text, &threads) || threads > UINT_MAX))
        return false;
    *(unsigned *)field = (unsigned)threads;
    return true;
}

static bool read_wall(const char *text, void *field)
{
    return read_wall_time(text, field);
}

static bool read_name(const char *text, void *field)
{
    *(const char **)field = text;
    return *text != '\0';
}

const struct value_kind VALUE_TIME = {read_time, "a time of 0 or more, such as 100 or 2.5e6"};
const struct value_kind VALUE_INTERVAL = {read_interval, "a finite time above 0"};
const struct value_kind VALUE_SPEED = {read_interval, "a speed above 0, in units of simulated time a second"};
const struct value_kind VALUE_WHOLE = {read_whole, "a whole number from 0 to 18446744073709551615"};
const struct value_kind VALUE_POSITIVE = {read_positive, "a whole number of 1 or more"};
const struct value_kind VALUE_SIZE = {read_size, "a size such as 64M or 2G"};
const struct value_kind VALUE_THREADS = {read_threads, "a number of threads, or all"};
const struct value_kind VALUE_WALL = {
    read_wall, "a wall time such as 30 (minutes), 30:00, 4:30:00, 2-12, 2-12:30:00, 90s or 1h30m"};
const struct value_kind VALUE_NAME = {read_name, "a name"};
