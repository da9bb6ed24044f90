#include "field/grid/kaiser.h"

#include <float.h>
#include <math.h>

double kaiser_transform(double beta, double frequency) {
    const double root = sqrt(fmax(beta * beta - frequency * frequency, 0));
    return root > 0 ? 2 * sinh(root) / root : 2;
}

/* By the window's Fourier series, which all but ends at beta. */
double kaiser_step(double beta, double t) {
    if (fabs(t) >= 1) {
        return copysign(1, t);
    }
    double sum = 0;
    for (int m = 1; M_PI * m < beta; m++) {
        sum += kaiser_transform(beta, M_PI * m) * sin(M_PI * m * t) / (M_PI * m);
    }
    return t + 2 * sum / kaiser_transform(beta, 0);
}

Window window_create(int width, double cut_off) {
    Window window = {width, cut_off * width / 2, 1, {1}};
    for (double sum = 1; window.term_count < MOST_SERIES_TERMS; window.term_count++) {
        const int j = window.term_count;
        window.series[j] = window.series[j - 1] * pow(window.beta / (2 * j), 2);
        if (window.series[j] < DBL_EPSILON * sum) {
            break;
        }
        sum += window.series[j];
    }
    return window;
}

double window_transform(const Window *window, double frequency) {
    const double half = window->width / 2.0;
    return half * kaiser_transform(window->beta, frequency * half);
}

void window_weights(const Window *window, double offset, double *weights) {
    double arguments[MOST_WINDOW_WIDTH];
    double sums[MOST_WINDOW_WIDTH] = {0};
    const int width = window->width;
    for (int i = 0; i < width; i++) {
        const double t = 2 * (i - offset) / width;
        arguments[i] = 1 - t * t;
    }
    for (int j = window->term_count; j-- > 0;) {
#pragma omp simd
        for (int i = 0; i < width; i++) {
            sums[i] = sums[i] * arguments[i] + window->series[j];
        }
    }
    for (int i = 0; i < width; i++) {
        weights[i] = sums[i];
    }
}
