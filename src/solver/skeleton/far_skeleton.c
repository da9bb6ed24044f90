#include "solver/skeleton/far_skeleton.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/decompose.h"
#include "core/interpolative.h"
#include "solver/skeleton/proxy_surface.h"
#include "solver/skeleton/tuning.h"

/* The charge, the dipole and the wave of order 0, whose errors in many small pieces would add up
 * undiminished; and x |x|^2, by which a long wave of order 1 first differs from the dipole. */
enum { MOMENT_ROWS = 2 * (1 + MAX_AMBIENT) };

Viewpoint viewpoint_of(const Shape *shape, int ambient, double wavenumber, double reach,
                       double tolerance) {
    const bool is_static =
        isfinite(reach) &&
        (wavenumber * wavenumber < static_compression * tolerance ||
         (shape->n < ambient && wavenumber * reach * shape->radius < flat_static_phase));
    return (Viewpoint){shape, ambient, is_static ? 0 : wavenumber, reach, tolerance};
}

bool same_view(const Viewpoint *a, const Viewpoint *b) {
    return a->shape == b->shape && a->wavenumber == b->wavenumber && a->reach == b->reach &&
           a->tolerance == b->tolerance;
}

static size_t count_proxies(const Viewpoint *view) {
    /* Expansions on a flat piece converge as on Bernstein's ellipse, not as on a circle. */
    const double reach = view->reach;
    const double decay = view->shape->n < view->ambient ? reach + sqrt(reach * reach - 1) : reach;
    const double degree =
        proxy_degree(view->wavenumber * view->shape->radius, -log10(view->tolerance), decay);
    return proxy_count(view->shape->n, view->ambient, degree);
}

/* Real and imaginary parts, or the real part alone. */
static size_t row_parts(const Viewpoint *view) {
    return view->wavenumber * view->reach * view->shape->radius > real_rows_phase ? 2 : 1;
}

size_t viewpoint_rows(const Viewpoint *view) {
    return MOMENT_ROWS + count_proxies(view) * row_parts(view);
}

size_t viewpoint_candidates(const Viewpoint *view) {
    return (size_t)((view->ambient == 2 ? plane_candidates : space_candidates) *
                    (double)(count_proxies(view) + MOMENT_ROWS));
}

/* As much as leaves the pivoting clear of rounding. */
static double moment_weight(const Viewpoint *view) {
    return fmax(1, moment_row_clearance * view->tolerance / DBL_EPSILON);
}

/* The regular wave of order 0, or for k = 0 the term by which it first differs from 1. */
static double lowest_wave(const Viewpoint *view, double radius) {
    const double phase = view->wavenumber * radius;
    if (view->wavenumber == 0) {
        return radius * radius;
    }
    return view->ambient == 2 || phase == 0 ? j0(phase) : sin(phase) / phase;
}

/* A flat piece needs only the first two, since harmonic fields already span the others there. */
static void see_moments(const Viewpoint *view, const Cloud *points, const Matrix *rows) {
    const double weight = moment_weight(view);
    const bool is_flat = view->shape->n < view->ambient;
    for (size_t j = 0; j < points->count; j++) {
        double *column = real_entry(rows, 0, j);
        double point[MAX_AMBIENT] = {0};
        cloud_get(points, j, point);
        const double radius = vector_norm(MAX_AMBIENT, point);
        column[0] = weight;
        column[1 + MAX_AMBIENT] = is_flat ? 0 : weight * lowest_wave(view, radius);
        for (int a = 0; a < MAX_AMBIENT; a++) {
            column[1 + a] = weight * point[a];
            column[2 + MAX_AMBIENT + a] = is_flat ? 0 : radius * radius * point[a];
        }
    }
}

Status viewpoint_see(Context *context, const Viewpoint *view, const Cloud *points,
                     const Matrix *rows) {
    double complex *values = allocate(context, points->count, sizeof *values);
    if (!values) {
        return HBEM_OUT_OF_MEMORY;
    }
    const Kernel kernel = kernel_green(view->ambient, view->wavenumber);
    const size_t count = count_proxies(view);
    const size_t parts = row_parts(view);
    const bool is_plane = isinf(view->reach);
    /* A plane wave's wavevector lies on a sphere too. */
    const double radius = is_plane ? view->wavenumber : view->reach * view->shape->radius;
    const double weight = (is_plane ? 1 : proxy_weight(view->ambient, view->wavenumber, radius)) /
                          sqrt((double)count);
    for (size_t i = 0; i < count; i++) {
        const Location proxy = proxy_location(points->n, view->ambient, radius, i, count);
        if (is_plane) {
            kernel_phases(&kernel, proxy.position, points, values);
        } else {
            kernel_row(&kernel, proxy.position, proxy.height, points, values);
        }
        for (size_t j = 0; j < points->count; j++) {
            for (size_t part = 0; part < parts; part++) {
                *real_entry(rows, MOMENT_ROWS + i * parts + part, j) =
                    weight * ((const double *)&values[j])[part];
            }
        }
    }
    see_moments(view, points, rows);
    free(values);
    return HBEM_OK;
}

static void conserve_charge(const Matrix *charges, size_t column, double total) {
    double *own = real_entry(charges, 0, column);
    for (size_t i = 0; i < charges->rows; i++) {
        total -= own[i];
    }
    own[0] += total;
}

/* A long wave in the plane adds a large constant to every value, and that is rounded too. */
static double column_rounding(const Viewpoint *view, const Matrix *rows) {
    const double norm =
        vector_norm((int)(rows->rows - MOMENT_ROWS), real_entry(rows, MOMENT_ROWS, 0));
    return DBL_EPSILON * (kernel_rounding + 2 * view->wavenumber) * fmax(1, norm);
}

static Status choose_points(Context *context, const Cloud *candidates, Matrix *rows,
                            Interpolation *chosen, FarSkeleton *skeleton) {
    const Viewpoint *view = &skeleton->view;
    TRY(matrix_create(context, REAL, viewpoint_rows(view), candidates->count, rows));
    TRY(viewpoint_see(context, view, candidates, rows));
    const double noise = column_rounding(view, rows);
    TRY(interpolation_create(context, rows, fmax(view->tolerance, noise), chosen));
    TRY(cloud_create(context, &skeleton->pool, candidates->n, chosen->rank, &skeleton->points));
    for (size_t i = 0; i < chosen->rank; i++) {
        double point[MAX_AMBIENT] = {0};
        cloud_get(candidates, chosen->order[i], point);
        cloud_set(&skeleton->points, i, point);
    }
    if (skeleton->source) {
        TRY(interpolation_matrix(context, chosen, REAL, &skeleton->reduction));
        for (size_t j = 0; j < candidates->count; j++) {
            conserve_charge(&skeleton->reduction, j, 1);
        }
        return HBEM_OK;
    }
    TRY(matrix_create(context, REAL, rows->rows, chosen->rank, &skeleton->q));
    TRY(viewpoint_see(context, view, &skeleton->points, &skeleton->q));
    return thin_qr(context, &skeleton->q, &skeleton->r);
}

bool far_skeleton_is_static(const FarSkeleton *skeleton) {
    return skeleton->view.wavenumber == 0 &&
           (!skeleton->source || far_skeleton_is_static(skeleton->source));
}

static double candidate_count(const FarSkeleton *skeleton) {
    return (double)(skeleton->source ? skeleton->source->points.count
                                     : viewpoint_candidates(&skeleton->view));
}

/* The rows, and the interpolation from a rank r, which has r (candidates - r) entries. */
double far_skeleton_scratch_bytes(const FarSkeleton *skeleton) {
    const double rows = (double)viewpoint_rows(&skeleton->view);
    const double candidates = candidate_count(skeleton);
    const double rank = fmin(rows, candidates / 2);
    return sizeof(double) * (rows * candidates + rank * (candidates - rank));
}

double far_skeleton_most_bytes(const FarSkeleton *skeleton) {
    const double rows = (double)viewpoint_rows(&skeleton->view);
    const double candidates = candidate_count(skeleton);
    return sizeof(double) * fmin(rows, candidates) * (skeleton->source ? candidates : 2 * rows);
}

double far_skeleton_bytes(const FarSkeleton *skeleton) {
    const size_t rows = skeleton->q.rows + skeleton->r.rows + skeleton->reduction.columns;
    return (double)(sizeof(double) * skeleton->points.count * rows);
}

Status far_skeleton_build(Context *context, const Cloud *candidates, FarSkeleton *skeleton) {
    const Cloud among = skeleton->source
                            ? skeleton->source->points
                            : cloud_range(candidates, 0, viewpoint_candidates(&skeleton->view));
    Matrix rows = {0};
    Interpolation chosen = {0};
    const Status status = choose_points(context, &among, &rows, &chosen, skeleton);
    matrix_free(&rows);
    interpolation_free(&chosen);
    return status;
}

void far_skeleton_free(FarSkeleton *skeleton) {
    if (skeleton->is_borrowed) {
        return;
    }
    matrix_free(&skeleton->q);
    matrix_free(&skeleton->r);
    matrix_free(&skeleton->reduction);
    pool_free(&skeleton->pool);
}

void far_skeleton_fit(const FarSkeleton *skeleton, const Matrix *seen, const Matrix *charges) {
    matrix_multiply(1, &skeleton->q, TRANSPOSED, seen, AS_IS, 0, charges);
    triangle_solve(&skeleton->r, UPPER, AS_IS, FROM_LEFT, charges);
    for (size_t j = 0; j < charges->columns; j++) {
        conserve_charge(charges, j, *real_entry(seen, 0, j) / moment_weight(&skeleton->view));
    }
}
