#include "cli/times.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef unsigned __int128 wide;

/* digits / 10^places */
struct decimal {
    uint64_t digits;
    int places;
};

/* Exact. The time is mantissa / 2^shift, and the range keeps mantissa * 10^places under 2^120. */
static struct decimal shortest_decimal(double time)
{
    int exponent;
    uint64_t mantissa = (uint64_t)(frexp(time, &exponent) * 0x1p53);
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

char *spell_time(double time, char text[REAL_TEXT_SIZE])
{
    if (!(time >= 1e-3 && time < 1e14)) /* well within where %g writes no exponent */
        return spell_real(time, text);
    struct decimal decimal = shortest_decimal(time);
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
