/* The scattering cross-section, by the cheaper of two exact routes: a rule over directions, which
 * suits many nodes, and q^H Im(Phi) q / k, which suits many wavelengths. */
#include <math.h>
#include <string.h>

#include "core/budget.h"
#include "field/far_field.h"

/* From the asymptotic guess, these bring a root of a Legendre polynomial to rounding. */
enum { NEWTON_STEPS = 5 };

/* Where the nodes' fields cancel g-fold, the sum over pairs loses g^2 roundings, and the rule over
 * directions only g. Pairs serve up to this g, plus the phase across the screen, whose rounding
 * either route has g times. */
static const double most_pair_cancellation = 30;

enum { BLOCK = 512, LEAST_WAVES = 16 };
/* In one batch of directions. Each batch may need its own Fourier transforms. */
enum { MOST_VALUES = 1 << 22 };

typedef struct {
    const Problem *problem;
    const Emitters *emitters;
    const Matrix *charges;
    double *sections;
    double *directions, *weights;
    size_t waiting; /* directions of the batch */
    Pool pool;
    Matrix values, node_charges, products;
} Job;

/* Seen from the shape's centre, harmonics above this degree carry less than 1e-14 of the power. */
static double highest_degree(const Problem *problem) {
    const double kr = problem_frame_wavenumber(problem) * problem->shape->radius;
    return 2 * ceil((kr + 6 * cbrt(kr) + 4) / 2) + 1;
}

/* Node i of the Gauss-Legendre rule, from the top. GSL's own rules allocate, and beyond its tables
 * have ten digits. */
static void gauss_legendre(size_t order, size_t i, double *node, double *weight) {
    const double n = (double)order;
    double x = cos(M_PI * ((double)i + 0.75) / (n + 0.5));
    double slope = 1;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double previous = 1;
        double value = x;
        for (size_t degree = 2; degree <= order; degree++) {
            const double l = (double)degree;
            const double next = ((2 * l - 1) * x * value - (l - 1) * previous) / l;
            previous = value;
            value = next;
        }
        slope = n * (x * value - previous) / (x * x - 1);
        x -= value / slope;
    }
    *node = x;
    *weight = 2 / ((1 - x * x) * slope * slope);
}

static Status add_batch(Context *context, Job *job) {
    const Matrix values = matrix_block(&job->values, 0, 0, job->waiting, job->values.columns);
    TRY(far_field(context, job->problem, job->emitters, job->charges, job->directions, &values));
    for (size_t w = 0; w < values.columns; w++) {
        const double *parts = real_entry(&values, 0, w);
        for (size_t first = 0; first < values.rows; first += BLOCK) {
            double sum = 0; /* in two stages, so that rounding does not pile up */
            for (size_t i = 2 * first; i < 2 * values.rows && i < 2 * (first + BLOCK); i++) {
                sum += job->weights[i / 2] * parts[i] * parts[i];
            }
            job->sections[w] += sum;
        }
    }
    job->waiting = 0;
    return HBEM_OK;
}

/* Adds the trapezium rule on a circle of latitude z, of the given weight in z. */
static Status add_circle(Context *context, Job *job, double z, double weight, size_t count) {
    const size_t ambient = (size_t)job->problem->ambient;
    for (size_t j = 0; j < count; j++) {
        if (job->waiting == job->values.rows) {
            TRY(add_batch(context, job));
        }
        const double angle = 2 * M_PI * (double)j / (double)count;
        double *direction = job->directions + job->waiting * ambient;
        direction[0] = sqrt(1 - z * z) * cos(angle);
        direction[1] = sqrt(1 - z * z) * sin(angle);
        direction[2] = z;
        job->weights[job->waiting++] = 2 * M_PI / (double)count * weight;
    }
    return HBEM_OK;
}

/* Of latitude. Both hemispheres of a flat screen are alike. */
static size_t circle_count(const Problem *problem, size_t order) {
    if (problem->ambient == 2) {
        return 1;
    }
    return problem->shape->n < 3 ? order / 2 : order;
}

static Status sum_over_directions(Context *context, Job *job, size_t order) {
    const size_t circles = circle_count(job->problem, order);
    const size_t waves = job->charges->columns;
    const double wanted = fmin(2 * (double)(order * circles), (double)MOST_VALUES / (double)waves);
    const size_t batch =
        BLOCK + memory_holds(context, (size_t)wanted, sizeof(double) * (4 + 2 * (double)waves));
    TRY(matrix_create(context, COMPLEX, batch, waves, &job->values));
    job->directions = pool_allocate(context, &job->pool, batch, MAX_AMBIENT * sizeof(double));
    job->weights = pool_allocate(context, &job->pool, batch, sizeof(double));
    if (!job->directions || !job->weights) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < circles; i++) {
        double z = 0;
        double weight = 1;
        if (job->problem->ambient == 3) {
            gauss_legendre(order, i, &z, &weight);
            weight *= (double)order / (double)circles;
        }
        TRY(add_circle(context, job, z, weight, 2 * order));
    }
    return add_batch(context, job);
}

/* The real and the imaginary parts of each wave's charges at the nodes, as columns of their own. */
static void spread_charges(const Job *job, const Cloud *nodes) {
    size_t node = 0;
    for (size_t e = 0; e < job->charges->rows; e++) {
        for (const size_t end = node + emitter_node_count(job->emitters, e); node < end; node++) {
            for (size_t part = 0; part < job->node_charges.columns; part++) {
                *real_entry(&job->node_charges, node, part) =
                    nodes->weights[node] * real_entry(job->charges, e, part / 2)[part % 2];
            }
        }
    }
}

/* `own` is the cross-section of a unit charge. */
static bool pairs_cancel(const Job *job, double own) {
    const double most = most_pair_cancellation + problem_frame_wavenumber(job->problem);
    bool cancel = false;
    for (size_t w = 0; w < job->charges->columns; w++) {
        double squares = 0;
        for (size_t i = 0; i < job->node_charges.rows; i++) {
            squares += pow(*real_entry(&job->node_charges, i, 2 * w), 2) +
                       pow(*real_entry(&job->node_charges, i, 2 * w + 1), 2);
        }
        cancel |= own * squares > most * most * job->sections[w];
    }
    return cancel;
}

static Status sum_over_pairs(Context *context, Job *job, bool *is_accurate) {
    const Problem *problem = job->problem;
    const size_t parts = 2 * job->charges->columns;
    Cloud nodes;
    TRY(emitters_all_nodes(context, &job->pool, job->emitters, &nodes));
    TRY(matrix_create(context, REAL, nodes.count, parts, &job->node_charges));
    TRY(matrix_create(context, REAL, 2 * nodes.count, BLOCK / 8, &job->values));
    TRY(matrix_create(context, REAL, BLOCK / 8, parts, &job->products));
    spread_charges(job, &nodes);
    const Kernel regular = kernel_remainder(problem->ambient, problem_frame_wavenumber(problem));
    const double scale =
        charge_scale(problem->ambient, problem->shape->to_world.ratio) / problem->wavenumber;
    for (size_t first = 0; first < nodes.count; first += BLOCK / 8) {
        TRY(report_progress(context, "cross-section", (double)first / (double)nodes.count));
        const size_t length = nodes.count - first < BLOCK / 8 ? nodes.count - first : BLOCK / 8;
        const Matrix block = matrix_block(&job->values, 0, 0, nodes.count, length);
#pragma omp parallel for
        for (size_t j = 0; j < length; j++) {
            double point[MAX_AMBIENT];
            double *column = real_entry(&block, 0, j);
            cloud_get(&nodes, first + j, point);
            kernel_row(&regular, point, 0, &nodes, (double complex *)column);
            for (size_t i = 0; i < nodes.count; i++) {
                column[i] = column[2 * i + 1];
            }
        }
        const Matrix products = matrix_block(&job->products, 0, 0, length, parts);
        matrix_multiply(scale, &block, TRANSPOSED, &job->node_charges, AS_IS, 0, &products);
        for (size_t part = 0; part < parts; part++) {
            for (size_t j = 0; j < length; j++) {
                job->sections[part / 2] += *real_entry(&job->node_charges, first + j, part) *
                                           *real_entry(&products, j, part);
            }
        }
    }
    double complex at_zero = 0;
    kernel_values(&regular, 1, &(double){0}, &at_zero);
    *is_accurate = !pairs_cancel(job, scale * cimag(at_zero));
    return HBEM_OK;
}

static Status sum_by_either_route(Context *context, const Problem *problem,
                                  const Emitters *emitters, const Matrix *charges,
                                  double *sections) {
    Job job = {.problem = problem, .emitters = emitters, .charges = charges, .sections = sections};
    const size_t order = (size_t)highest_degree(problem) + 1;
    const double directions = 2 * (double)order * (double)circle_count(problem, order);
    const double nodes = (double)emitters_node_count(emitters);
    bool is_done = false;
    Status status = HBEM_OK;
    if (nodes * nodes * (phase_operations + 4 * (double)charges->columns) <
        far_field_operations(context, problem, emitters, directions, charges->columns)) {
        memset(sections, 0, charges->columns * sizeof *sections);
        status = sum_over_pairs(context, &job, &is_done);
        matrix_free(&job.values);
    }
    if (status == HBEM_OK && !is_done) {
        memset(sections, 0, charges->columns * sizeof *sections);
        status = sum_over_directions(context, &job, order);
    }
    pool_free(&job.pool);
    matrix_free(&job.values);
    matrix_free(&job.node_charges);
    matrix_free(&job.products);
    return status;
}

/* A route may copy the charges, so where memory is short it gets a few waves at a time. */
Status scattering_cross_sections(Context *context, const Problem *problem, const Emitters *emitters,
                                 const Matrix *charges, double *sections) {
    const double wave_bytes = (double)(emitters_node_count(emitters) * sizeof(double complex));
    const size_t batch = LEAST_WAVES + memory_holds(context, charges->columns, wave_bytes);
    for (size_t first = 0; first < charges->columns; first += batch) {
        const size_t left = charges->columns - first;
        const Matrix own =
            matrix_block(charges, 0, first, charges->rows, left < batch ? left : batch);
        TRY(sum_by_either_route(context, problem, emitters, &own, sections + first));
    }
    return HBEM_OK;
}
