#include "solver/skeleton/compress.h"

#include <float.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "core/random.h"
#include "field/charge_tree.h"
#include "solver/skeleton/tuning.h"

/* A sketch is trusted if it is this many times taller than the rank. Where the kernel is smooth the
 * rank hardly grows, and the first try is less tall. */
enum { TRUSTED_SKETCH = 3, SMOOTH_SKETCH = 2 };
/* So many rows for each candidate serve even at full rank. */
static const double tallest_sketch = 1.5;

/* Candidates go in strips whose sketch stays in the cache. Each row lands in BANDS of its rows. */
enum { STRIP = 64, BANDS = 4, MOMENT_ROWS = 2 + MAX_AMBIENT };

/* What a proxy adds to the rows: the static kernel; the real and imaginary parts of the wave's; or
 * its real part and the static kernel, between which lie those of all lower wavenumbers. */
typedef enum { STATIC_ROW, WAVE_ROWS, BAND_ROWS } ProxyRows;

/* The rows of the weighted kernel matrix. Where they are many, a sparse random sketch stands in for
 * them. */
typedef struct {
    const Skeleton *skeleton;
    Kernel kernel, static_kernel;
    ProxyRows near_rows, surface_rows;
    Cloud candidates;
    Proxies proxies;
    size_t band_height; /* 0 for no sketch */
    Matrix rows;        /* the moments first */
    Matrix strips;      /* transposed rows, for each thread */
    Pool pool;
} Compression;

static void add_row(const Compression *job, size_t index, const double *values,
                    const Matrix *strip) {
    if (job->band_height == 0) {
        memcpy(real_entry(strip, 0, index), values, STRIP * sizeof *values);
        return;
    }
    uint64_t seed = index * 0x2545f4914f6cdd1dU;
    for (size_t band = 0; band < BANDS; band++) {
        const uint64_t bits = random_bits(&seed);
        const size_t row = band * job->band_height + ((bits >> 32) * job->band_height >> 32);
        const double sign = bits & 1 ? 0.5 : -0.5;
        double *sum = real_entry(strip, 0, row);
#pragma omp simd
        for (size_t j = 0; j < STRIP; j++) {
            sum[j] += sign * values[j];
        }
    }
}

static size_t rows_a_proxy(ProxyRows rows) {
    return rows == STATIC_ROW ? 1 : 2;
}

static void evaluate_rows(const Compression *job, ProxyRows rows, const Location *proxy,
                          const Cloud *own, double values[2][STRIP]) {
    const double height = proxy->height + SMOOTHING;
    if (rows == WAVE_ROWS) {
        double complex green[STRIP];
        kernel_row(&job->kernel, proxy->position, height, own, green);
        const double *parts = (const double *)green;
#pragma omp simd
        for (size_t j = 0; j < own->count; j++) {
            values[0][j] = parts[2 * j];
            values[1][j] = parts[2 * j + 1];
        }
        return;
    }
    kernel_row_real(&job->static_kernel, proxy->position, height, own, values[0]);
    if (rows == BAND_ROWS) {
        kernel_row_real(&job->kernel, proxy->position, height, own, values[1]);
    }
}

static void fill_strip(const Compression *job, size_t first, const Matrix *strip) {
    const size_t left = job->candidates.count - first;
    const Cloud own = cloud_range(&job->candidates, first, left < STRIP ? left : STRIP);
    double values[2][STRIP] = {{0}};
    size_t row = 0;
    memset(strip->data, 0, STRIP * strip->columns * sizeof(double));
    for (size_t i = 0; i < job->proxies.count; i++) {
        const Proxy *proxy = &job->proxies.items[i];
        const ProxyRows rows = i < job->proxies.near_count ? job->near_rows : job->surface_rows;
        evaluate_rows(job, rows, &proxy->location, &own, values);
        for (size_t part = 0; part < rows_a_proxy(rows); part++) {
#pragma omp simd
            for (size_t j = 0; j < own.count; j++) {
                values[part][j] *= proxy->weight * own.weights[j];
            }
            add_row(job, row++, values[part], strip);
        }
    }
    const Matrix used = matrix_block(strip, 0, 0, own.count, strip->columns);
    const Matrix block = matrix_block(&job->rows, MOMENT_ROWS, first, strip->columns, own.count);
    matrix_copy(&used, TRANSPOSED, &block);
}

/* The total charge acts at every distance, so it gets as much weight as leaves the pivoting
 * clear of rounding. Static skeletons also meet long waves, which differ from harmonic fields first
 * by |x|^2 and x |x|^2. */
static void fill_moments(const Compression *job, double threshold) {
    const int n = job->candidates.n;
    for (size_t j = 0; j < job->candidates.count; j++) {
        double *column = real_entry(&job->rows, 0, j);
        double point[MAX_AMBIENT] = {0};
        cloud_get(&job->candidates, j, point);
        const double weight = job->candidates.weights[j];
        const double square =
            job->surface_rows == STATIC_ROW ? weight * pow(vector_norm(n, point), 2) : 0;
        column[0] = weight * fmax(1, charge_row_clearance * threshold / DBL_EPSILON);
        column[1] = square;
        for (int a = 0; a < MAX_AMBIENT; a++) {
            column[2 + a] = square * point[a];
        }
    }
}

/* No rank can be found below the error of the kernel's values, phases included. */
static double noise_level(const Compression *job) {
    double largest = 0;
    for (size_t j = 0; j < job->rows.columns; j++) {
        const double *column = real_entry(&job->rows, 0, j);
        double squares = 0;
#pragma omp simd reduction(+ : squares)
        for (size_t i = MOMENT_ROWS; i < job->rows.rows; i++) {
            squares += column[i] * column[i];
        }
        largest = fmax(largest, squares);
    }
    return DBL_EPSILON * (3 + 2 * job->kernel.wavenumber) * sqrt(largest);
}

static Status decompose(Context *context, Compression *job, size_t sketch_height, double tolerance,
                        Interpolation *interpolation) {
    const size_t near = job->proxies.near_count;
    const size_t all = near * rows_a_proxy(job->near_rows) +
                       (job->proxies.count - near) * rows_a_proxy(job->surface_rows);
    job->band_height = all > 2 * sketch_height ? sketch_height / BANDS + 1 : 0;
    const size_t height = job->band_height > 0 ? BANDS * job->band_height : all;
    matrix_free(&job->rows);
    matrix_free(&job->strips);
    TRY(matrix_create(context, REAL, MOMENT_ROWS + height, job->candidates.count, &job->rows));
    TRY(matrix_create(context, REAL, STRIP, height * (size_t)omp_get_max_threads(), &job->strips));
#pragma omp parallel for schedule(dynamic) if (job->candidates.count > STRIP)
    for (size_t first = 0; first < job->candidates.count; first += STRIP) {
        const Matrix strip =
            matrix_block(&job->strips, 0, height * (size_t)omp_get_thread_num(), STRIP, height);
        fill_strip(job, first, &strip);
    }
    const double threshold = fmax(column_threshold * tolerance, noise_level(job));
    fill_moments(job, threshold);
    interpolation_free(interpolation);
    return interpolation_create(context, &job->rows, threshold, interpolation);
}

/* Undoes the candidates' weights in P, and copies the kept points. */
static Status keep_points(Context *context, const Cloud *candidates, Skeleton *skeleton) {
    const Interpolation *p = &skeleton->interpolation;
    TRY(cloud_create(context, &skeleton->pool, candidates->n, p->rank, &skeleton->points));
    for (size_t i = 0; i < p->rank; i++) {
        double point[MAX_AMBIENT] = {0};
        cloud_get(candidates, p->order[i], point);
        cloud_set(&skeleton->points, i, point);
        skeleton->points.weights[i] = candidates->weights[p->order[i]];
    }
    for (size_t j = 0; j < p->rest.columns; j++) {
        double *column = real_entry(&p->rest, 0, j);
        const double scale = 1 / candidates->weights[p->order[p->rank + j]];
        double total = 0;
        for (size_t i = 0; i < p->rank; i++) {
            column[i] *= skeleton->points.weights[i] * scale;
            total += column[i];
        }
        column[0] += 1 - total;
    }
    return HBEM_OK;
}

static Status compress(Context *context, const Surroundings *surroundings, const Accuracy *accuracy,
                       Compression *job, Skeleton *skeleton) {
    TRY(skeleton_candidates(context, &job->pool, skeleton, &job->candidates));
    TRY(proxies_find(context, skeleton, surroundings, accuracy, &job->candidates, &job->proxies));
    size_t child_rank = 0;
    for (size_t m = 0; m < skeleton->shape->child_count; m++) {
        const size_t rank = skeleton->children[m]->points.count;
        child_rank = rank > child_rank ? rank : child_rank;
    }
    /* A sketch is to be trusted only while it is well taller than the rank. */
    const size_t tallest =
        (size_t)((double)job->candidates.count * tallest_sketch) + TALLEST_SKETCH_SPARE;
    size_t height = (size_t)((double)child_rank * (job->kernel.wavenumber > oscillatory_wavenumber
                                                       ? TRUSTED_SKETCH
                                                       : SMOOTH_SKETCH)) +
                    SKETCH_SPARE;
    do {
        height = height < tallest ? height : tallest;
        TRY(decompose(context, job, height, accuracy->tolerance, &skeleton->interpolation));
        height *= 2;
    } while (job->band_height > 0 && TRUSTED_SKETCH * skeleton->interpolation.rank > height &&
             height < 2 * tallest);
    return keep_points(context, &job->candidates, skeleton);
}

static Compression choose_rows(const Skeleton *skeleton, double tolerance) {
    const double band = skeleton->band;
    Compression job = {.skeleton = skeleton,
                       .kernel =
                           band > 0 ? kernel_green(skeleton->ambient, band) : skeleton->kernel,
                       .static_kernel = kernel_green(skeleton->ambient, 0),
                       .near_rows = band > 0 ? BAND_ROWS : WAVE_ROWS,
                       .surface_rows = WAVE_ROWS};
    if (pow(job.kernel.wavenumber, 2) < static_compression * tolerance) {
        job.kernel = job.static_kernel;
        job.near_rows = job.surface_rows = STATIC_ROW;
    } else if (band > 0 && band * REACH * skeleton->shape->radius < flat_static_phase) {
        job.surface_rows = STATIC_ROW;
    }
    return job;
}

Status skeleton_compress(Context *context, const Surroundings *surroundings,
                         const Accuracy *accuracy, Skeleton *skeleton) {
    skeleton->tolerance = accuracy->tolerance;
    if (accuracy->tolerance == 0) {
        return skeleton_candidates(context, &skeleton->pool, skeleton, &skeleton->points);
    }
    Compression job = choose_rows(skeleton, accuracy->tolerance);
    const Status status = compress(context, surroundings, accuracy, &job, skeleton);
    free(job.proxies.items);
    matrix_free(&job.rows);
    matrix_free(&job.strips);
    pool_free(&job.pool);
    return status;
}
