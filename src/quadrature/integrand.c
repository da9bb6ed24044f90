#include "quadrature/integrand.h"

#include <math.h>

static void append_point(Context *context, const char *name, int n, const double *point) {
    set_message(context, "%s%s = (%.15g", context->message, name, point[0]);
    for (int a = 1; a < n; a++) {
        set_message(context, "%s, %.15g", context->message, point[a]);
    }
    set_message(context, "%s)", context->message);
}

Status integrand_values(Context *context, const Integrand *integrand, size_t count, const double *x,
                        const double *y, hbem_complex *values) {
    if (integrand->f(integrand->user, count, x, y, values) != 0) {
        return FAIL(context, HBEM_CANCELLED, "the integrand cancelled the integral");
    }
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i].re) || !isfinite(values[i].im)) {
            set_message(context, "the integrand is %s at the node ",
                        isnan(values[i].re) || isnan(values[i].im) ? "NaN" : "infinite");
            append_point(context, "x", integrand->x_n, x + i * (size_t)integrand->x_n);
            if (y) {
                append_point(context, ", y", integrand->y_n, y + i * (size_t)integrand->y_n);
            }
            return FAIL(context, HBEM_INVALID_INPUT,
                        "%s; it must be finite on the screen's convex hull", context->message);
        }
    }
    return HBEM_OK;
}
