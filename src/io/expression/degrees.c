#include "io/expression/degrees.h"

#include <math.h>

/* sin(degrees + 90 quarters). The reduction is exact, and long double makes sin 30 = 1/2. */
static double shifted_sine(double degrees, int quarters) {
    int quotient = 0;
    const long double angle = remquo(degrees, 90, &quotient) * (M_PIl / 180);
    const int quadrant = (quotient % 4 + 4 + quarters) % 4;
    const double value = (double)(quadrant % 2 ? cosl(angle) : sinl(angle));
    return quadrant < 2 ? value + 0 : 0 - value; /* never -0 */
}

double sin_degrees(double degrees) {
    return shifted_sine(degrees, 0);
}

double cos_degrees(double degrees) {
    return shifted_sine(degrees, 1);
}
