#include "solver/skeleton/proxy_surface.h"

#include <math.h>

#include "solver/skeleton/tuning.h"

double proxy_degree(double kr, double digits, double reach) {
    return spare_degrees +
           hypot(kr + wave_margin * cbrt(digits * digits * kr), digits / log10(reach));
}

size_t proxy_count(int n, int ambient, double degree) {
    const double half = ambient == 2 ? degree : hemisphere_oversampling * degree * degree;
    return (size_t)(n == ambient ? 2 * half : half) + 1;
}

static Location proxy_direction(int n, int ambient, size_t i, size_t count) {
    Location direction = {0};
    spread_direction(ambient, i, n == 1 ? 2 * count : count, direction.position);
    if (n == 1) {
        direction.height = direction.position[1];
    } else if (n < ambient) {
        const double z = direction.position[2];
        direction.height = pow((z + 1) / 2, height_grading);
        const double stretch = sqrt((1 - direction.height * direction.height) / (1 - z * z));
        direction.position[0] *= stretch;
        direction.position[1] *= stretch;
    }
    return direction;
}

Location proxy_location(int n, int ambient, double radius, size_t i, size_t count) {
    Location location = proxy_direction(n, ambient, i, count);
    for (int a = 0; a < n; a++) {
        location.position[a] *= radius;
    }
    location.height *= radius;
    return location;
}

double proxy_weight(int ambient, double wavenumber, double distance) {
    return ambient == 3 ? 4 * M_PI * distance : 2 * M_PI * sqrt(1 + wavenumber * distance);
}
