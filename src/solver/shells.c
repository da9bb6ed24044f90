#include "solver/shells.h"

#include <math.h>

/* Others see a shell this much wider, so that even pieces with one centre are independent. */
static const double shell_widening = 1.2;

double shells_distance(int ambient, double first, double second, double distance) {
    const double a = shell_widening * first;
    const double b = shell_widening * second;
    if (distance >= a + b || distance <= fabs(a - b)) {
        return fmax(distance, fmax(a, b));
    }
    if (ambient == 3) {
        return 4 * a * b / (2 * (a + b) - distance - (a - b) * (a - b) / distance);
    }
    /* The potential of one circle is constant within it. Simpson's rule takes the other's outer
     * arc. */
    enum { STEPS = 8 };
    const double arc =
        acos(fmax(-1, fmin(1, (b * b - a * a - distance * distance) / (2 * a * distance))));
    double sum = 0;
    for (int i = 0; i <= STEPS; i++) {
        const double square = a * a + distance * distance + 2 * a * distance * cos(arc * i / STEPS);
        sum += (i % 2 ? 4 : i % STEPS ? 2 : 1) * log(square / (b * b)) / 2;
    }
    return b * exp(sum * arc / (3 * M_PI * STEPS));
}
