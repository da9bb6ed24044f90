#include "solver/multiscale/top/smooth_part.h"

#include <math.h>
#include <omp.h>

#include "core/parallel.h"
#include "solver/multiscale/planning.h"
#include "solver/multiscale/top/tuning.h"

/* Threads take so many elements at a time. */
enum { CHUNK = 64 };

Status smooth_part_plan(Context *context, Multiscale *top, SmoothPart *part) {
    const size_t count = top->mesh.element_count;
    part->top = top;
    part->moments = pool_allocate(context, &part->pool, count, sizeof(Moments *));
    part->first_points = pool_allocate(context, &part->pool, count + 1, sizeof(size_t));
    if (!part->moments || !part->first_points) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t e = 0; e < count; e++) {
        Kind *kind = top->elements[e].kind;
        const size_t reach =
            reach_index(1 + top->plan.gap / top_node_radius(top->elements[e].node));
        TRY(hierarchy_want_moments(context, &top->hierarchy, kind, FINE, reach));
        part->moments[e] = &kind->moments[FINE][reach];
    }
    return HBEM_OK;
}

static Status place_points(Context *context, SmoothPart *part) {
    const Multiscale *top = part->top;
    const size_t count = top->mesh.element_count;
    for (size_t e = 0; e < count; e++) {
        const Matrix *charges = &part->moments[e]->charges;
        part->first_points[e + 1] = part->first_points[e] + charges->rows;
        part->most_points = charges->rows > part->most_points ? charges->rows : part->most_points;
        part->most_width =
            charges->columns > part->most_width ? charges->columns : part->most_width;
        part->operations += 2 * entry_operations * (double)(charges->rows * charges->columns);
    }
    TRY(cloud_create(context, &part->pool, top->system.problem.shape->n, part->first_points[count],
                     &part->points));
    for (size_t e = 0; e < count; e++) {
        cloud_place(part->moments[e]->points, &top->elements[e].node->placement.map, 1,
                    &part->points, part->first_points[e]);
    }
    return matrix_create(context, COMPLEX, part->points.count, 1, &part->charges);
}

Status smooth_part_build(Context *context, Multiscale *top, SmoothPart *part) {
    const Problem *problem = &top->system.problem;
    TRY(place_points(context, part));
    top->system.error.compression = grid_tolerance_of(&top->hierarchy.schedule);
    part->kernel = smooth_kernel_of(problem->ambient, problem_frame_wavenumber(problem),
                                    top->plan.gap, top->system.error.compression);
    TRY(smooth_kernel_tabulate(context, &part->pool, &part->kernel));
    double least[GRID_AXES];
    double greatest[GRID_AXES];
    cloud_bounds(&part->points, least, greatest);
    const ConvolutionPlan plan = convolution_plan(&part->kernel, part->points.n, least, greatest);
    const double count = (double)part->points.count;
    /* Each point has its coordinates, a weight and a charge. */
    part->bytes = convolution_bytes(&plan, count) + count * sizeof(double) * (plan.n + 3);
    part->operations += convolution_operations(&plan, count);
    TRY(top_afford(context, top, part->operations, part->bytes));
    return convolution_create(context, &part->kernel, &plan, &part->points, &part->convolution);
}

void smooth_part_free(SmoothPart *part) {
    convolution_free(&part->convolution);
    matrix_free(&part->charges);
    pool_free(&part->pool);
}

typedef struct {
    const SmoothPart *part;
    const Matrix *coefficients;
    bool is_testing;
} Transfer;

static Status transfer(Context *context, void *user, size_t e) {
    (void)context;
    const Transfer *job = user;
    const Moments *moments = job->part->moments[e];
    const Matrix coefficients =
        matrix_block(job->coefficients, job->part->top->elements[e].first_unknown, 0,
                     moments->charges.columns, 1);
    const Matrix charges =
        matrix_block(&job->part->charges, job->part->first_points[e], 0, moments->charges.rows, 1);
    if (job->is_testing) {
        matrix_apply_real(&moments->charges, TRANSPOSED, &charges, &coefficients);
    } else {
        matrix_apply_real(&moments->transposed, TRANSPOSED, &coefficients, &charges);
    }
    return HBEM_OK;
}

Status smooth_part_multiply(Context *context, const SmoothPart *part, const Matrix *vector,
                            const Matrix *product) {
    const size_t count = part->top->mesh.element_count;
    TRY(run_parallel(context, count, CHUNK, transfer, &(Transfer){part, vector, false}));
    TRY(convolution_apply(context, &part->convolution, complex_entry(&part->charges, 0, 0)));
    return run_parallel(context, count, CHUNK, transfer, &(Transfer){part, product, true});
}

Status smooth_block_room(Context *context, const SmoothPart *part, Matrix *room) {
    const size_t points = part->most_points + CLOUD_PADDING;
    const size_t width = part->most_width;
    return matrix_create(context, REAL, 2 * points * (points + width + 2) + width * width,
                         (size_t)omp_get_max_threads(), room);
}

/* The real parts, and after them the imaginary parts if the couplings have room. */
static void fill_couplings(const SmoothPart *part, const Cloud *rows, const Cloud *columns,
                           double *room, const Matrix *couplings) {
    double complex *values = (double complex *)room;
    double *distances = room + 2 * rows->count;
    for (size_t j = 0; j < columns->count; j++) {
        double point[MAX_AMBIENT];
        cloud_get(columns, j, point);
        smooth_kernel_row(&part->kernel, point, rows, distances, values);
        for (size_t i = 0, half = 0; j + half * columns->count < couplings->columns; half++) {
            double *column = real_entry(couplings, 0, j + half * columns->count);
            for (i = 0; i < rows->count; i++) {
                column[i] = room[2 * i + half];
            }
        }
    }
}

void smooth_block(const SmoothPart *part, size_t row, size_t column, const Matrix *room,
                  const Matrix *block) {
    const Moments *first = part->moments[row];
    const Moments *second = part->moments[column];
    const Cloud rows = cloud_range(&part->points, part->first_points[row], first->charges.rows);
    const Cloud columns =
        cloud_range(&part->points, part->first_points[column], second->charges.rows);
    const size_t parts = (size_t)block->scalar;
    const Matrix couplings = {REAL, rows.count, parts * columns.count, rows.count,
                              real_entry(room, 0, (size_t)omp_get_thread_num())};
    const Matrix tested = {REAL, block->rows, couplings.columns, block->rows,
                           real_entry(&couplings, 0, couplings.columns)};
    const Matrix values = {REAL, block->rows, block->columns, block->rows,
                           real_entry(&tested, 0, tested.columns)};
    fill_couplings(part, &rows, &columns, values.data, &couplings);
    matrix_multiply(1, &first->transposed, AS_IS, &couplings, AS_IS, 0, &tested);
    for (size_t half = 0; half < parts; half++) {
        const Matrix own =
            matrix_block(&tested, 0, half * columns.count, tested.rows, columns.count);
        matrix_multiply(1, &own, AS_IS, &second->charges, AS_IS, 0, &values);
        for (size_t j = 0; j < block->columns; j++) {
            for (size_t i = 0; i < block->rows; i++) {
                real_entry(block, i, j)[half] = *real_entry(&values, i, j);
            }
        }
    }
}

double smooth_block_operations(double point_pairs, double width) {
    return point_pairs * (smooth_kernel_operations + 8 * width);
}
