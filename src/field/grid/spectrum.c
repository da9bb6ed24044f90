/* The charges are spread on nodes a quarter wavelength apart. The spectrum of those is found on a
 * grid twice as fine as it needs, and interpolated. Each window is divided out on the other side.
 */
#include "field/grid/spectrum.h"

#include <math.h>
#include <stdlib.h>

#include "core/budget.h"

/* Wanted frequencies end at pi / 2 a cell, and their aliases begin at 3 pi / 2. On this many cells
 * those are damped by 1e-15. */
enum { WIDTH = 16 };
static const double highest_frequency = M_PI / 2, cut_off = 3 * M_PI / 2;

/* Where memory is short, charges are spread in batches of at least so many. */
enum { LEAST_BATCH = 4096 };

/* Returns the number of the grid's nodes. */
static double lay_out(const Cloud *points, double wavenumber, Nodes *nodes, GridBox *box,
                      size_t *sizes) {
    double least[GRID_AXES];
    double greatest[GRID_AXES];
    cloud_bounds(points, least, greatest);
    nodes->spacing = highest_frequency / wavenumber;
    *box = (GridBox){{0}, {1, 1, 1}};
    double count = 1;
    for (int a = 0; a < points->n; a++) {
        const double half =
            ceil((greatest[a] - least[a]) / (2 * nodes->spacing)) + (double)WIDTH / 2.0 + 1;
        const double size = fourier_size(4 * half);
        nodes->origin[a] = (least[a] + greatest[a] - size * nodes->spacing) / 2;
        box->first[a] = (size_t)(size / 2 - half);
        box->count[a] = (size_t)(2 * half + 1);
        sizes[a] = (size_t)size;
        count *= size;
    }
    return count;
}

static double node_count(const Cloud *points, double wavenumber) {
    Spectrum spectrum;
    return lay_out(points, wavenumber, &spectrum.nodes, &spectrum.box, spectrum.grid.sizes);
}

double spectrum_bytes(const Cloud *points, double wavenumber) {
    return fourier_bytes(points->n, node_count(points, wavenumber));
}

double spectrum_operations(const Cloud *points, double wavenumber, double wavevector_count) {
    return 2 * fourier_operations(node_count(points, wavenumber)) +
           ((double)points->count + wavevector_count) *
               (footprint_operations(points->n, WIDTH) +
                window_operations * points->n * (double)WIDTH);
}

/* Divides by the window's transform if asked. The signs, before and after the transform, count both
 * the nodes and the frequencies from the grid's middle. */
static Status alternate(Context *context, const Spectrum *spectrum, const GridBox *box,
                        bool divides) {
    double complex *factors[GRID_AXES] = {
        allocate(context, box->count[0] + box->count[1] + box->count[2], sizeof(double complex))};
    if (!factors[0]) {
        return HBEM_OUT_OF_MEMORY;
    }
    factors[1] = factors[0] + box->count[0];
    factors[2] = factors[1] + box->count[1];
    for (int a = 0; a < spectrum->grid.n; a++) {
        const double size = (double)spectrum->grid.sizes[a];
#pragma omp parallel for
        for (size_t i = 0; i < box->count[a]; i++) {
            const size_t node = box->first[a] + i;
            const double frequency = 2 * M_PI * ((double)node - size / 2) / size;
            factors[a][i] = (node % 2 ? -1 : 1) /
                            (divides ? window_transform(&spectrum->window, frequency) : 1);
        }
    }
    grid_scale(&spectrum->grid, box, factors);
    free(factors[0]);
    return HBEM_OK;
}

static Status spread_charges(Context *context, const Cloud *points, const double complex *charges,
                             const Spectrum *spectrum) {
    const size_t batch =
        LEAST_BATCH + memory_holds(context, points->count, footprint_bytes(points->n, WIDTH));
    Status status = HBEM_OK;
    for (size_t first = 0; first < points->count && status == HBEM_OK; first += batch) {
        const size_t left = points->count - first;
        const Cloud own = cloud_range(points, first, left < batch ? left : batch);
        Footprints footprints;
        status = footprints_create(context, &own, &spectrum->nodes, &spectrum->window, &footprints);
        if (status == HBEM_OK) {
            footprints_spread(&footprints, charges + first, &spectrum->grid);
        }
        footprints_free(&footprints);
    }
    return status;
}

Status spectrum_create(Context *context, const Cloud *points, const double complex *charges,
                       double wavenumber, Spectrum *spectrum) {
    *spectrum = (Spectrum){.window = window_create(WIDTH, cut_off)};
    size_t sizes[GRID_AXES];
    lay_out(points, wavenumber, &spectrum->nodes, &spectrum->box, sizes);
    TRY(grid_create(context, points->n, sizes, &spectrum->grid));
    TRY(spread_charges(context, points, charges, spectrum));
    TRY(alternate(context, spectrum, &spectrum->box, true));
    TRY(fourier_transform(context, &spectrum->grid, FORWARD, &spectrum->box));
    const GridBox whole = grid_whole(&spectrum->grid);
    return alternate(context, spectrum, &whole, false);
}

void spectrum_free(Spectrum *spectrum) {
    grid_free(&spectrum->grid);
}

/* Turns a wavevector into its place on the grid. Returns what the sum there lacks: the phase of the
 * grid's middle, over the transform of the charges' window. */
static double complex place_wavevector(const Spectrum *spectrum, const Cloud *wavevectors,
                                       size_t j) {
    const Nodes *nodes = &spectrum->nodes;
    double place[GRID_AXES];
    cloud_get(wavevectors, j, place);
    double phase = 0;
    double weight = 1;
    for (int a = 0; a < wavevectors->n; a++) {
        const double size = (double)spectrum->grid.sizes[a];
        phase += place[a] * (nodes->origin[a] + size / 2 * nodes->spacing);
        weight *= window_transform(&spectrum->window, place[a] * nodes->spacing);
        place[a] = size * (1 - place[a] * nodes->spacing / M_PI) / 2;
    }
    cloud_set(wavevectors, j, place);
    return CMPLX(cos(phase) / weight, sin(phase) / weight);
}

Status spectrum_evaluate(Context *context, const Spectrum *spectrum, const Cloud *wavevectors,
                         double complex *values) {
    double complex *factors = allocate(context, wavevectors->count, sizeof *factors);
    if (!factors) {
        return HBEM_OUT_OF_MEMORY;
    }
#pragma omp parallel for
    for (size_t j = 0; j < wavevectors->count; j++) {
        factors[j] = place_wavevector(spectrum, wavevectors, j);
    }
    Footprints footprints;
    const Status status = footprints_create(context, wavevectors, &(Nodes){.spacing = 1},
                                            &spectrum->window, &footprints);
    if (status == HBEM_OK) {
        footprints_gather(&footprints, &spectrum->grid, values);
        for (size_t j = 0; j < wavevectors->count; j++) {
            values[j] = complex_product(values[j], factors[j]);
        }
    }
    footprints_free(&footprints);
    free(factors);
    return status;
}
