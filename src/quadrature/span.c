#include "quadrature/span.h"

#include <string.h>

/* A step out of the span of no more than this many resolutions is rounding in the maps. */
static const double flat_resolutions = 8;

static double dot(int n, const double *x, const double *y) {
    double sum = 0;
    for (int a = 0; a < n; a++) {
        sum += x[a] * y[a];
    }
    return sum;
}

/* Gram-Schmidt, twice over. */
static void remove_span(const Span *span, double *vector) {
    for (int pass = 0; pass < 2 * span->dimension; pass++) {
        const double *axis = span->axes[pass % span->dimension];
        const double along = dot(span->n, axis, vector);
        for (int a = 0; a < span->n; a++) {
            vector[a] -= along * axis[a];
        }
    }
}

/* The longest step out of the span that a map makes, from its origin or the tip of an axis. */
static double longest_escape(const Span *span, const Shape *attractor, double *escape) {
    double longest = 0;
    for (int axis = -1; axis < span->dimension; axis++) {
        double from[MAX_DIMENSION];
        for (int a = 0; a < span->n; a++) {
            from[a] = span->origin[a] + (axis < 0 ? 0 : span->axes[axis][a]);
        }
        for (size_t m = 0; m < attractor->child_count; m++) {
            double step[MAX_DIMENSION];
            similarity_apply(&attractor->maps[m], from, step);
            for (int a = 0; a < span->n; a++) {
                step[a] -= span->origin[a];
            }
            remove_span(span, step);
            if (vector_norm(span->n, step) > longest) {
                longest = vector_norm(span->n, step);
                memcpy(escape, step, (size_t)span->n * sizeof *step);
            }
        }
    }
    return longest;
}

Span attractor_span(const Shape *attractor) {
    Span span = {.n = attractor->n};
    memcpy(span.origin, attractor->barycentre, sizeof span.origin);
    for (; span.dimension < span.n; span.dimension++) {
        double escape[MAX_DIMENSION] = {0};
        const double length = longest_escape(&span, attractor, escape);
        if (span.dimension > 0 && length <= flat_resolutions * attractor->resolution) {
            return span;
        }
        for (int a = 0; a < span.n; a++) {
            span.axes[span.dimension][a] = escape[a] / length;
        }
    }
    /* The user's axes tend to fit the set best. */
    for (int axis = 0; axis < span.n; axis++) {
        for (int a = 0; a < span.n; a++) {
            span.axes[axis][a] = a == axis;
        }
    }
    return span;
}

void span_coordinates(const Span *span, const double *point, double *coordinates) {
    for (int axis = 0; axis < span->dimension; axis++) {
        coordinates[axis] = 0;
        for (int a = 0; a < span->n; a++) {
            coordinates[axis] += span->axes[axis][a] * (point[a] - span->origin[a]);
        }
    }
}

void span_point(const Span *span, const double *coordinates, double *point) {
    for (int a = 0; a < span->n; a++) {
        point[a] = span->origin[a];
        for (int axis = 0; axis < span->dimension; axis++) {
            point[a] += coordinates[axis] * span->axes[axis][a];
        }
    }
}
