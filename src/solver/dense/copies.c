#include "solver/dense/copies.h"

#include <stdlib.h>
#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* The columns of a matrix of order 2^p all share the same cache sets, which hold this many. */
enum { TRANSPOSED_ROWS = 8 };
/* Smaller blocks may stay in the cache until a larger one is copied from them. */
enum { LEAST_STREAMED_ROWS = 512 };

static size_t line_of(const uint32_t *order, size_t index) {
    return order ? order[index] : index;
}

static void copy_transposed(const Matrix *matrix, const Copy *copy) {
    for (size_t first = 0; first < copy->rows; first += TRANSPOSED_ROWS) {
        const size_t count =
            copy->rows - first < TRANSPOSED_ROWS ? copy->rows - first : TRANSPOSED_ROWS;
        const double complex *sources[TRANSPOSED_ROWS];
        for (size_t i = 0; i < count; i++) {
            sources[i] = complex_entry(matrix, copy->from.row,
                                       copy->from.column + line_of(copy->row_sources, first + i));
        }
        for (size_t j = copy->first_column; j < copy->end_column; j++) {
            double complex *to = complex_entry(matrix, copy->to.row + first,
                                               copy->to.column + line_of(copy->column_targets, j));
            for (size_t i = 0; i < count; i++) {
                memcpy(to + i, sources[i] + j, sizeof *to);
            }
        }
    }
}

/* Long columns go past the cache, which spares reading memory that is about to be overwritten. */
static void copy_column(double complex *to, const double complex *from, const uint32_t *sources,
                        size_t rows) {
#ifdef __SSE2__
    if (rows >= LEAST_STREAMED_ROWS && (uintptr_t)to % sizeof *to == 0) {
        for (size_t i = 0; i < rows; i++) {
            _mm_stream_pd((double *)(to + i),
                          _mm_loadu_pd((const double *)(from + line_of(sources, i))));
        }
        _mm_sfence();
        return;
    }
#endif
    if (!sources) {
        memcpy(to, from, rows * sizeof *to);
        return;
    }
    for (size_t i = 0; i < rows; i++) {
        memcpy(to + i, from + sources[i], sizeof *to);
    }
}

void copy_run(const Matrix *matrix, const Copy *copy) {
    if (copy->is_transposed) {
        copy_transposed(matrix, copy);
        return;
    }
    for (size_t j = copy->first_column; j < copy->end_column; j++) {
        const size_t skipped = copy->is_lower ? j : 0;
        const size_t column = copy->to.column + line_of(copy->column_targets, j);
        copy_column(complex_entry(matrix, copy->to.row + skipped, column),
                    complex_entry(matrix, copy->from.row + skipped, copy->from.column + j),
                    copy->row_sources, copy->rows - skipped);
    }
}

static int compare(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int by_depth_and_source(const void *first, const void *second) {
    const Copy *a = first;
    const Copy *b = second;
    const int depths = compare(b->depth, a->depth);
    const int columns = compare(a->from.column + a->first_column, b->from.column + b->first_column);
    if (depths != 0) {
        return depths;
    }
    return columns != 0 ? columns : compare(a->from.row, b->from.row);
}

void copies_run(const Matrix *matrix, size_t count, Copy *copies) {
    qsort(copies, count, sizeof *copies, by_depth_and_source);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && copies[end].depth == copies[first].depth) {
            end++;
        }
#pragma omp parallel for schedule(guided)
        for (size_t c = first; c < end; c++) {
            copy_run(matrix, &copies[c]);
        }
    }
}
