#include "kernel/kernel.h"

#include <float.h>
#include <math.h>

#include "kernel/loops.h"

static Kernel kernel_of(KernelKind kind, double wavenumber, double factor) {
    return (Kernel){
        .kind = kind, .wavenumber = wavenumber, .factor = factor, .loops = chosen_loops()};
}

Kernel kernel_power(double t) {
    const KernelKind power = t == 1 ? KERNEL_INVERSE : KERNEL_POWER;
    Kernel kernel = kernel_of(t == 0 ? KERNEL_LOG : power, 0, 1);
    kernel.exponent = t;
    return kernel;
}

Kernel kernel_green(int ambient, double wavenumber) {
    if (wavenumber == 0) {
        Kernel kernel = kernel_power(ambient - 2);
        kernel.factor = ambient == 2 ? -1 / (2 * M_PI) : 1 / (4 * M_PI);
        return kernel;
    }
    return kernel_of(ambient == 2 ? KERNEL_HANKEL : KERNEL_SPHERICAL, wavenumber, 1);
}

Kernel kernel_remainder(int ambient, double wavenumber) {
    return kernel_of(ambient == 2 ? KERNEL_HANKEL_REST : KERNEL_SPHERICAL_REST, wavenumber, 1);
}

/* Where k scale underflows, a Hankel kernel depends on it only through -log(k) / (2 pi). The
 * smallest normal number then stands in for it, and the offset makes up the difference. */
static void rescale_hankel(Kernel *kernel, double scale) {
    const double wavenumber = kernel->wavenumber;
    kernel->wavenumber = fmax(wavenumber * scale, DBL_MIN);
    if (wavenumber * scale < DBL_MIN) {
        kernel->offset -= kernel->factor * (log(wavenumber / DBL_MIN) + log(scale)) / (2 * M_PI);
    }
}

Kernel kernel_at_scale(const Kernel *kernel, double scale) {
    Kernel scaled = *kernel;
    switch (kernel->kind) {
    case KERNEL_LOG:
        scaled.offset += kernel->factor * log(scale);
        break;
    case KERNEL_POWER:
        scaled.factor *= pow(scale, -kernel->exponent);
        break;
    case KERNEL_HANKEL:
        rescale_hankel(&scaled, scale);
        break;
    case KERNEL_HANKEL_REST:
        rescale_hankel(&scaled, scale);
        scaled.offset += kernel->factor * log(scale) / (2 * M_PI);
        break;
    case KERNEL_INVERSE:
    case KERNEL_SPHERICAL:
        scaled.wavenumber *= scale;
        scaled.factor /= scale;
        break;
    case KERNEL_SPHERICAL_REST:
        /* It is k times a function of kr, so the factor makes up for an underflow here. */
        scaled.wavenumber = fmax(kernel->wavenumber * scale, DBL_MIN);
        scaled.factor *= kernel->wavenumber / scaled.wavenumber;
        break;
    }
    return scaled;
}

void kernel_values(const Kernel *kernel, size_t count, const double *distances,
                   double complex *values) {
    kernel->loops->values(kernel, count, distances, values);
}

static Interaction from_point(const double *point, double height, const Cloud *targets) {
    static const double UNIT_WEIGHT = 1;
    return (Interaction){.coordinates = point,
                         .weights = &UNIT_WEIGHT,
                         .count = 1,
                         .stride = 1,
                         .height = height,
                         .targets = targets};
}

static Interaction from_cloud(const Cloud *sources, const Cloud *targets) {
    return (Interaction){.coordinates = sources->coordinates,
                         .weights = sources->weights,
                         .count = sources->count,
                         .stride = sources->stride,
                         .targets = targets};
}

void kernel_row(const Kernel *kernel, const double *point, double height, const Cloud *cloud,
                double complex *values) {
    Interaction interaction = from_point(point, height, cloud);
    interaction.values = values;
    kernel->loops->interact(kernel, &interaction);
}

void kernel_row_real(const Kernel *kernel, const double *point, double height, const Cloud *cloud,
                     double *values) {
    Interaction interaction = from_point(point, height, cloud);
    interaction.real_parts = values;
    kernel->loops->interact(kernel, &interaction);
}

void kernel_potentials(const Kernel *kernel, const Cloud *sources, const Cloud *targets,
                       double complex *values) {
    Interaction interaction = from_cloud(sources, targets);
    interaction.values = values;
    kernel->loops->interact(kernel, &interaction);
}

double complex kernel_pair_sum(const Kernel *kernel, const Cloud *first, const Cloud *second) {
    double complex sum = 0;
    Interaction interaction = from_cloud(first, second);
    interaction.weighted_sum = &sum;
    kernel->loops->interact(kernel, &interaction);
    return sum;
}

void kernel_phases(const Kernel *kernel, const double *wavevector, const Cloud *cloud,
                   double complex *values) {
    kernel->loops->phases(wavevector, cloud, values);
}

void kernel_moments(const Kernel *kernel, const Cloud *first, const Cloud *second, size_t count,
                    double *moments) {
    kernel->loops->moments(kernel->kind, first, second, count, moments);
}
