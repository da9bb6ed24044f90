#include "solver/multiscale/blocks.h"

#include <math.h>
#include <string.h>

#include "solver/multiscale/tuning.h"
#include "solver/shells.h"

bool level_is_static(const Level *level, double wavenumber, double distance, double tolerance) {
    const double phase = wavenumber * level->size * distance;
    return phase * phase <= static_block * tolerance;
}

/* How far its points may lie apart, in the frame of its first piece. */
static double block_span(const Similarity *map) {
    return 1 + vector_norm(map->n, map->shift);
}

bool block_is_static(const Hierarchy *hierarchy, const Block *block, double wavenumber) {
    const Level *level = block->first->level;
    Placement placement;
    types_placement(hierarchy->types, block->placement, &placement);
    return block->split || level_is_static(level, wavenumber, block_span(&placement.map),
                                           level->tolerances[block->precision]);
}

Kernel level_kernel(const Hierarchy *hierarchy, const Level *level, double distance,
                    double tolerance) {
    const Problem *problem = hierarchy->problem;
    const double wavenumber = problem_frame_wavenumber(problem);
    if (wavenumber == 0 || !level_is_static(level, wavenumber, distance, tolerance)) {
        return kernel_at_scale(&problem->kernel, level->size);
    }
    Kernel laplace = kernel_green(problem->ambient, 0);
    laplace.offset = hierarchy->static_offset;
    return kernel_at_scale(&laplace, level->size);
}

size_t total_width(size_t count, Kind *const *kinds) {
    size_t width = 0;
    for (size_t i = 0; i < count; i++) {
        width += kinds[i]->width;
    }
    return width;
}

static Matrix view_of(double *data, size_t rows, size_t columns) {
    return (Matrix){REAL, rows, columns, rows, data};
}

/* Most blocks are tiny, and a call for each column would cost more than the copy. */
static void place_block(const Block *block, bool is_transposed, const Matrix *place) {
    const size_t stride = block->first->width;
    for (size_t j = 0; j < place->columns; j++) {
        double *column = place->data + j * place->stride;
        if (is_transposed) {
            for (size_t i = 0; i < place->rows; i++) {
                column[i] = block->values[j + i * stride];
            }
        } else {
#pragma omp simd
            for (size_t i = 0; i < place->rows; i++) {
                column[i] = block->values[i + j * stride];
            }
        }
    }
}

void gather_blocks(const Hierarchy *hierarchy, const Pairing *pairing, size_t count,
                   const size_t *widths, const Index *blocks, bool is_lower, const Matrix *matrix) {
    const size_t stride = pairing->columns.count;
    size_t first_row = 0;
    size_t column = 0;
    for (size_t j = 0; j < (pairing->is_symmetric ? count : stride); j++) {
        size_t row = first_row;
        size_t width = 0;
        for (size_t i = pairing->is_symmetric ? j : 0; i < count; i++) {
            const Block *block = &hierarchy->blocks[blocks[i * stride + j]];
            const bool is_swapped = pairing->pairs[i * stride + j].is_swapped;
            const size_t height =
                widths ? widths[i] : (is_swapped ? block->second : block->first)->width;
            width = widths ? widths[j] : (is_swapped ? block->first : block->second)->width;
            const Matrix place = matrix_block(matrix, row, column, height, width);
            place_block(block, is_swapped, &place);
            if (pairing->is_symmetric && !is_lower && j < i) {
                const Matrix mirrored = matrix_block(matrix, column, row, width, height);
                place_block(block, !is_swapped, &mirrored);
            }
            row += height;
        }
        column += width;
        first_row = pairing->is_symmetric ? column : 0;
    }
}

static bool has_imaginary_part(const Hierarchy *hierarchy, const Block *block) {
    return block->is_top && hierarchy->has_complex_top;
}

size_t block_size(const Hierarchy *hierarchy, const Block *block) {
    return block->first->width * block->second->width *
           (has_imaginary_part(hierarchy, block) ? 2 : 1);
}

static const Moments *moments_of(const Block *block, int side) {
    return &(side ? block->second : block->first)->moments[block->precision][block->reaches[side]];
}

/* The matrix that stands between the two bases or moments. */
static Matrix middle_of(const Block *block, double *data) {
    if (!block->split) {
        return view_of(data, moments_of(block, 0)->points->count,
                       moments_of(block, 1)->points->count);
    }
    return view_of(data, block->first->basis.rows,
                   block_columns(block) == &block->second ? block->second->width
                                                          : block->second->basis.rows);
}

static size_t coupling_scratch(size_t rows, size_t columns, size_t width) {
    return (rows + width + MAX_AMBIENT + 1) * (columns + CLOUD_PADDING) + 2 * rows;
}

size_t block_scratch_size(const Block *block) {
    const Matrix middle = middle_of(block, NULL);
    size_t size = coupling_scratch(middle.rows, middle.columns, block->first->width);
    if (block->is_top) {
        size += coupling_scratch(block->first->moments[FINE][PLANE_WAVES].points->count,
                                 block->second->moments[FINE][PLANE_WAVES].points->count,
                                 block->first->width);
    }
    return size;
}

double block_operations(const Block *block) {
    const Matrix middle = middle_of(block, NULL);
    const double width = (double)block->first->width;
    return (double)middle.columns *
           ((double)middle.rows * (2 * width + (block->split ? 0 : kernel_operations)) +
            2 * width * (double)block->second->width);
}

/* values = left middle right, with room for left middle. */
static void project(const Matrix *left, const Matrix *middle, const Matrix *right, double *room,
                    const Matrix *values) {
    const Matrix half = right ? view_of(room, left->rows, middle->columns) : *values;
    matrix_multiply(1, left, AS_IS, middle, AS_IS, 0, &half);
    if (right) {
        matrix_multiply(1, &half, AS_IS, right, AS_IS, 0, values);
    }
}

/* M_1^T K M_2, for the real or the imaginary part of the kernel; with none, K is in the scratch. */
static void couple(const Kernel *kernel, bool is_imaginary, const Moments *first,
                   const Moments *second, const Similarity *map, double *scratch,
                   const Matrix *values) {
    const Matrix coupling = view_of(scratch, first->points->count, second->points->count);
    double *room = scratch + coupling.rows * coupling.columns;
    for (size_t j = 0; kernel && j < coupling.columns; j++) {
        double own[MAX_AMBIENT];
        double point[MAX_AMBIENT];
        cloud_get(second->points, j, own);
        similarity_apply(map, own, point);
        double *column = real_entry(&coupling, 0, j);
        if (!is_imaginary) {
            kernel_row_real(kernel, point, 0, first->points, column);
            continue;
        }
        kernel_row(kernel, point, 0, first->points, (double complex *)room);
        for (size_t i = 0; i < coupling.rows; i++) {
            column[i] = room[2 * i + 1];
        }
    }
    project(&first->transposed, &coupling, &second->charges, room, values);
}

/* Leaves act as shells that have their self-terms. That keeps the matrix definite, even where thin
 * leaves lie so close that many shells overlap. */
static double couple_leaves(int ambient, const Kernel *kernel, const Block *block,
                            const Similarity *map) {
    const Level *first = block->first->level;
    const Level *second = block->second->level;
    double point[MAX_AMBIENT];
    similarity_apply(map, second->form->shape->barycentre, point);
    for (int a = 0; a < map->n; a++) {
        point[a] -= first->form->shape->barycentre[a];
    }
    const double distance = block->placement == DIAGONAL_CLASS
                                ? first->shell
                                : shells_distance(ambient, first->shell, map->ratio * second->shell,
                                                  vector_norm(map->n, point));
    double complex value = 0;
    kernel_values(kernel, 1, &distance, &value);
    return creal(value) * *moments_of(block, 0)->charges.data * *moments_of(block, 1)->charges.data;
}

static bool shares_coupling(const Block *block, const Block *other) {
    return other && other->placement == block->placement &&
           other->first->level == block->first->level && other->precision == block->precision &&
           other->second->level == block->second->level;
}

void block_compute(const Hierarchy *hierarchy, const Block *block, BlockScratch *scratch) {
    const Kind *first = block->first;
    const Kind *second = block->second;
    Matrix values = view_of(block->values, first->width, second->width);
    const bool has_coupling = !block->split && shares_coupling(block, scratch->last);
    scratch->last = NULL;
    if (first->is_covered || second->is_covered) {
        memset(block->values, 0, block_size(hierarchy, block) * sizeof(double));
        return;
    }
    Placement placement;
    const Similarity *map = &placement.map;
    types_placement(hierarchy->types, block->placement, &placement);
    if (block->split) {
        const Matrix parts = middle_of(block, scratch->data);
        gather_blocks(hierarchy, block->split, block->split->rows.count, NULL, block->parts, false,
                      &parts);
        project(&first->transposed, &parts,
                block_columns(block) == &block->second ? NULL : &second->basis,
                scratch->data + parts.rows * parts.columns, &values);
    } else {
        const Kernel kernel = level_kernel(hierarchy, first->level, block_span(map),
                                           first->level->tolerances[block->precision]);
        if (first->level->is_leaf && second->level->is_leaf) {
            *values.data = couple_leaves(hierarchy->problem->ambient, &kernel, block, map);
        } else {
            couple(has_coupling ? NULL : &kernel, false, moments_of(block, 0), moments_of(block, 1),
                   map, scratch->data, &values);
            scratch->last = block;
        }
    }
    if (has_imaginary_part(hierarchy, block)) {
        const Problem *problem = hierarchy->problem;
        const Kernel rest = kernel_remainder(problem->ambient, problem_frame_wavenumber(problem));
        const Kernel kernel = kernel_at_scale(&rest, first->level->size);
        values.data += values.rows * values.columns;
        couple(&kernel, true, &first->moments[FINE][PLANE_WAVES],
               &second->moments[FINE][PLANE_WAVES], map, scratch->data, &values);
        scratch->last = NULL;
    }
}

void block_add_constant(const Block *block, double constant) {
    const Kind *first = block->first;
    const Kind *second = block->second;
    for (size_t j = 0; j < second->width; j++) {
        for (size_t i = 0; i < first->width; i++) {
            block->values[i + j * first->width] += constant * first->totals[i] * second->totals[j];
        }
    }
}
