/* Stockham's algorithm, on LANES lines at once. Debian builds KISS FFT in single precision only,
 * and FFTW is under the GPL. */
#include "core/fourier.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "core/memory.h"

/* Neighbouring lines then fill two lines of the cache. */
enum { LANES = 8, PAIRS = LANES / 2 };
/* Roots of unity are products from two tables, of which the first has 2^FINE_BITS. */
enum { FINE_BITS = 10, FINE_ROOTS = 1 << FINE_BITS };
/* The cost of a node at each of the log2 levels. */
static const double level_operations = 25;

typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

/* An entry of two lines. */
typedef struct {
    Pair re, im;
} Entry;

/* Where entry e of line (i, j) lies: at data + e entry + i inner + j outer. */
typedef struct {
    double complex *data;
    size_t entry, inner, outer;
} Lines;

typedef struct {
    size_t length, inner_count, outer_count;
    Lines from, to;
    Sense sense;
    size_t twist; /* if not 0, entry e of line i then gains e^(-+2 pi i e i / twist) */
    double complex *roots, *fine, *coarse;
} Pass;

double fourier_size(double least) {
    double best = INFINITY;
    for (int threes = 0; pow(3, threes) < 3 * fmax(least, 1); threes++) {
        const double odd = pow(3, threes);
        best = fmin(best, odd * exp2(fmax(2, ceil(log2(least / odd)))));
    }
    return best;
}

double fourier_bytes(int n, double node_count) {
    return sizeof(double complex) * node_count * (n == 1 ? 2 : 1);
}

double fourier_operations(double node_count) {
    return level_operations * node_count * log2(node_count);
}

Status grid_create(Context *context, int n, const size_t *sizes, FourierGrid *grid) {
    *grid = (FourierGrid){n, {sizes[0], n > 1 ? sizes[1] : 1, n > 2 ? sizes[2] : 1}, {0}};
    return matrix_create(context, COMPLEX, sizes[0], grid->sizes[1] * grid->sizes[2],
                         &grid->values);
}

void grid_free(FourierGrid *grid) {
    matrix_free(&grid->values);
}

GridBox grid_whole(const FourierGrid *grid) {
    return (GridBox){{0}, {grid->sizes[0], grid->sizes[1], grid->sizes[2]}};
}

void grid_scale(const FourierGrid *grid, const GridBox *box, double complex *const *factors) {
#pragma omp parallel for collapse(2)
    for (size_t l = 0; l < box->count[2]; l++) {
        for (size_t j = 0; j < box->count[1]; j++) {
            const double complex factor =
                (grid->n > 1 ? factors[1][j] : 1) * (grid->n > 2 ? factors[2][l] : 1);
            double complex *line =
                grid_line(grid, box->first[1] + j, box->first[2] + l) + box->first[0];
            for (size_t i = 0; i < box->count[0]; i++) {
                line[i] = complex_product(line[i], complex_product(factor, factors[0][i]));
            }
        }
    }
}

static Entry sum(Entry a, Entry b) {
    return (Entry){a.re + b.re, a.im + b.im};
}

static Entry difference(Entry a, Entry b) {
    return (Entry){a.re - b.re, a.im - b.im};
}

static Entry turned(Entry a, double complex root) {
    return (Entry){a.re * creal(root) - a.im * cimag(root),
                   a.re * cimag(root) + a.im * creal(root)};
}

/* Each makes `width` transforms of its radix, whose inputs lie `apart` and outputs `width`. */
static void radix_2(const Entry *x, size_t apart, size_t width, const double complex *roots,
                    Entry *restrict y) {
    for (size_t q = 0; q < width; q++) {
        y[q] = sum(x[q], x[q + apart]);
        y[q + width] = turned(difference(x[q], x[q + apart]), roots[0]);
    }
}

static void radix_3(const Entry *x, size_t apart, size_t width, const double complex *roots,
                    Entry *restrict y) {
    const double sine = sqrt(3) / 2;
    for (size_t q = 0; q < width; q++) {
        const Entry both = sum(x[q + apart], x[q + 2 * apart]);
        const Entry gap = difference(x[q + apart], x[q + 2 * apart]);
        const Entry middle = {x[q].re - both.re / 2, x[q].im - both.im / 2};
        const Entry side = {sine * gap.im, -sine * gap.re};
        y[q] = sum(x[q], both);
        y[q + width] = turned(sum(middle, side), roots[0]);
        y[q + 2 * width] = turned(difference(middle, side), roots[1]);
    }
}

static void radix_4(const Entry *x, size_t apart, size_t width, const double complex *roots,
                    Entry *restrict y) {
    for (size_t q = 0; q < width; q++) {
        const Entry even = sum(x[q], x[q + 2 * apart]);
        const Entry odd = sum(x[q + apart], x[q + 3 * apart]);
        const Entry middle = difference(x[q], x[q + 2 * apart]);
        const Entry gap = difference(x[q + apart], x[q + 3 * apart]);
        const Entry side = {gap.im, -gap.re};
        y[q] = sum(even, odd);
        y[q + width] = turned(sum(middle, side), roots[0]);
        y[q + 2 * width] = turned(difference(even, odd), roots[1]);
        y[q + 3 * width] = turned(difference(middle, side), roots[2]);
    }
}

/* Returns whichever of the two arrays holds the result. */
static Entry *transform_lanes(const Pass *pass, Entry *x, Entry *y) {
    for (size_t done = 1; done < pass->length;) {
        const size_t left = pass->length / done;
        const size_t radix = left % 4 == 0 ? 4 : 2 + left % 2;
        const size_t width = PAIRS * done;
        for (size_t j = 0; j < left / radix; j++) {
            const double complex roots[3] = {pass->roots[j * done], pass->roots[2 * j * done],
                                             pass->roots[(radix - 1) * j * done]};
            const Entry *from = x + j * width;
            Entry *to = y + radix * j * width;
            if (radix == 4) {
                radix_4(from, left / 4 * width, width, roots, to);
            } else if (radix == 3) {
                radix_3(from, left / 3 * width, width, roots, to);
            } else {
                radix_2(from, left / 2 * width, width, roots, to);
            }
        }
        Entry *made = y;
        y = x;
        x = made;
        done *= radix;
    }
    return x;
}

/* A backward transform is a forward one between two conjugations. */
static void transform_lines(const Pass *pass, size_t first, size_t outer, Entry *room) {
    const size_t count = pass->inner_count - first < LANES ? pass->inner_count - first : LANES;
    const double sign = pass->sense == FORWARD ? 1 : -1;
    const double complex *from =
        pass->from.data + first * pass->from.inner + outer * pass->from.outer;
    double complex *to = pass->to.data + first * pass->to.inner + outer * pass->to.outer;
    for (size_t e = 0; e < pass->length; e++, from += pass->from.entry) {
        for (size_t p = 0; p < PAIRS; p++) {
            const double complex a = 2 * p < count ? from[2 * p * pass->from.inner] : 0;
            const double complex b = 2 * p + 1 < count ? from[(2 * p + 1) * pass->from.inner] : 0;
            room[e * PAIRS + p] = (Entry){{creal(a), creal(b)}, {sign * cimag(a), sign * cimag(b)}};
        }
    }
    const Entry *result = transform_lanes(pass, room, room + PAIRS * pass->length);
    for (size_t e = 0; e < pass->length; e++, to += pass->to.entry) {
        for (size_t i = 0; i < count; i++) {
            const Entry *entry = &result[e * PAIRS + i / 2];
            double complex value = CMPLX(entry->re[i % 2], entry->im[i % 2]);
            if (pass->twist) {
                const size_t power = e * (first + i);
                value = complex_product(value, complex_product(pass->fine[power % FINE_ROOTS],
                                                               pass->coarse[power / FINE_ROOTS]));
            }
            to[i * pass->to.inner] = CMPLX(creal(value), sign * cimag(value));
        }
    }
}

static void fill_roots(size_t count, size_t step, size_t order, double complex *roots) {
    for (size_t j = 0; j < count; j++) {
        roots[j] = cexp(
            CMPLX(0, -2 * M_PI * remainder((double)(j * step), (double)order) / (double)order));
    }
}

static Status run_pass(Context *context, Pass pass) {
    const size_t coarse_count = pass.twist / FINE_ROOTS + 1;
    const size_t room_size = pass.length * 2 * PAIRS;
    pass.roots = allocate(context, pass.length + FINE_ROOTS + coarse_count, sizeof *pass.roots);
    Entry *rooms = allocate(context, room_size * (size_t)omp_get_max_threads(), sizeof *rooms);
    if (pass.roots && rooms) {
        fill_roots(pass.length, 1, pass.length, pass.roots);
        if (pass.twist) {
            pass.fine = pass.roots + pass.length;
            pass.coarse = pass.fine + FINE_ROOTS;
            fill_roots(FINE_ROOTS, 1, pass.twist, pass.fine);
            fill_roots(coarse_count, FINE_ROOTS, pass.twist, pass.coarse);
        }
#pragma omp parallel for collapse(2)
        for (size_t outer = 0; outer < pass.outer_count; outer++) {
            for (size_t first = 0; first < pass.inner_count; first += LANES) {
                transform_lines(&pass, first, outer,
                                rooms + room_size * (size_t)omp_get_thread_num());
            }
        }
    }
    const Status status = pass.roots && rooms ? HBEM_OK : HBEM_OUT_OF_MEMORY;
    free(pass.roots);
    free(rooms);
    return status;
}

/* One line is folded into a matrix, whose rows and then columns are transformed. */
static Status transform_line(Context *context, const FourierGrid *grid, Sense sense) {
    const size_t size = grid->sizes[0];
    size_t rows = (size_t)sqrt((double)size);
    while (size % rows != 0) {
        rows--;
    }
    FourierGrid spare;
    TRY(grid_create(context, 1, &size, &spare));
    const size_t columns = size / rows;
    const Lines line = {grid_line(grid, 0, 0), rows, 1, 0};
    double complex *folded = grid_line(&spare, 0, 0);
    Status status = run_pass(
        context, (Pass){columns, rows, 1, line, {folded, rows, 1, 0}, sense, .twist = size});
    if (status == HBEM_OK) {
        const Lines result = {line.data, columns, 1, 0};
        status = run_pass(
            context, (Pass){rows, columns, 1, {folded, 1, rows, 0}, result, sense, .twist = 0});
    }
    grid_free(&spare);
    return status;
}

Status fourier_transform(Context *context, const FourierGrid *grid, Sense sense,
                         const GridBox *box) {
    if (grid->n == 1) {
        return transform_line(context, grid, sense);
    }
    const size_t strides[GRID_AXES] = {1, grid->sizes[0], grid->sizes[0] * grid->sizes[1]};
    for (int step = 0; step < grid->n; step++) {
        const int axis = sense == FORWARD ? step : grid->n - 1 - step;
        const int others[2] = {axis == 0, axis == 2 ? 1 : 2};
        Lines lines = {grid_line(grid, 0, 0), strides[axis], strides[others[0]],
                       strides[others[1]]};
        size_t counts[2];
        for (int i = 0; i < 2; i++) { /* the box counts on the axes that are not transformed */
            const int other = others[i];
            counts[i] = other > axis ? box->count[other] : grid->sizes[other];
            lines.data += other > axis ? box->first[other] * strides[other] : 0;
        }
        TRY(run_pass(context, (Pass){grid->sizes[axis], counts[0], counts[1], lines, lines, sense,
                                     .twist = 0}));
    }
    return HBEM_OK;
}
