#include "field/grid/convolution.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The kernel is sampled, and grids are worked on, so many values at a time. */
enum { RUN = 256 };
/* Frequencies at which a window's aliasing is checked. */
enum { CHECKED_FREQUENCIES = 16 };
/* A coarser grid would need much wider windows, and dividing by those would magnify rounding. */
static const double oversampling = 1.2;
/* Aliases must lie beyond the window's cut-off up to this part of the way from k to the bandwidth.
 */
static const double weighty_tail = 0.7;

/* The kernel's spectrum falls like its step's, from k to its end. The window must damp the aliases
 * of k by the whole tolerance, and those of higher frequencies by less. */
static Window choose_window(const SmoothKernel *kernel, double spacing) {
    const double wave = spacing * kernel->green.wavenumber;
    const double tail = spacing * smooth_kernel_bandwidth(kernel) - wave;
    for (int width = 4;; width += 2) {
        const Window window = window_create(width, 2 * M_PI - wave - weighty_tail * tail);
        double worst = 0;
        for (int i = 0; i < CHECKED_FREQUENCIES; i++) {
            const double part = (double)i / (double)CHECKED_FREQUENCIES;
            worst = fmax(worst, kaiser_transform(kernel->beta, part * kernel->beta) *
                                    window_transform(&window, 2 * M_PI - wave - part * tail) /
                                    window_transform(&window, wave + part * tail));
        }
        if (worst <= exp(-kernel->beta) * kaiser_transform(kernel->beta, 0) ||
            width == MOST_WINDOW_WIDTH) {
            return window;
        }
    }
}

/* Beyond every difference of two points, the kernel falls to 0 over twice this on each axis. That
 * keeps its spectrum within the ball of its bandwidth. */
static double half_taper(const SmoothKernel *kernel, int n) {
    return sqrt(n) * kernel->gap;
}

ConvolutionPlan convolution_plan(const SmoothKernel *kernel, int n, const double *least,
                                 const double *greatest) {
    const double spacing = M_PI / (oversampling * smooth_kernel_bandwidth(kernel));
    ConvolutionPlan plan = {
        n, choose_window(kernel, spacing), {.spacing = spacing}, {0}, {1, 1, 1}};
    for (int a = 0; a < n; a++) {
        plan.extents[a] = greatest[a] - least[a];
        plan.nodes.origin[a] = least[a] - spacing * plan.window.width / 2;
        plan.sizes[a] =
            fourier_size(fmax(2 * (plan.extents[a] + 2 * half_taper(kernel, n)) / spacing,
                              plan.extents[a] / spacing + plan.window.width + 2));
    }
    return plan;
}

static double node_count(const ConvolutionPlan *plan) {
    return plan->sizes[0] * plan->sizes[1] * plan->sizes[2];
}

double convolution_bytes(const ConvolutionPlan *plan, double point_count) {
    return sizeof(double complex) * node_count(plan) + fourier_bytes(plan->n, node_count(plan)) +
           point_count * footprint_bytes(plan->n, plan->window.width);
}

double convolution_operations(const ConvolutionPlan *plan, double point_count) {
    return 2 * (fourier_operations(node_count(plan)) +
                point_count * footprint_operations(plan->n, plan->window.width));
}

/* The index's distance from 0, either way round the period. */
static double folded(size_t index, size_t size) {
    return (double)(2 * index <= size ? index : size - index);
}

static void sample_kernel(const SmoothKernel *kernel, double spacing, const FourierGrid *grid) {
    const size_t *sizes = grid->sizes;
#pragma omp parallel for collapse(2)
    for (size_t line = 0; line < grid->values.columns; line++) {
        for (size_t first = 0; first <= sizes[0] / 2; first += RUN) {
            const double across =
                hypot(folded(line % sizes[1], sizes[1]), folded(line / sizes[1], sizes[2]));
            const size_t count = sizes[0] / 2 - first < RUN ? sizes[0] / 2 - first + 1 : RUN;
            double distances[RUN];
            for (size_t i = 0; i < count; i++) {
                distances[i] = spacing * sqrt(across * across + pow((double)(first + i), 2));
            }
            double complex *values = complex_entry(&grid->values, 0, line);
            smooth_kernel_values(kernel, count, distances, values + first);
            for (size_t i = first + (first == 0); i < first + count; i++) {
                values[sizes[0] - i] = values[i];
            }
        }
    }
}

/* Beyond the bandwidth there is only noise, which the window's inverse would magnify. */
static void clear_beyond_band(const FourierGrid *symbol) {
    const size_t *sizes = symbol->sizes;
#pragma omp parallel for
    for (size_t line = 0; line < symbol->values.columns; line++) {
        const double across = hypot(folded(line % sizes[1], sizes[1]) / (double)sizes[1],
                                    folded(line / sizes[1], sizes[2]) / (double)sizes[2]);
        const double left = pow(2 * oversampling, -2) - across * across;
        const size_t kept = left > 0 ? (size_t)ceil(sqrt(left) * (double)sizes[0]) : 0;
        for (size_t i = kept; i < sizes[0] && i + kept <= sizes[0]; i++) {
            *complex_entry(&symbol->values, i, line) = 0;
        }
    }
}

static Status fill_symbol(Context *context, const SmoothKernel *kernel, const ConvolutionPlan *plan,
                          double complex *room, const FourierGrid *symbol) {
    const size_t *sizes = symbol->sizes;
    double complex *const factors[GRID_AXES] = {room, room + sizes[0], room + sizes[0] + sizes[1]};
    const GridBox whole = grid_whole(symbol);
    sample_kernel(kernel, plan->nodes.spacing, symbol);
    for (int a = 0; a < plan->n && a < GRID_AXES; a++) {
        for (size_t i = 0; i < sizes[a]; i++) {
            const double beyond = folded(i, sizes[a]) * plan->nodes.spacing - plan->extents[a];
            factors[a][i] =
                (1 - kaiser_step(kernel->beta, beyond / half_taper(kernel, plan->n) - 1)) / 2;
        }
    }
    grid_scale(symbol, &whole, factors);
    TRY(fourier_transform(context, symbol, FORWARD, &whole));
    clear_beyond_band(symbol);
    for (int a = 0; a < plan->n && a < GRID_AXES; a++) {
#pragma omp parallel for
        for (size_t i = 0; i < sizes[a]; i++) {
            const double frequency = 2 * M_PI * folded(i, sizes[a]) / plan->sizes[a];
            factors[a][i] = pow(window_transform(&plan->window, frequency), -2) / plan->sizes[a];
        }
    }
    grid_scale(symbol, &whole, factors);
    return HBEM_OK;
}

Status convolution_create(Context *context, const SmoothKernel *kernel, const ConvolutionPlan *plan,
                          const Cloud *points, Convolution *convolution) {
    *convolution = (Convolution){.box.count = {1, 1, 1}};
    size_t sizes[GRID_AXES] = {1, 1, 1};
    for (int a = 0; a < plan->n; a++) {
        sizes[a] = (size_t)plan->sizes[a];
        convolution->box.count[a] =
            (size_t)(plan->extents[a] / plan->nodes.spacing + plan->window.width + 2);
    }
    TRY(footprints_create(context, points, &plan->nodes, &plan->window, &convolution->footprints));
    TRY(grid_create(context, plan->n, sizes, &convolution->symbol));
    double complex *room = allocate(context, sizes[0] + sizes[1] + sizes[2], sizeof *room);
    const Status status =
        room ? fill_symbol(context, kernel, plan, room, &convolution->symbol) : HBEM_OUT_OF_MEMORY;
    free(room);
    TRY(status);
    return grid_create(context, plan->n, sizes, &convolution->room);
}

void convolution_free(Convolution *convolution) {
    footprints_free(&convolution->footprints);
    grid_free(&convolution->symbol);
    grid_free(&convolution->room);
}

Status convolution_apply(Context *context, const Convolution *convolution, double complex *values) {
    const FourierGrid *grid = &convolution->room;
    const size_t count = grid->values.rows * grid->values.columns;
    double complex *nodes = grid_line(grid, 0, 0);
    const double complex *symbol = grid_line(&convolution->symbol, 0, 0);
#pragma omp parallel for
    for (size_t first = 0; first < count; first += RUN) {
        memset(nodes + first, 0, (count - first < RUN ? count - first : RUN) * sizeof *nodes);
    }
    footprints_spread(&convolution->footprints, values, grid);
    TRY(fourier_transform(context, grid, FORWARD, &convolution->box));
#pragma omp parallel for
    for (size_t i = 0; i < count; i++) {
        nodes[i] = complex_product(nodes[i], symbol[i]);
    }
    TRY(fourier_transform(context, grid, BACKWARD, &convolution->box));
    footprints_gather(&convolution->footprints, grid, values);
    return HBEM_OK;
}
