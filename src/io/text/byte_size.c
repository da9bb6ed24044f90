#include "io/text/byte_size.h"

#include "io/text/number.h"
#include "io/text/suggest.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* NaN for what is no unit. */
static double unit_bytes(const char *unit) {
    static const char PREFIXES[] = "kmgt";
    if (!*unit || same_name(unit, "B")) {
        return 1;
    }
    const char *prefix = strchr(PREFIXES, tolower((unsigned char)*unit));
    if (!prefix) {
        return NAN;
    }
    const double power = (double)(prefix - PREFIXES + 1);
    if (same_name(unit + 1, "B")) {
        return pow(1000, power);
    }
    return !unit[1] || same_name(unit + 1, "iB") ? pow(1024, power) : NAN;
}

Status parse_byte_size(Context *context, const char *text, double *bytes) {
    Decimal number = {0};
    const char *unit = text + decimal_scan(text, '.', &number);
    const double size = number.value * unit_bytes(unit + strspn(unit, " "));
    if (!isfinite(size) || size < 1) {
        return FAIL(context, HBEM_INVALID_INPUT, "give a positive size, such as 500MB or 8GB");
    }
    *bytes = size;
    return HBEM_OK;
}
