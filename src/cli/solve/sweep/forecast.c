#include "cli/solve/sweep/forecast.h"

#include <math.h>

/* The time grows like (a + b k)^GROWTH, as measured on dusts and triangles. */
static const double GROWTH = 2;
/* A line is not followed further than this many times the range that it was fitted to. */
static const double REACH = 10;
static const double fewest_for_scatter = 3;

/* Least squares, for y = seconds^(1 / GROWTH). */
typedef struct {
    double count, mean_k, mean_y, kk, ky, yy;
    double least_k, greatest_k, least_y;
} Fit;

static Fit fit_finished(size_t count, const Timing *timings) {
    Fit fit = {.least_k = INFINITY, .least_y = INFINITY};
    for (size_t i = 0; i < count; i++) {
        if (timings[i].seconds > 0) {
            const double k = timings[i].k;
            const double y = pow(timings[i].seconds, 1 / GROWTH);
            const double dk = k - fit.mean_k;
            const double dy = y - fit.mean_y;
            fit.count++;
            fit.mean_k += dk / fit.count;
            fit.mean_y += dy / fit.count;
            fit.kk += dk * (k - fit.mean_k);
            fit.ky += dk * (y - fit.mean_y);
            fit.yy += dy * (y - fit.mean_y);
            fit.least_k = fmin(fit.least_k, k);
            fit.greatest_k = fmax(fit.greatest_k, k);
            fit.least_y = fmin(fit.least_y, y);
        }
    }
    return fit;
}

/* Less the share that the scatter of the times could explain. A greater k is never quicker. */
static double believed_slope(const Fit *fit) {
    if (!(fit->ky > 0)) {
        return 0;
    }
    const double slope = fit->ky / fit->kk;
    const double variance = fit->count < fewest_for_scatter
                                ? 0
                                : (fit->yy - slope * fit->ky) / (fit->count - 2) / fit->kk;
    return fmax(0, slope - variance / slope);
}

double forecast_seconds(size_t count, const Timing *timings, size_t warm_up) {
    const size_t skipped = warm_up < count ? warm_up : count;
    Fit fit = fit_finished(count - skipped, timings + skipped);
    if (fit.count < fewest_for_scatter) {
        fit = fit_finished(count, timings);
    }
    const double slope = believed_slope(&fit);
    const double reach = REACH * (fit.greatest_k - fit.least_k);
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        const double k = timings[i].k;
        if (timings[i].seconds > 0) {
            sum += timings[i].seconds;
        } else if (fit.count > 0 && fabs(k - fit.mean_k) <= reach) {
            /* Below the finished wavenumbers, the times level off. */
            sum += pow(fmax(fit.mean_y + slope * (k - fit.mean_k), fit.least_y / 4), GROWTH);
        } else {
            return NAN;
        }
    }
    return sum;
}
