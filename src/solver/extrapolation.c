#include "solver/extrapolation.h"

#include <math.h>

Combination combine_last(size_t count) {
    Combination combination = {0};
    combination.value[count - 1] = 1;
    if (count > 1) {
        combination.check_count = 1;
        combination.checks[0][count - 1] = 1;
        combination.checks[0][count - 2] = -1;
    }
    return combination;
}

static double observed_ratio(const double complex *const *s, size_t last, size_t length) {
    double along = 0;
    double square = 0;
    for (size_t i = 0; i < length; i++) {
        const double complex before = s[last - 1][i] - s[last - 2][i];
        along += creal(conj(before) * (s[last][i] - s[last - 1][i]));
        square += creal(conj(before) * before);
    }
    return fmin(fmax(along / square, 0), 0.9);
}

Combination combine_sequence(size_t count, const double complex *const *signatures, size_t length) {
    Combination combination = combine_last(count);
    if (count < 4) {
        combination.least_error = 1;
        return combination;
    }
    const size_t last = count - 1;
    const double ratio = observed_ratio(signatures, last, length);
    const double earlier = observed_ratio(signatures, last - 1, length);
    combination.value[last] = 1 / (1 - ratio);
    combination.value[last - 1] = -ratio / (1 - ratio);
    combination.checks[0][last] = combination.value[last];
    combination.checks[0][last - 1] = combination.value[last - 1] - 1 / (1 - earlier);
    combination.checks[0][last - 2] = earlier / (1 - earlier);
    return combination;
}
