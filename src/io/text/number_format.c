/* The shortest decimal inside a double's rounding interval, found in exact integer arithmetic. */
#include "io/text/number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

__extension__ typedef unsigned __int128 Wide;

/* 5^27 and 2^63 are the largest powers that fit a limb, and 2^56 5^341 fits 14 limbs. */
enum { MAX_FIVES = 27, MAX_TWOS = 63, MAX_LIMBS = 16 };

typedef struct {
    int count;
    uint64_t limbs[MAX_LIMBS]; /* least significant first */
    bool is_exact;             /* no division has left a remainder */
} Natural;

static int lesser(int a, int b) {
    return a < b ? a : b;
}

static uint64_t power_of_five(int exponent) {
    uint64_t power = 1;
    for (uint64_t square = 5; exponent > 0; exponent /= 2, square *= square) {
        power *= exponent % 2 ? square : 1;
    }
    return power;
}

static void multiply(Natural *x, uint64_t factor) {
    Wide carry = 0;
    for (int i = 0; i < x->count; i++) {
        carry += (Wide)x->limbs[i] * factor;
        x->limbs[i] = (uint64_t)carry;
        carry >>= 64;
    }
    if (carry) {
        x->limbs[x->count++] = (uint64_t)carry;
    }
}

static void divide(Natural *x, uint64_t divisor) {
    Wide remainder = 0;
    for (int i = x->count - 1; i >= 0; i--) {
        remainder = remainder << 64 | x->limbs[i];
        x->limbs[i] = (uint64_t)(remainder / divisor);
        remainder %= divisor;
    }
    x->is_exact = x->is_exact && remainder == 0;
}

static void shift_right(Natural *x, int bits) {
    Wide remainder = 0;
    for (int i = x->count - 1; i >= 0; i--) {
        remainder = remainder << 64 | x->limbs[i];
        x->limbs[i] = (uint64_t)(remainder >> bits);
        remainder &= ((Wide)1 << bits) - 1;
    }
    x->is_exact = x->is_exact && remainder == 0;
}

/* floor(m 2^twos 5^fives), which must be below 2^64. */
static uint64_t scaled(uint64_t m, int twos, int fives, bool *is_exact) {
    Natural x = {.count = 1, .limbs = {m}, .is_exact = true};
    for (int left = fives; left > 0; left -= MAX_FIVES) {
        multiply(&x, power_of_five(lesser(left, MAX_FIVES)));
    }
    for (int left = twos; left > 0; left -= MAX_TWOS) {
        multiply(&x, UINT64_C(1) << lesser(left, MAX_TWOS));
    }
    for (int left = -fives; left > 0; left -= MAX_FIVES) {
        divide(&x, power_of_five(lesser(left, MAX_FIVES)));
    }
    for (int left = -twos; left > 0; left -= MAX_TWOS) {
        shift_right(&x, lesser(left, MAX_TWOS));
    }
    *is_exact = x.is_exact;
    return x.limbs[0];
}

/* A positive value reads back from digits 10^place. */
static uint64_t shortest_digits(double value, int *place) {
    const int least_exponent = DBL_MIN_EXP - DBL_MANT_DIG;
    const int magnitude = ilogb(value);
    const int exponent = -lesser(DBL_MANT_DIG - 1 - magnitude, -least_exponent);
    const uint64_t m = (uint64_t)ldexp(value, -exponent);
    const bool is_closer_below = m == UINT64_C(1) << 52 && exponent > least_exponent;
    const bool owns_ends = m % 2 == 0; /* reading rounds ties to even */

    /* value 10^tens lies in [1e17, 2e18). */
    const int tens = 17 - (int)floor(magnitude * (M_LN2 / M_LN10));
    const int twos = exponent - 2 + tens;
    bool is_exact = false;
    uint64_t low = scaled(4 * m - (is_closer_below ? 1 : 2), twos, tens, &is_exact);
    low += !(is_exact && owns_ends);
    uint64_t high = scaled(4 * m + 2, twos, tens, &is_exact);
    high -= is_exact && !owns_ends;
    const uint64_t middle = scaled(4 * m, twos, tens, &is_exact);

    uint64_t unit = 1;
    for (*place = -tens; (low + 9) / 10 <= high / 10; ++*place) {
        low = (low + 9) / 10;
        high /= 10;
        unit *= 10;
    }
    uint64_t digits = middle / unit;
    const uint64_t twice_rest = 2 * (middle % unit);
    digits += twice_rest > unit || (twice_rest == unit && (!is_exact || digits % 2));
    return digits < low ? low : (digits > high ? high : digits);
}

/* Writes at least `width` digits, with a point before the last `decimals` of them. */
static char *write_digits(char *text, uint64_t digits, int width, int decimals) {
    char reversed[NUMBER_CAPACITY];
    int count = 0;
    for (; digits || count < width; digits /= 10) {
        reversed[count++] = (char)('0' + digits % 10);
    }
    while (count > 0) {
        if (count == decimals) {
            *text++ = '.';
        }
        *text++ = reversed[--count];
    }
    return text;
}

static char *write_positive(char *text, double value) {
    int place = 0;
    uint64_t digits = shortest_digits(value, &place);
    int decimals = 0;
    for (uint64_t bound = 10; bound <= digits; bound *= 10) {
        decimals++;
    }
    const int exponent = place + decimals;
    if (exponent < -4 || exponent >= 16) {
        text = write_digits(text, digits, 1, decimals);
        *text++ = 'e';
        *text++ = exponent < 0 ? '-' : '+';
        return write_digits(text, (uint64_t)(exponent < 0 ? -exponent : exponent), 2, 0);
    }
    for (; place > 0; place--) {
        digits *= 10;
    }
    return write_digits(text, digits, 1 - place, -place);
}

size_t number_format(double value, char text[NUMBER_CAPACITY]) {
    char *end = text;
    if (signbit(value) && !isnan(value)) {
        *end++ = '-';
    }
    if (!isfinite(value)) {
        end = stpcpy(end, isnan(value) ? "nan" : "inf");
    } else if (value == 0) {
        *end++ = '0';
    } else {
        end = write_positive(end, fabs(value));
    }
    *end = '\0';
    return (size_t)(end - text);
}
