#include "solver/dense/entries.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "core/terms.h"
#include "solver/equation.h"

/* Below this many kernel values, looking a block's parts up costs more than it can save. */
enum { TILE_WORK = 4096, PATCH_NODES = 1024 };

typedef struct {
    const Cloud *element_nodes;
    const Patch *patch;
} PatchFill;

static void add_to_patch(void *user, size_t index, const Piece *element, const Similarity *map,
                         double weight) {
    (void)weight;
    const PatchFill *fill = user;
    const Cloud *nodes = &fill->element_nodes[element->index];
    size_t *first = fill->patch->first_nodes;
    cloud_place(nodes, map, 1, &fill->patch->nodes, first[index]);
    first[index + 1] = first[index] + nodes->count;
}

static Status make_patches(Context *context, Entries *entries, Role role) {
    const Mesh *mesh = &entries->elements->mesh;
    Cloud *element_nodes = NULL;
    TRY(elements_nodes(context, &entries->pool, entries->elements, role, INFINITY, &element_nodes));
    entries->patches[role] = pool_allocate(context, &entries->pool, mesh->count, sizeof(Patch));
    if (!entries->patches[role]) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < mesh->count; i++) {
        const Piece *piece = &mesh->pieces[i];
        if (!piece->is_in_mesh || (!piece->is_element && piece->nodes > (double)PATCH_NODES)) {
            continue;
        }
        Patch *patch = &entries->patches[role][i];
        const size_t count = (size_t)piece->elements;
        TRY(cloud_create(context, &entries->pool, piece->shape->n, (size_t)piece->nodes,
                         &patch->nodes));
        patch->first_nodes = pool_allocate(context, &entries->pool, count + 1, sizeof(size_t));
        if (!patch->first_nodes) {
            return HBEM_OUT_OF_MEMORY;
        }
        PatchFill fill = {element_nodes, patch};
        piece_walk(piece, 0, count, add_to_patch, &fill);
        patch->count = count;
        patch->nodes.count = patch->first_nodes[count];
        if (patch->nodes.count > entries->most_nodes) {
            entries->most_nodes = patch->nodes.count;
        }
    }
    return HBEM_OK;
}

Status entries_create(Context *context, Elements *elements, Entries *entries) {
    *entries = (Entries){.elements = elements};
    if (elements->discretisation.rule == HBEM_RULE_BARYCENTRE) {
        TRY(make_patches(context, entries, TRIAL));
        TRY(make_patches(context, entries, TEST));
    }
    return HBEM_OK;
}

void entries_free(Entries *entries) {
    stencils_free(&entries->stencils);
    pool_free(&entries->pool);
}

bool entries_is_tile(const Entries *entries, const Block *block) {
    if (block->rows->is_element && block->columns->is_element) {
        return true;
    }
    if (block->is_diagonal || !entries->patches[TRIAL]) {
        return false;
    }
    const Patch *rows = &entries->patches[TEST][block->rows->index];
    const Patch *columns = &entries->patches[TRIAL][block->columns->index];
    return rows->first_nodes && columns->first_nodes &&
           rows->nodes.count * columns->nodes.count <= TILE_WORK;
}

/* The iterated barycentre rule of Gibbs, Hewett and Moiola. */
static void sum_over_nodes(const Patch *rows, const Patch *columns, const Kernel *kernel,
                           const Similarity *placement, const Cloud *placed,
                           double complex *potentials, const Matrix *tile) {
    cloud_place(&columns->nodes, placement, 1, placed, 0);
    for (size_t j = 0; j < columns->count; j++) {
        const size_t *first = columns->first_nodes + j;
        const Cloud sources = cloud_range(placed, first[0], first[1] - first[0]);
        kernel_potentials(kernel, &sources, &rows->nodes, potentials);
        for (size_t i = 0; i < rows->count; i++) {
            double complex mean = 0;
            for (size_t node = rows->first_nodes[i]; node < rows->first_nodes[i + 1]; node++) {
                mean += rows->nodes.weights[node] * potentials[node];
            }
            *complex_entry(tile, i, j) = mean;
        }
    }
}

/* False if an entry is not finite. */
static bool barycentre_tile(const Entries *entries, const Block *tile, const Stencil *stencil,
                            const Cloud *placed, double complex *values, const Matrix *matrix) {
    const Patch *rows = &entries->patches[TEST][tile->rows->index];
    const Patch *columns = &entries->patches[TRIAL][tile->columns->index];
    const Kernel kernel = kernel_at_scale(&entries->elements->problem.kernel, tile->rows->size);
    const Matrix block = matrix_block(matrix, tile->row, tile->column, rows->count, columns->count);
    if (stencil) {
        stencil_apply(stencil, &kernel, tile->placement.map.shift, values, &block);
    } else {
        sum_over_nodes(rows, columns, &kernel, &tile->placement.map, placed, values, &block);
    }
    return matrix_is_finite(&block);
}

static Status barycentre_off_diagonal(Context *context, Entries *entries, Pool *pool, size_t count,
                                      const Block *tiles, const Matrix *matrix) {
    const size_t room =
        (entries->most_nodes > TILE_WORK ? entries->most_nodes : TILE_WORK) + CLOUD_PADDING;
    const size_t threads = (size_t)omp_get_max_threads();
    Cloud placed;
    TRY(cloud_create(context, pool, entries->elements->problem.shape->n, room * threads, &placed));
    double complex *values = pool_allocate(context, pool, room * threads, sizeof *values);
    const Stencil **stencils = pool_allocate(context, pool, count, sizeof(Stencil *));
    if (!values || !stencils) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t t = 0; t < count; t++) {
        const Patch *rows = &entries->patches[TEST][tiles[t].rows->index];
        const Patch *columns = &entries->patches[TRIAL][tiles[t].columns->index];
        if (rows->nodes.count * columns->nodes.count <= TILE_WORK) {
            TRY(stencils_find(context, &entries->stencils, rows, columns, &tiles[t].placement.map,
                              &stencils[t]));
        }
    }
    bool is_finite = true;
#pragma omp parallel for schedule(guided) reduction(&& : is_finite)
    for (size_t t = 0; t < count; t++) {
        const size_t first = room * (size_t)omp_get_thread_num();
        const Cloud own = cloud_range(&placed, first, room);
        if (!tiles[t].is_diagonal) {
            is_finite &=
                barycentre_tile(entries, &tiles[t], stencils[t], &own, values + first, matrix);
        }
    }
    return is_finite ? HBEM_OK
                     : FAIL(context, HBEM_SINGULAR,
                            "quadrature nodes of two elements coincide; use another %s, or %s",
                            term(context, TERM_QUAD_LEVEL), term(context, TERM_HIGH_ORDER_RULE));
}

static Status barycentre_tiles(Context *context, Entries *entries, Pool *pool, size_t count,
                               const Block *tiles, const Matrix *matrix) {
    const Elements *elements = entries->elements;
    for (size_t t = 0; t < count; t++) {
        if (tiles[t].is_diagonal) {
            double complex *entry = complex_entry(matrix, tiles[t].row, tiles[t].column);
            TRY(elements_self_mean(context, elements, tiles[t].rows, entry));
            *entry *= elements->problem.kernel.factor /
                      charge_scale(elements->problem.ambient, tiles[t].rows->size);
        }
    }
    return barycentre_off_diagonal(context, entries, pool, count, tiles, matrix);
}

static void describe_pair(const Discretisation *discretisation, const Block *tile,
                          PiecePair *pair) {
    if (!discretisation->is_collocation) {
        *pair = (PiecePair){.first = tile->rows->shape,
                            .second = tile->columns->shape,
                            .size = tile->rows->size,
                            .placement = tile->placement};
        return;
    }
    const Shape *tested = tile->rows->shape;
    Placement swapped;
    placement_swap(&tile->placement, &swapped);
    double point[MAX_DIMENSION];
    similarity_fixed_point(&tested->maps[discretisation->collocation_map], point);
    Location location = {0};
    similarity_apply(&swapped.map, point, location.position);
    point_pair(tile->columns->shape, tile->columns->size, &location,
               swapped.slack + tested->resolution * swapped.map.ratio, pair);
}

static Status high_order_tiles(Context *context, const Entries *entries, Pool *pool, size_t count,
                               const Block *tiles, const Matrix *matrix) {
    PiecePair *pairs = pool_allocate(context, pool, count, sizeof *pairs);
    double complex *values = pool_allocate(context, pool, count, sizeof *values);
    if (!pairs || !values) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t t = 0; t < count; t++) {
        describe_pair(&entries->elements->discretisation, &tiles[t], &pairs[t]);
    }
    TRY(pair_means_compute(context, entries->elements->means, count, pairs, values));
    for (size_t t = 0; t < count; t++) {
        *complex_entry(matrix, tiles[t].row, tiles[t].column) = values[t];
    }
    return HBEM_OK;
}

Status entries_compute(Context *context, Entries *entries, size_t count, const Block *tiles,
                       const Matrix *matrix) {
    Pool pool = {0};
    const Status status = entries->patches[TRIAL]
                              ? barycentre_tiles(context, entries, &pool, count, tiles, matrix)
                              : high_order_tiles(context, entries, &pool, count, tiles, matrix);
    pool_free(&pool);
    const Problem *problem = &entries->elements->problem;
    for (size_t t = 0; t < count && problem_has_media(problem); t++) {
        const Piece *element = tiles[t].rows;
        if (tiles[t].is_diagonal) {
            *complex_entry(matrix, tiles[t].row, tiles[t].column) +=
                problem->kernel.factor * equation_mass(problem, element->shape, element->size);
        }
    }
    return status;
}
