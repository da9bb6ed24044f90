/* On a patch, the true density solves the equation for the field of all else, which is smooth. So
 * it lies near the span of the patch's solutions for sources round it. The basis is the leading
 * part of those solutions on the piece itself, in the energy norm. */
#include "solver/multiscale/basis.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/decompose.h"
#include "core/factor.h"
#include "core/interpolative.h"
#include "core/random.h"
#include "solver/multiscale/blocks.h"
#include "solver/multiscale/tuning.h"
#include "solver/skeleton/proxy_surface.h"

typedef struct {
    const Hierarchy *hierarchy;
    Kind *kind;
    const Pairing *patch;
    double radius;     /* of the patch, in the piece's frame */
    double wavenumber; /* in that frame; 0 if the basis cannot tell */
    Variation variation;
    double boost; /* of the weaker loads */
    size_t order, own_order, source_count, load_count;
    size_t wave_count; /* the regular wave of order 0, and those of order 1 if they stand out */
    bool has_medium, absorbs; /* among the members */
    size_t *widths;           /* of the members, as far as they take part */
    double *load_weights;
    Matrix fields, modes, loads, system, green, gram, snapshots;
    Factor factor;
    Interpolation pivots;
    Pool pool;
} Patch;

/* The piece hardly feels the finer functions of a member that lies well away from it, and feels a
 * medium's only through the kernel. */
static size_t member_width(const Hierarchy *hierarchy, const Kind *kind, size_t i, double *radius) {
    const Kind *member = kind->members[i];
    Placement placement;
    types_placement(hierarchy->types, kind->type->patch->rows.items[i].placement, &placement);
    const double distance = vector_norm(placement.map.n, placement.map.shift);
    const double own_radius = placement.map.ratio * member->level->form->shape->radius;
    *radius = fmax(*radius, distance + own_radius);
    size_t width = member->width;
    double threshold = 0;
    if (distance > outer_member * (kind->level->form->shape->radius + own_radius)) {
        threshold = pow(member->level->threshold, outer_threshold);
    }
    if (member->level->mass != 0 && i >= kind->type->children.count) {
        threshold = fmax(threshold, member->level->threshold) /
                    schedule_coupling(&hierarchy->schedule, member->level->size);
    }
    while (width > 1 && member->weights[width - 1] < threshold) {
        width--;
    }
    return width;
}

static Patch patch_of(const Hierarchy *hierarchy, const Kind *kind) {
    const Problem *problem = hierarchy->problem;
    const Level *level = kind->level;
    Patch job = {.hierarchy = hierarchy, .kind = (Kind *)kind, .patch = kind->type->patch};
    const Members *members = &job.patch->rows;
    for (size_t i = 0; i < members->count; i++) {
        job.order += member_width(hierarchy, kind, i, &job.radius);
        job.has_medium |= kind->members[i]->level->mass != 0;
        job.absorbs |= cimag(kind->members[i]->level->mass) != 0;
    }
    const double wavenumber = problem_frame_wavenumber(problem) * level->size;
    job.wavenumber =
        pow(wavenumber * job.radius, 2) > static_block * level->threshold ? wavenumber : 0;
    job.own_order = total_width(kind->type->children.count, kind->members);
    job.variation = level->mass != 0 ? schedule_variation(&hierarchy->schedule, level->size)
                                     : (Variation){1, 1};
    job.wave_count =
        1 + (job.variation.rest < job.variation.slope ? (size_t)level->form->shape->n : 0);
    const double digits = fmax(0, log10(job.variation.rest / level->threshold));
    /* A medium carries waves of all degrees up to its own phase across the patch. Beyond the phase
     * outside, each is weaker in the sources' fields by load_radius, but no less likely. */
    const double phase = job.wavenumber * job.radius;
    const double inner_phase =
        job.has_medium ? wavenumber * job.radius * problem_largest_index(problem) : phase;
    job.boost = pow(load_radius, inner_phase - phase);
    const double degree = proxy_degree(inner_phase, digits, load_decay);
    job.source_count = proxy_count(level->form->shape->n, problem->ambient, degree);
    return job;
}

static bool oscillates(const Patch *job) {
    return job->wavenumber * job->radius > definite_phase;
}

static bool is_definite(const Patch *job) {
    return !oscillates(job) && !job->has_medium;
}

/* In radii of the patch. */
static double source_distance(const Patch *job) {
    return fmax(load_radius, job->hierarchy->schedule.clearance);
}

/* Of each source's field: the real part alone, or the imaginary part too. */
static size_t field_parts(const Patch *job) {
    return job->wavenumber * job->radius * source_distance(job) > real_loads_phase ? 2 : 1;
}

static size_t field_count(const Patch *job) {
    return job->wave_count + job->source_count * field_parts(job);
}

Cost basis_cost(const Hierarchy *hierarchy, const Kind *kind) {
    if (!kind->patch_blocks) {
        return (Cost){0};
    }
    const Patch job = patch_of(hierarchy, kind);
    const double order = (double)job.order;
    const double loads = (double)field_count(&job);
    const double factoring = is_definite(&job) ? cholesky_operations : lu_operations;
    return (Cost){order * (factoring * order * order + solve_operations * order * loads +
                           decomposition_operations * loads * loads),
                  sizeof(double) * order * (order + 2 * loads)};
}

/* The regular wave of order 0 and the sources' fields, tested with every function of the patch.
 * For long waves the former is all that the imaginary parts would add. */
static Status fill_fields(Context *context, Patch *job) {
    const Problem *problem = job->hierarchy->problem;
    const size_t parts = field_parts(job);
    const Kernel kernel = kernel_green(problem->ambient, job->wavenumber);
    const double radius = source_distance(job) * job->radius;
    const double weight = proxy_weight(problem->ambient, job->wavenumber, radius);
    const int n = problem->shape->n;
    size_t most_points = 0;
    for (size_t i = 0; i < job->patch->rows.count; i++) {
        const size_t count = job->kind->members[i]->moments[ROUGH][0].points->count;
        most_points = count > most_points ? count : most_points;
    }
    Cloud placed;
    TRY(cloud_create(context, &job->pool, n, most_points, &placed));
    Location *sources = pool_allocate(context, &job->pool, job->source_count, sizeof *sources);
    double complex *values = pool_allocate(context, &job->pool, most_points, sizeof *values);
    if (!sources || !values) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t s = 0; s < job->source_count; s++) {
        sources[s] = proxy_location(n, problem->ambient, radius, s, job->source_count);
    }
    TRY(matrix_create(context, REAL, job->order, field_count(job), &job->fields));
    TRY(matrix_create(context, REAL, most_points, field_count(job), &job->green));
    const Kernel rest = kernel_remainder(problem->ambient, fmax(job->wavenumber, DBL_EPSILON));
    const double centre[MAX_AMBIENT] = {0};
    double complex at_centre = 0;
    kernel_values(&rest, 1, centre, &at_centre);
    for (size_t i = 0, row = 0; i < job->patch->rows.count; i++) {
        const Moments *moments = &job->kind->members[i]->moments[ROUGH][0];
        Placement placement;
        types_placement(job->hierarchy->types, job->patch->rows.items[i].placement, &placement);
        placed.count = moments->points->count;
        cloud_place(moments->points, &placement.map, 1, &placed, 0);
        kernel_row(&rest, centre, 0, &placed, values);
        for (size_t p = 0; p < placed.count; p++) {
            job->green.data[p] = leading_load * cimag(values[p]) / (cimag(at_centre) * weight);
        }
        for (size_t a = 0; a + 1 < job->wave_count; a++) {
            for (size_t p = 0; p < placed.count; p++) {
                const double x = placed.coordinates[a * placed.stride + p];
                const double k = fmax(job->wavenumber, DBL_EPSILON);
                *real_entry(&job->green, p, 1 + a) =
                    linear_load * sin(k * x) / (k * job->radius * weight);
            }
        }
        for (size_t s = 0; s < job->source_count; s++) {
            double *column = real_entry(&job->green, 0, job->wave_count + s * parts);
            if (parts == 1) {
                kernel_row_real(&kernel, sources[s].position, sources[s].height, &placed, column);
                continue;
            }
            kernel_row(&kernel, sources[s].position, sources[s].height, &placed, values);
            for (size_t p = 0; p < placed.count; p++) {
                column[p] = creal(values[p]);
                column[p + job->green.stride] = cimag(values[p]);
            }
        }
        const Matrix green = matrix_block(&job->green, 0, 0, placed.count, job->green.columns);
        const Matrix own = matrix_block(&job->fields, row, 0, job->widths[i], green.columns);
        const Matrix tests = matrix_block(&moments->transposed, 0, 0, own.rows, placed.count);
        matrix_multiply(weight, &tests, AS_IS, &green, AS_IS, 0, &own);
        row += own.rows;
    }
    return HBEM_OK;
}

/* Makes the loads orthogonal, by QR with pivoting, and gives each the norm that says how likely it
 * is. Where the rest of the screen is closer than the sources, those weights are flattened. Room
 * for an identity is left below. */
static Status weigh_loads(Context *context, Patch *job) {
    const double flattening =
        job->hierarchy->schedule.clearance >= load_radius ? 1 : load_flattening;
    Matrix *factor = &job->green;
    matrix_free(factor);
    TRY(matrix_clone(context, &job->fields, AS_IS, REAL, factor));
    double largest = 0;
    for (size_t j = job->wave_count; j < factor->columns; j++) {
        largest = fmax(largest, vector_norm((int)job->order, real_entry(factor, 0, j)));
    }
    const Level *level = job->kind->level;
    const double least = snapshot_margin *
                         pow(fmin(level->threshold / job->variation.rest, 1), 1 / flattening) /
                         job->boost;
    TRY(interpolation_create(context, factor, fmax(least, 4 * DBL_EPSILON) * largest,
                             &job->pivots));
    const size_t rank = job->pivots.rank;
    const size_t count = rank + job->modes.columns;
    const size_t columns = job->absorbs ? 2 * count : count;
    job->load_count = count;
    TRY(matrix_create(context, REAL, job->order + columns, columns, &job->loads));
    job->load_weights = pool_allocate(context, &job->pool, count, sizeof(double));
    if (!job->load_weights) {
        return HBEM_OUT_OF_MEMORY;
    }
    const Matrix loads = matrix_block(&job->loads, 0, 0, job->order, rank);
    for (size_t j = 0; j < rank; j++) {
        const Matrix from = matrix_block(&job->fields, 0, job->pivots.order[j], job->order, 1);
        const Matrix to = matrix_block(&loads, 0, j, job->order, 1);
        matrix_copy(&from, AS_IS, &to);
    }
    triangle_solve(factor, UPPER, AS_IS, FROM_RIGHT, &loads);
    /* The waves come first, and say nothing of the others' sizes. */
    const size_t first = rank > job->wave_count ? job->wave_count : rank - 1;
    const double unit = fabs(*real_entry(factor, first, first)) / job->boost;
    /* The members' norms make a crowded patch's solutions too small for the cap to part them. */
    const double scale = level->mass != 0 ? 1 : job->hierarchy->schedule.crowding;
    for (size_t j = 0; j < rank; j++) {
        const Matrix column = matrix_block(&loads, 0, j, job->order, 1);
        job->load_weights[j] = pow(fmin(1, fabs(*real_entry(factor, j, j)) / unit), flattening);
        job->load_weights[j] *= j == 0                ? 1
                                : j < job->wave_count ? job->variation.slope
                                                      : job->variation.rest;
        matrix_scale(&column, scale * job->load_weights[j]);
    }
    const Matrix modes = matrix_block(&job->loads, 0, rank, job->order, job->modes.columns);
    matrix_copy(&job->modes, AS_IS, &modes);
    return HBEM_OK;
}

static void add_masses(const Patch *job, const Matrix *system) {
    for (size_t i = 0, row = 0; i < job->patch->rows.count; i++) {
        const double complex mass = kind_mass(job->kind->members[i]);
        for (const size_t end = row + job->widths[i]; row < end; row++) {
            double *entry = real_entry(system, row, row);
            entry[0] += creal(mass);
            if (system->scalar == COMPLEX) {
                entry[1] += cimag(mass);
            }
        }
    }
}

static Status factor_patch(Context *context, Patch *job) {
    const size_t count = job->patch->rows.count;
    const Index *blocks = job->kind->patch_blocks;
    TRY(matrix_create(context, REAL, job->order, job->order, &job->system));
    if (is_definite(job)) {
        gather_blocks(job->hierarchy, job->patch, count, job->widths, blocks, true, &job->system);
        add_masses(job, &job->system);
        if (cholesky(&job->system)) {
            return HBEM_OK;
        }
    }
    gather_blocks(job->hierarchy, job->patch, count, job->widths, blocks, false, &job->system);
    if (job->absorbs) {
        Matrix real = job->system;
        const Status status = matrix_clone(context, &real, AS_IS, COMPLEX, &job->system);
        matrix_free(&real);
        TRY(status);
    }
    add_masses(job, &job->system);
    return factor_create(context, &job->system, GENERAL, &job->factor);
}

static Status solve_patch(Context *context, const Patch *job, const Matrix *sides) {
    if (job->factor.pivots) {
        return factor_solve(context, &job->factor, sides);
    }
    cholesky_solve(&job->system, sides);
    return HBEM_OK;
}

/* The basis is real, so complex solutions give their real parts and then their imaginary parts. */
static Status solve_loads(Context *context, Patch *job, size_t count) {
    const Matrix loads = matrix_block(&job->loads, 0, 0, job->order, count);
    if (!job->absorbs) {
        return solve_patch(context, job, &loads);
    }
    matrix_free(&job->fields);
    TRY(matrix_clone(context, &loads, AS_IS, COMPLEX, &job->fields));
    TRY(solve_patch(context, job, &job->fields));
    for (size_t j = 0; j < 2 * count; j++) {
        for (size_t i = 0; i < job->order; i++) {
            *real_entry(&job->loads, i, j) = real_entry(&job->fields, i, j % count)[j / count];
        }
    }
    return HBEM_OK;
}

/* The sources hardly reach into a cavity, yet at its resonance the field there is large. So the
 * patch's nearly singular directions, from two steps of subspace iteration, are loads as well. */
static Status find_modes(Context *context, Patch *job) {
    if (!problem_can_resonate(job->hierarchy->problem) || job->absorbs || !oscillates(job)) {
        return HBEM_OK;
    }
    Matrix *modes = &job->modes;
    TRY(matrix_create(context, REAL, job->order, job->order < MOST_MODES ? job->order : MOST_MODES,
                      modes));
    uint64_t seed = 1;
    for (size_t i = 0; i < modes->rows * modes->columns; i++) {
        modes->data[i] = random_signed(&seed);
    }
    double amplifications[MOST_MODES];
    for (int step = 0; step < 2; step++) {
        TRY(solve_patch(context, job, modes));
        TRY(left_singular_vectors(context, modes, amplifications));
    }
    while (modes->columns > 0 && amplifications[modes->columns - 1] < resonant_mode) {
        modes->columns--;
    }
    return HBEM_OK;
}

/* The real kernel may be all but singular: on a flat screen it is so for every propagating wave.
 * The true density is bounded all the same. So the solutions X become X (I + X^T X)^(-1/2), which
 * is the top of the Q of [X; I]. None starts smaller than its load, as a logarithm's constant would
 * make it. */
static Status take_snapshots(Context *context, Patch *job) {
    const size_t count = job->loads.columns;
    const Matrix solutions = matrix_block(&job->loads, 0, 0, job->order, count);
    for (size_t j = 0; j < job->load_count; j++) {
        double norm = 0;
        for (size_t part = j; part < count; part += job->load_count) {
            norm = hypot(norm, vector_norm((int)job->order, real_entry(&solutions, 0, part)));
        }
        for (size_t part = j; part < count; part += job->load_count) {
            const Matrix column = matrix_block(&solutions, 0, part, job->order, 1);
            matrix_scale(&column, fmax(1, job->load_weights[j] / norm));
            *real_entry(&job->loads, job->order + part, part) = 1;
        }
    }
    const Matrix own = matrix_block(&solutions, 0, 0, job->own_order, count);
    TRY(matrix_clone(context, &own, AS_IS, REAL, &job->snapshots));
    TRY(triangular_factor(context, &job->loads));
    triangle_solve(&job->loads, UPPER, AS_IS, FROM_RIGHT, &job->snapshots);
    return HBEM_OK;
}

/* The patch's modes leave a trace on covered children, which would be a function with no charge. */
static void clear_covered(const Patch *job) {
    const Kind *kind = job->kind;
    for (size_t m = 0, row = 0; m < kind->type->children.count; m++) {
        if (kind->members[m]->is_covered) {
            const Matrix own = matrix_block(&job->snapshots, row, 0, 1, job->snapshots.columns);
            matrix_clear(&own);
        }
        row += kind->members[m]->width;
    }
}

/* The static energy of the piece in its own frame, where a logarithm vanishes at two diameters. */
static Status fill_energy(Context *context, Patch *job) {
    const Hierarchy *hierarchy = job->hierarchy;
    const Kind *kind = job->kind;
    gather_blocks(hierarchy, job->patch, kind->type->children.count, NULL, kind->patch_blocks, true,
                  &job->gram);
    if (hierarchy->problem->ambient == 3) {
        return HBEM_OK;
    }
    double *totals = pool_allocate(context, &job->pool, job->own_order, sizeof *totals);
    if (!totals) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0, row = 0; m < kind->type->children.count; m++) {
        for (size_t j = 0; j < kind->members[m]->width; j++) {
            totals[row++] = kind->members[m]->totals[j];
        }
    }
    const Matrix column = {REAL, job->own_order, 1, job->own_order, totals};
    matrix_multiply(log(2 * kind->level->size) / (2 * M_PI) - hierarchy->static_offset, &column,
                    AS_IS, &column, TRANSPOSED, 1, &job->gram);
    return HBEM_OK;
}

/* L, for the norm L L^T. Near a wavelength the blocks are no norm, and the children's norms serve.
 * In a medium they are exact.
 */
static Status factor_norm(Context *context, Patch *job) {
    if (job->kind->level->mass != 0) {
        return HBEM_OK;
    }
    TRY(matrix_create(context, REAL, job->own_order, job->own_order, &job->gram));
    if (job->wavenumber <= definite_phase) {
        TRY(fill_energy(context, job));
        for (size_t i = 0; i < job->own_order; i++) {
            *real_entry(&job->gram, i, i) += norm_shift;
        }
        if (cholesky(&job->gram)) {
            return HBEM_OK;
        }
    }
    matrix_free(&job->gram);
    return HBEM_OK;
}

static Status truncate(Context *context, Patch *job, double threshold) {
    Kind *kind = job->kind;
    const Matrix *snapshots = &job->snapshots;
    double *values = kind->weights = allocate(context, snapshots->columns + 1, sizeof *values);
    if (!values) {
        return HBEM_OUT_OF_MEMORY;
    }
    if (job->gram.data) {
        triangle_multiply(&job->gram, LOWER, TRANSPOSED, snapshots);
    }
    TRY(left_singular_vectors(context, snapshots, values));
    /* All that is cut adds to the error, and in space many values lie just below the last. */
    kind->width = snapshots->columns;
    for (double cut = 0; kind->width > 1; kind->width--) {
        cut = hypot(cut, values[kind->width - 1]);
        if (cut > threshold) {
            break;
        }
    }
    const Matrix kept = matrix_block(snapshots, 0, 0, snapshots->rows, kind->width);
    if (job->gram.data) {
        triangle_solve(&job->gram, LOWER, TRANSPOSED, FROM_LEFT, &kept);
    }
    TRY(matrix_clone(context, &kept, TRANSPOSED, REAL, &kind->transposed));
    return matrix_clone(context, &kept, AS_IS, REAL, &kind->basis);
}

/* A load has the norm 1 on the whole patch, and a thin piece is a small part of its patch. Its cut
 * may also be a single function, where a broad piece spreads it over all the quadratics, of which
 * a wave takes only a part. A medium's snapshots are weighted by so much more for both. */
static double dilution(const Patch *job) {
    const Kind *kind = job->kind;
    const Shape *shape = kind->level->form->shape;
    double pieces = 0;
    for (size_t i = 0; i < job->patch->rows.count; i++) {
        const Level *member = kind->members[i]->level;
        if (member->form == kind->level->form) {
            pieces += pow(member->size / kind->level->size, shape->n);
        }
    }
    const double quadratics = shape->n * (shape->n + 1) / 2.0;
    const double thinness = fmin(fmax(square_breadth / shape_breadth(shape), 1), quadratics);
    return sqrt(fmax(1, thinness * pieces / pow(usual_row, shape->n)));
}

static Status find_basis(Context *context, Patch *job) {
    job->widths = pool_allocate(context, &job->pool, job->patch->rows.count, sizeof(size_t));
    if (!job->widths) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < job->patch->rows.count; i++) {
        job->widths[i] = member_width(job->hierarchy, job->kind, i, &job->radius);
    }
    TRY(fill_fields(context, job));
    TRY(factor_patch(context, job));
    TRY(find_modes(context, job));
    TRY(weigh_loads(context, job));
    TRY(solve_loads(context, job, job->load_count));
    matrix_free(&job->system);
    factor_free(&job->factor);
    TRY(take_snapshots(context, job));
    clear_covered(job);
    if (job->kind->level->mass != 0) {
        matrix_scale(&job->snapshots, dilution(job));
    }
    TRY(factor_norm(context, job));
    return truncate(context, job, job->kind->level->threshold);
}

/* The constant and the coordinates, in the children's bases, which are orthonormal in L^2. */
static Status find_linear_basis(Context *context, Patch *job) {
    const Kind *kind = job->kind;
    const Members *children = &kind->type->children;
    const Variation variation = schedule_variation(&job->hierarchy->schedule, kind->level->size);
    const size_t slopes =
        variation.rest < variation.slope ? (size_t)kind->level->form->shape->n : 0;
    TRY(matrix_create(context, REAL, total_width(children->count, kind->members), 1 + slopes,
                      &job->snapshots));
    for (size_t m = 0, row = 0; m < children->count; m++) {
        const Moments *moments = &kind->members[m]->moments[FINE][0];
        Placement placement;
        types_placement(job->hierarchy->types, children->items[m].placement, &placement);
        for (size_t p = 0; p < moments->points->count; p++) {
            double own[MAX_AMBIENT];
            double values[1 + MAX_AMBIENT] = {1};
            cloud_get(moments->points, p, own);
            similarity_apply(&placement.map, own, values + 1);
            for (size_t j = 0; j <= slopes; j++) {
                for (size_t i = 0; i < moments->charges.columns; i++) {
                    *real_entry(&job->snapshots, row + i, j) +=
                        values[j] * *real_entry(&moments->charges, p, i);
                }
            }
        }
        row += moments->charges.columns;
    }
    matrix_scale(&job->snapshots, 1 / vector_norm((int)job->snapshots.rows, job->snapshots.data));
    TRY(truncate(context, job, least_slope));
    for (size_t j = 1; j < kind->width; j++) {
        kind->weights[j] *= variation.slope;
    }
    return HBEM_OK;
}

Status basis_compute(Context *context, const Hierarchy *hierarchy, Kind *kind) {
    if (!kind->members) {
        kind->width = 1;
        return HBEM_OK;
    }
    const bool is_linear = kind->level->is_linear;
    Patch job =
        is_linear ? (Patch){.hierarchy = hierarchy, .kind = kind} : patch_of(hierarchy, kind);
    const Status status = (is_linear ? find_linear_basis : find_basis)(context, &job);
    matrix_free(&job.fields);
    matrix_free(&job.modes);
    matrix_free(&job.loads);
    matrix_free(&job.system);
    matrix_free(&job.green);
    matrix_free(&job.gram);
    matrix_free(&job.snapshots);
    factor_free(&job.factor);
    interpolation_free(&job.pivots);
    pool_free(&job.pool);
    return status;
}
