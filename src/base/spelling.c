#include "base/spelling.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A host program may have chosen a decimal comma. */
static locale_t enter_c_locale(void)
{
    locale_t c = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return c ? uselocale(c) : c;
}

static void leave_c_locale(locale_t previous)
{
    if (previous)
        freelocale(uselocale(previous));
}

static char *spell_by_trial(double value, char text[REAL_TEXT_SIZE])
{
    locale_t previous = enter_c_locale();
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, REAL_TEXT_SIZE, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    leave_c_locale(previous);
    return text;
}

typedef unsigned __int128 wide;

/* digits / 10^places */
struct decimal {
    uint64_t digits;
    int places;
};

/* Exact. The value is mantissa / 2^shift, and the range keeps mantissa * 10^places under 2^120. */
static struct decimal shortest_decimal(double value)
{
    int exponent;
    uint64_t mantissa = (uint64_t)(frexp(value, &exponent) * 0x1p53);
    int shift = DBL_MANT_DIG - exponent;
    const wide one = (wide)1 << shift;
    const wide fifteen_digits = one * UINT64_C(100000000000000);
    wide scale = 1;
    struct decimal decimal = {0};
    for (; mantissa * scale < fifteen_digits; scale *= 10)
        decimal.places++;
    for (int digits = 15;; digits++, decimal.places++, scale *= 10) {
        wide scaled = mantissa * scale;
        wide rest = scaled & (one - 1);
        decimal.digits = (uint64_t)(scaled >> shift);
        bool up = 2 * rest > one || (2 * rest == one && decimal.digits % 2);
        decimal.digits += up;
        /* It reads back if no other double is nearer. They lie scale apart, or half that below a power of 2.
         */
        wide miss = up ? one - rest : rest;
        if (digits == 17 || miss * (!up && mantissa == UINT64_C(1) << 52 ? 4 : 2) < scale)
            return decimal;
    }
}

/* Every log line has a time, so the usual range goes without three rounds of printf and strtod. */
char *spell_real(double value, char text[REAL_TEXT_SIZE])
{
    if (!(value >= 1e-3 && value < 1e14)) /* well within where %g writes no exponent */
        return spell_by_trial(value, text);
    struct decimal decimal = shortest_decimal(value);
    for (; decimal.places > 0 && decimal.digits % 10 == 0; decimal.places--)
        decimal.digits /= 10;
    char *start = text + REAL_TEXT_SIZE;
    *--start = '\0';
    for (; decimal.digits || decimal.places >= 0; decimal.digits /= 10) {
        *--start = (char)('0' + decimal.digits % 10);
        if (--decimal.places == 0)
            *--start = '.';
    }
    return memmove(text, start, (size_t)(text + REAL_TEXT_SIZE - start));
}

bool read_real(const char *text, double *value)
{
    char *end;
    locale_t previous = enter_c_locale();
    errno = 0;
    *value = strtod(text, &end);
    bool overflowed = errno == ERANGE && isinf(*value);
    leave_c_locale(previous);
    return end != text && !*end && !overflowed && !isnan(*value);
}

bool read_integer(const char *text, int64_t *value)
{
    char *end;
    errno = 0;
    *value = strtoll(text, &end, 10);
    if (end != text && !*end)
        return errno == 0;
    double real;
    if (!read_real(text, &real) || fabs(real) > 0x1p53 || real != floor(real))
        return false;
    *value = (int64_t)real;
    return true;
}

char *mask_controls(char *text)
{
    for (char *at = text; *at; at++)
        if ((unsigned char)*at < ' ' || *at == '\177')
            *at = '?';
    return text;
}

enum { LONGEST_COMPARED = 63 };

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Levenshtein's distance, ignoring case. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t row[LONGEST_COMPARED + 1];
    size_t length = strnlen(b, LONGEST_COMPARED);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (tolower((unsigned char)*a) != tolower((unsigned char)b[j - 1]));
            diagonal = row[j];
            row[j] = least(replaced, least(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

void suggestion_offer(struct suggestion *suggestion, const char *name)
{
    size_t distance = edit_distance(suggestion->typed, name);
    size_t typed = strlen(suggestion->typed);
    bool likely = distance <= 2 + typed / 5 || (typed > 1 && strncmp(name, suggestion->typed, typed) == 0);
    if (likely && (!suggestion->name || distance < suggestion->distance)) {
        suggestion->name = name;
        suggestion->distance = distance;
    }
}
