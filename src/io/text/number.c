#include "io/text/number.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Digits after the 768th can only break a tie, for which it is enough to know if any is nonzero. */
enum { KEPT_DIGITS = 768, LARGEST_EXPONENT = 100000000 };

typedef struct {
    char digits[KEPT_DIGITS + 2 + NUMBER_CAPACITY];
    int kept, dropped;
    bool dropped_nonzero;
} Mantissa;

static const char *scan_digits(const char *text, Mantissa *mantissa) {
    for (; is_digit(*text) && mantissa->dropped < LARGEST_EXPONENT; text++) {
        if (mantissa->kept == KEPT_DIGITS) {
            mantissa->dropped++;
            mantissa->dropped_nonzero = mantissa->dropped_nonzero || *text != '0';
        } else if (mantissa->kept > 0 || *text != '0') {
            mantissa->digits[mantissa->kept++] = *text;
        }
    }
    return text;
}

static const char *scan_exponent(const char *text, int *exponent) {
    *exponent = 0;
    if (*text != 'e' && *text != 'E' && *text != 'd' && *text != 'D') {
        return text;
    }
    const char *end = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*end)) {
        return text;
    }
    for (; is_digit(*end); end++) {
        *exponent = *exponent < LARGEST_EXPONENT ? 10 * *exponent + (*end - '0') : *exponent;
    }
    *exponent *= text[1] == '-' ? -1 : 1;
    return end;
}

static double rounded(Mantissa *mantissa, int place) {
    static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (mantissa->kept == 0) {
        return 0;
    }
    if (mantissa->kept <= 15 && abs(place) <= 22) { /* both operands are exact */
        int64_t whole = 0;
        for (int i = 0; i < mantissa->kept; i++) {
            whole = 10 * whole + (mantissa->digits[i] - '0');
        }
        return place < 0 ? (double)whole / tens[-place] : (double)whole * tens[place];
    }
    /* With no decimal mark in it, strtod reads the same in every locale. */
    char *end = stpcpy(mantissa->digits + mantissa->kept, mantissa->dropped_nonzero ? "1e" : "e");
    (void)number_format(place + mantissa->dropped - mantissa->dropped_nonzero, end);
    return strtod(mantissa->digits, NULL);
}

size_t decimal_scan(const char *text, char mark, Decimal *decimal) {
    const char *start = text + (*text == '-' || *text == '+');
    if (!is_digit(*start) && !(*start == mark && is_digit(start[1]))) {
        return 0;
    }
    Mantissa mantissa;
    mantissa.kept = mantissa.dropped = 0;
    mantissa.dropped_nonzero = false;
    const char *whole_end = scan_digits(start, &mantissa);
    const char *fraction = whole_end + (*whole_end == mark);
    const char *fraction_end = scan_digits(fraction, &mantissa);
    int exponent = 0;
    const char *end = scan_exponent(fraction_end, &exponent);

    decimal->digits = mantissa.kept + mantissa.dropped;
    decimal->last_place = exponent - (int)(fraction_end - fraction);
    decimal->is_integer = end == whole_end;
    decimal->value = (*text == '-' ? -1 : 1) * rounded(&mantissa, decimal->last_place);
    return (size_t)(end - text);
}

bool decimal_parse(const char *text, char mark, Decimal *decimal) {
    const size_t length = decimal_scan(text, mark, decimal);
    return length > 0 && text[length] == '\0';
}

bool could_be_grouped(const char *text, char mark) {
    text += *text == '-' || *text == '+';
    const size_t leading = strspn(text, "0123456789");
    if (leading == 0 || leading > 3 || *text == '0' || text[leading] != mark) {
        return false;
    }
    const char *group = text + leading + 1;
    int exponent = 0;
    return strspn(group, "0123456789") == 3 && scan_exponent(group + 3, &exponent) == group + 3;
}
