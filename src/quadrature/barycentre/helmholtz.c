#include "quadrature/barycentre/helmholtz.h"

#include <math.h>
#include <stdlib.h>

#include "geometry/construction/mesh_builder.h"
#include "quadrature/barycentre/homogeneous.h"
#include "quadrature/barycentre/pair_sum.h"

/* Singularity subtraction: Phi = C Phi_t + Phi_* with t = D - 2. */
static double static_constant(int ambient) {
    return ambient == 2 ? -1 / (2 * M_PI) : 1 / (4 * M_PI);
}

/* The three sums of the rule for an oscillatory piece. */
typedef struct {
    int ambient;
    double wavenumber, c_osc;
    double *weights; /* for each kind of piece, the sum of the squared measures of its copies */
    double singular; /* Phi_t within the pieces of L_{h_*} */
    PairSum within;  /* Phi_* within them */
    PairSum between; /* Phi between them */
} Splitting;

static bool is_oscillatory(const Splitting *splitting, const Piece *piece) {
    return piece->children &&
           splitting->wavenumber * piece->size > splitting->c_osc * (1 + MESH_ALLOWANCE);
}

static Status add_piece(Context *context, Splitting *splitting, const Piece *piece) {
    const Shape *shape = piece->shape;
    const double weight = splitting->weights[piece->index];
    if (shape->is_union || is_oscillatory(splitting, piece)) {
        for (size_t m = 0; m < shape->child_count; m++) {
            splitting->weights[piece->children[m]->index] +=
                weight * shape->weights[m] * shape->weights[m];
        }
        return pair_sum_add_siblings(context, &splitting->between, piece, piece, weight);
    }
    const double t = splitting->ambient - 2;
    double energy = 0;
    TRY(barycentre_energy(context, piece, piece, t, &energy));
    splitting->singular += weight * rescale_mean(t, energy, piece->size);
    return splitting->wavenumber > 0 ? pair_sum_add_self(context, &splitting->within, piece, weight)
                                     : HBEM_OK;
}

static Status sum_splitting(Context *context, Splitting *splitting, const Mesh *mesh,
                            double complex *mean) {
    splitting->weights[0] = 1;
    for (size_t i = 0; i < mesh->count; i++) {
        if (splitting->weights[i] > 0) {
            TRY(add_piece(context, splitting, &mesh->pieces[i]));
        }
    }
    const Kernel green = kernel_green(splitting->ambient, splitting->wavenumber);
    double complex between = 0;
    double complex within = 0;
    TRY(pair_sum_finish(context, &splitting->between, &green, &between));
    if (splitting->wavenumber > 0) {
        const Kernel remainder = kernel_remainder(splitting->ambient, splitting->wavenumber);
        TRY(pair_sum_finish(context, &splitting->within, &remainder, &within));
    }
    *mean = static_constant(splitting->ambient) * splitting->singular + within + between;
    return HBEM_OK;
}

Status barycentre_mesh_mean(Context *context, const Mesh *mesh, int ambient, double wavenumber,
                            double c_osc, double complex *mean) {
    Splitting splitting = {.ambient = ambient, .wavenumber = wavenumber, .c_osc = c_osc};
    splitting.weights = allocate(context, mesh->count, sizeof *splitting.weights);
    if (!splitting.weights) {
        return HBEM_OUT_OF_MEMORY;
    }
    const Status status = sum_splitting(context, &splitting, mesh, mean);
    pair_sum_free(&splitting.within);
    pair_sum_free(&splitting.between);
    free(splitting.weights);
    return status;
}

Status barycentre_self_mean(Context *context, const Shape *attractor, int ambient,
                            double wavenumber, double h, double c_osc, double complex *mean) {
    const MeshWidths widths = {.h = wavenumber * h > c_osc ? c_osc / wavenumber : h};
    Mesh mesh = {0};
    Status status = mesh_create(context, attractor, &widths, &mesh);
    if (status == HBEM_OK) {
        status = barycentre_mesh_mean(context, &mesh, ambient, wavenumber, c_osc, mean);
    }
    mesh_free(&mesh);
    return status;
}

static Status fixed_point_mean(Context *context, const Piece *piece, int ambient, double wavenumber,
                               size_t map, double complex *mean) {
    double potential = 0;
    double complex rest = 0;
    TRY(barycentre_potential(context, piece, map, ambient - 2, &potential));
    if (wavenumber > 0) {
        const Kernel remainder = kernel_remainder(ambient, wavenumber);
        double point[MAX_DIMENSION];
        similarity_fixed_point(&piece->shape->maps[map], point);
        TRY(point_sum(context, &remainder, piece, point, EVERY_CHILD, &rest));
    }
    *mean = static_constant(ambient) * potential + rest;
    return HBEM_OK;
}

Status barycentre_fixed_point_mean(Context *context, const Shape *attractor, int ambient,
                                   double wavenumber, double h, size_t map, double complex *mean) {
    Mesh mesh = {0};
    Status status = mesh_create(context, attractor, &(MeshWidths){.h = h}, &mesh);
    if (status == HBEM_OK) {
        status = fixed_point_mean(context, mesh.pieces, ambient, wavenumber, map, mean);
    }
    mesh_free(&mesh);
    return status;
}
