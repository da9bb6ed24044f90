/* ScaLAPACK has no complex symmetric factorisation, so the whole matrix is assembled for LU. */
#include "solver/dense/scalapack_mpi.h"

#include <stdlib.h>
#include <string.h>

#include "solver/dense/block_cyclic.h"

/* ScaLAPACK ships no header. */
int Csys2blacs_handle(MPI_Comm communicator);
void Cfree_blacs_system_handle(int handle);
void Cblacs_gridinit(int *grid, const char *order, int rows, int columns);
void Cblacs_gridexit(int grid);
void pzgetrf_(const int *rows, const int *columns, double *a, const int *a_row, const int *a_column,
              const int *a_descriptor, int *pivots, int *info);
void pzgetrs_(const char *transpose, const int *order, const int *sides, const double *a,
              const int *a_row, const int *a_column, const int *a_descriptor, const int *pivots,
              double *b, const int *b_row, const int *b_column, const int *b_descriptor, int *info,
              size_t transpose_length);

static const int FIRST = 1; /* row or column, in Fortran's count */

typedef struct {
    Team *team;
    GridPlace place;
    bool has_grid;
    int grid, order;
    Matrix local;
    int *pivots;
} System;

typedef struct {
    int fields[9];
} Descriptor;

static Descriptor describe(const System *system, size_t columns, const Matrix *local) {
    return (Descriptor){{1, system->grid, system->order, (int)columns, CYCLIC_BLOCK, CYCLIC_BLOCK,
                         0, 0, (int)local->stride}};
}

/* This rank's part of a matrix with the system's rows. */
static Status create_part(Context *context, const System *system, size_t columns, Matrix *local) {
    return matrix_create(context, COMPLEX, (size_t)slice_count(&system->place.rows, system->order),
                         (size_t)slice_count(&system->place.columns, (double)columns), local);
}

static double system_bytes(const DenseBackend *backend, double order) {
    const Team *team = backend->user;
    return block_cyclic_bytes((size_t)team->size, order);
}

static Status system_check(Context *context, const DenseBackend *backend, double order,
                           const char *what, const char *advice) {
    const Team *team = backend->user;
    return block_cyclic_check(context, (size_t)team->size, order, what, advice);
}

static Status allocate_system(Context *context, Team *team, size_t order, void **state) {
    System *system = allocate(context, 1, sizeof *system);
    *state = system;
    if (!system) {
        return HBEM_OUT_OF_MEMORY;
    }
    *system = (System){.team = team,
                       .place = grid_place((size_t)team->size, (size_t)team->rank),
                       .order = (int)order};
    TRY(create_part(context, system, order, &system->local));
    system->pivots = allocate(context, system->local.rows + CYCLIC_BLOCK, sizeof *system->pivots);
    return system->pivots ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

static Status system_create(Context *context, const DenseBackend *backend, size_t order,
                            bool is_symmetric, void **state, AssemblyTarget *target) {
    (void)is_symmetric;
    Team *team = backend->user;
    const Status allocated = allocate_system(context, team, order, state);
    TRY(team_agree(context, team, STEP_CREATE, allocated));
    TRY(allocated);

    System *system = *state;
    const int handle = Csys2blacs_handle(team->communicator);
    system->grid = handle;
    Cblacs_gridinit(&system->grid, "Row", (int)system->place.rows.processes,
                    (int)system->place.columns.processes);
    Cfree_blacs_system_handle(handle);
    system->has_grid = true;
    *target = (AssemblyTarget){system->local, system->place.rows, system->place.columns, false};
    return HBEM_OK;
}

/* Keeps this rank's part of the band's lower triangle, or of its transpose. */
static void take_triangle(const System *system, const Matrix *band, bool is_mirrored) {
    const CyclicSlice *rows = is_mirrored ? &system->place.columns : &system->place.rows;
    const CyclicSlice *columns = is_mirrored ? &system->place.rows : &system->place.columns;
    const size_t first = band->columns - band->rows;
    const size_t first_row = (size_t)slice_count(rows, (double)first);
    const size_t end_row = (size_t)slice_count(rows, (double)band->columns);
    const size_t end_column = (size_t)slice_count(columns, (double)band->columns);
#pragma omp parallel for schedule(static)
    for (size_t j = 0; j < end_column; j++) {
        const size_t column = slice_global_index(columns, j);
        for (size_t i = first_row; i < end_row; i++) {
            const size_t row = slice_global_index(rows, i);
            if (row >= column) {
                *complex_entry(&system->local, is_mirrored ? j : i, is_mirrored ? i : j) =
                    *complex_entry(band, row - first, column);
            }
        }
    }
}

static Status system_take_band(Context *context, void *state, const Matrix *band) {
    (void)context;
    take_triangle(state, band, false);
    take_triangle(state, band, true);
    return HBEM_OK;
}

static Status system_factor(Context *context, void *state, Status assembled) {
    System *system = state;
    TRY(team_agree(context, system->team, STEP_FACTOR, assembled));
    const Descriptor a = describe(system, (size_t)system->order, &system->local);
    int info = 0;
    pzgetrf_(&system->order, &system->order, system->local.data, &FIRST, &FIRST, a.fields,
             system->pivots, &info);
    const Status factored =
        info == 0 && matrix_is_finite(&system->local)
            ? HBEM_OK
            : FAIL(context, HBEM_SINGULAR, "the system of %d equations is singular", system->order);
    return team_agree(context, system->team, STEP_FACTOR, factored);
}

static double complex *whole_entry(const System *system, const Matrix *whole, size_t local_row,
                                   size_t local_column) {
    return complex_entry(whole, slice_global_index(&system->place.rows, local_row),
                         slice_global_index(&system->place.columns, local_column));
}

static void take_part(const System *system, const Matrix *whole, const Matrix *local) {
    for (size_t j = 0; j < local->columns; j++) {
        for (size_t i = 0; i < local->rows; i++) {
            *complex_entry(local, i, j) = *whole_entry(system, whole, i, j);
        }
    }
}

/* Each rank puts its part among zeros, and the sum is the whole. */
static void gather_parts(const System *system, const Matrix *local, const Matrix *whole) {
    for (size_t j = 0; j < whole->columns; j++) {
        memset(complex_entry(whole, 0, j), 0, whole->rows * sizeof(double complex));
    }
    for (size_t j = 0; j < local->columns; j++) {
        for (size_t i = 0; i < local->rows; i++) {
            *whole_entry(system, whole, i, j) = *complex_entry(local, i, j);
        }
    }
    for (size_t j = 0; j < whole->columns; j++) {
        MPI_Allreduce(MPI_IN_PLACE, complex_entry(whole, 0, j), system->order, MPI_C_DOUBLE_COMPLEX,
                      MPI_SUM, system->team->communicator);
    }
}

static Status solve_in_parts(Context *context, const System *system, const Matrix *sides,
                             const Matrix *local) {
    const Descriptor a = describe(system, (size_t)system->order, &system->local);
    const Descriptor b = describe(system, sides->columns, local);
    const int count = (int)sides->columns;
    int info = 0;
    take_part(system, sides, local);
    pzgetrs_("N", &system->order, &count, system->local.data, &FIRST, &FIRST, a.fields,
             system->pivots, local->data, &FIRST, &FIRST, b.fields, &info, 1);
    gather_parts(system, local, sides);
    if (info != 0 || !matrix_is_finite(sides)) {
        return FAIL(context, HBEM_SINGULAR, "the system of %d equations has no finite solution",
                    system->order);
    }
    return HBEM_OK;
}

static Status system_solve(Context *context, void *state, const Matrix *sides) {
    const System *system = state;
    Matrix local;
    Status status = create_part(context, system, sides->columns, &local);
    status = team_agree(context, system->team, STEP_SOLVE, status);
    if (status == HBEM_OK) {
        status = solve_in_parts(context, system, sides, &local);
    }
    matrix_free(&local);
    return status;
}

static void system_destroy(void *state) {
    System *system = state;
    if (!system) {
        return;
    }
    if (system->has_grid) {
        Cblacs_gridexit(system->grid);
    }
    matrix_free(&system->local);
    free(system->pivots);
    free(system);
}

DenseBackend scalapack_backend(Team *team) {
    return (DenseBackend){.user = team,
                          .ranks = (size_t)team->size,
                          .bytes = system_bytes,
                          .check = system_check,
                          .create = system_create,
                          .take_band = system_take_band,
                          .factor = system_factor,
                          .solve = system_solve,
                          .destroy = system_destroy};
}
