#include "solver/multiscale/top/top_plan.h"

#include "field/charge_tree.h"
#include "solver/multiscale/top/absorbers.h"
#include "solver/multiscale/top/direct.h"
#include "solver/multiscale/top/iterative.h"
#include "solver/multiscale/top/near_part.h"
#include "solver/multiscale/top/spread.h"
#include "solver/multiscale/top/tuning.h"
#include "solver/multiscale/tuning.h"

TopSize top_size_of(const Problem *problem, const Layout *layout, size_t waves) {
    const TopMesh *mesh = &layout->mesh;
    TopSize size = {.elements = (double)mesh->element_count, .waves = (double)waves, .widening = 1};
    const double usual = layout_top_size(problem, &layout->schedule);
    for (const TopNode *node = mesh->nodes; node < mesh->nodes + mesh->count; node++) {
        if (node->first_child == 0) {
            size.radius = fmax(size.radius, top_node_radius(node));
            size.shielded += is_shielded(problem, node);
        } else if (node > mesh->nodes && node->placement.map.ratio <= usual) {
            size.graded += (double)node->type->children.count - 1;
        }
    }
    return size;
}

static bool top_may_iterate(const Problem *problem) {
    return problem_frame_wavenumber(problem) >= least_iterated_phase;
}

/* The sizes of one element with a basis. */
typedef struct {
    double width, points;
} ElementSize;

static ElementSize element_size(const Problem *problem, const Schedule *schedule,
                                const TopSize *size) {
    const double usual = 1 - size->graded / size->elements;
    const double phase = 2 * size->radius * problem_frame_wavenumber(problem);
    const double width = schedule_width(schedule, problem->ambient) +
                         usual * (problem->ambient == 2 ? phase : phase * phase / 3);
    return (ElementSize){size->widening * width, points_per_function * width};
}

double top_widening(const Multiscale *top, const TopSize *size) {
    const Problem *problem = &top->system.problem;
    double functions = 0;
    for (size_t e = 0; e < top->mesh.element_count; e++) {
        const TopElement *element = &top->elements[e];
        functions += is_shielded(problem, element->node) ? 0 : (double)element->kind->width;
    }
    const double predicted = (size->elements - size->shielded) *
                             element_size(problem, &top->hierarchy.schedule, size).width;
    return size->widening * functions / predicted;
}

double top_wave_bytes(const Problem *problem, const Schedule *schedule, const TopSize *size) {
    const ElementSize element = element_size(problem, schedule, size);
    return sizeof(double complex) * size->elements * (element.width + element.points);
}

static TopPlan plan_direct(const TopSize *size, const ElementSize *element) {
    const double order =
        (size->elements - size->shielded) * element->width + size->shielded * least_mean_width;
    const double pairs = size->elements * size->elements / 2;
    const Cost whole = whole_top_cost(size->ranks, order);
    return (TopPlan){&DIRECT_TOP,
                     {whole.operations + 8 * order * order * size->waves + pairs * class_operations,
                      whole.bytes + pairs * sizeof(TopPair)},
                     .gap = 0};
}

/* Of the balls round the shape's children. */
static void bound_shape(const Shape *shape, double *least, double *greatest) {
    for (int a = 0; a < shape->n; a++) {
        least[a] = INFINITY;
        greatest[a] = -INFINITY;
        for (size_t m = 0; m < shape->child_count; m++) {
            const double radius = shape->maps[m].ratio * shape->children[m]->radius;
            least[a] = fmin(least[a], shape->maps[m].shift[a] - radius);
            greatest[a] = fmax(greatest[a], shape->maps[m].shift[a] + radius);
        }
    }
}

static double expected_steps(const Problem *problem, const Schedule *schedule, double waves) {
    if (!problem_can_resonate(problem)) {
        return flat_steps * waves;
    }
    /* The search for a resonance takes as many as one more wave. */
    return (trapped_steps + steps_per_radian * problem_frame_wavenumber(problem) +
            steps_per_delay * schedule->delay) *
           (waves + 1);
}

static TopPlan plan_iteration(const Problem *problem, const Schedule *schedule, const TopSize *size,
                              const ElementSize *element, double gap) {
    const Shape *shape = problem->shape;
    double least[GRID_AXES];
    double greatest[GRID_AXES];
    bound_shape(shape, least, greatest);
    const SmoothKernel kernel = smooth_kernel_of(
        problem->ambient, problem_frame_wavenumber(problem), gap, grid_tolerance_of(schedule));
    const ConvolutionPlan grid = convolution_plan(&kernel, shape->n, least, greatest);
    const double count = size->elements - size->shielded;
    const double order = count * element->width;
    const double points = count * element->points;
    const double neighbours = fmin(count, pow(2 + gap / size->radius, shape->dimension));
    const double pairs = count * neighbours + size->graded * size->graded;
    const double blocks =
        fmin(pairs / 2, classes_per_site * neighbours + size->graded * size->graded / 2);
    const double entries = element->width * element->width;
    const double steps = expected_steps(problem, schedule, size->waves);
    const double step = convolution_operations(&grid, points) + entry_operations * pairs * entries;
    const double setup =
        pairs * class_operations / 2 +
        2 * smooth_block_operations(blocks * element->points * element->points, element->width);
    const double bytes = convolution_bytes(&grid, points) + pairs * sizeof(NearPair) +
                         sizeof(double complex) * (blocks * entries + order * (double)LEAST_CYCLE);
    return (TopPlan){
        &ITERATIVE_TOP, {setup + (1 + group_cost) * steps * step, bytes}, gap, steps, MOST_STEPS,
        false};
}

static bool is_better(const Cost *cost, const Cost *other, double bytes) {
    return cost->bytes <= bytes && other->bytes <= bytes ? cost->operations < other->operations
                                                         : cost->bytes < other->bytes;
}

TopPlan top_plan(const Solver *solver, const Schedule *schedule, const TopSize *size,
                 double bytes) {
    const Problem *problem = &solver->problem;
    const ElementSize element = element_size(problem, schedule, size);
    TopPlan direct = plan_direct(size, &element);
    if (!top_may_iterate(problem) || solver->settings.top == &DIRECT_TOP) {
        return direct;
    }
    /* A wider gap makes the grid coarser, and more pairs near. Every skeleton must reach across. */
    const double least_gap = gap_step * (REACH - 1) * size->radius;
    TopPlan best = plan_iteration(problem, schedule, size, &element, least_gap);
    for (int i = 1; i < GAP_COUNT; i++) {
        const TopPlan other =
            plan_iteration(problem, schedule, size, &element, least_gap * pow(gap_step, i));
        best = is_better(&other.cost, &best.cost, bytes) ? other : best;
    }
    (size->begun == &DIRECT_TOP ? &best : &direct)->cost.operations += size->sunk_operations;
    best.is_forced = solver->settings.top != NULL;
    return best.is_forced || is_better(&best.cost, &direct.cost, bytes) ? best : direct;
}
