/* Sums of plane waves from many points at many wavevectors: a non-uniform Fourier transform of the
 * third type (Lee and Greengard). It is good to a few times the rounding of the phases. */
#ifndef HBEM_FIELD_GRID_SPECTRUM_H
#define HBEM_FIELD_GRID_SPECTRUM_H

#include "field/grid/footprints.h"

/* A zeroed Spectrum is empty and may be freed. */
typedef struct {
    Window window;
    Nodes nodes;
    GridBox box; /* of the nodes that the points reach, in the middle of the grid */
    FourierGrid grid;
} Spectrum;

/* For wavevectors up to this length. The bytes are the grid's, and the operations those of a large
 * factorisation that take as long. */
double spectrum_bytes(const Cloud *points, double wavenumber);
double spectrum_operations(const Cloud *points, double wavenumber, double wavevector_count);

/* Free it even on failure. */
Status spectrum_create(Context *context, const Cloud *points, const double complex *charges,
                       double wavenumber, Spectrum *spectrum);
void spectrum_free(Spectrum *spectrum);

/* values[j] = sum over i of charges[i] e^(i wavevector_j . point_i). Spoils the wavevectors. */
Status spectrum_evaluate(Context *context, const Spectrum *spectrum, const Cloud *wavevectors,
                         double complex *values);

#endif
