#include "geometry/definition.h"

#include <math.h>

Status check_index(Context *context, double re, double im) {
    if (!isfinite(re) || !isfinite(im)) {
        return FAIL(context, HBEM_INVALID_INPUT, "the refractive index is not finite");
    }
    if (re <= 0) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the refractive index has real part %g, which must be positive", re);
    }
    if (im < 0) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the refractive index %g%+gi would amplify waves: the time convention here is "
                    "exp(-i omega t), so an absorbing medium has %g%+gi",
                    re, im, re, -im);
    }
    return HBEM_OK;
}

bool definition_has_index(const ScreenDefinition *definition) {
    for (size_t p = 0; p < definition->part_count; p++) {
        if (definition->parts[p].has_index) {
            return true;
        }
    }
    return false;
}
