#include "api/aperture.h"

#include "core/terms.h"

static const char *plane_name(int ambient) {
    return ambient == 2 ? "y = 0" : "z = 0";
}

Status aperture_check_screen(Context *context, const hbem_screen *screen, int ambient) {
    if (screen->shape->n >= ambient) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s needs a flat screen in the plane %s, but this set has all %d coordinates "
                    "of the waves' space, which makes it an obstacle",
                    term(context, TERM_APERTURE), plane_name(ambient), ambient);
    }
    return HBEM_OK;
}

static int sign_of(double x) {
    return (x > 0) - (x < 0);
}

static int side_of(const hbem_waves *waves, size_t w) {
    const Wave *wave = &waves->items[w];
    const int sign = sign_of(wave->vector[waves->ambient - 1]);
    return wave->kind == WAVE_PLANE ? -sign : sign;
}

static Status refuse_wave(Context *context, const hbem_waves *waves, size_t w) {
    const char *plane = plane_name(waves->ambient);
    if (waves->items[w].kind == WAVE_CALLBACK) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "wave %zu is a field of no stated side; an aperture needs to know which side "
                    "of the plane %s it comes from: give %s",
                    w + 1, plane, term(context, TERM_FIELD_SIDE));
    }
    return FAIL(context, HBEM_INVALID_INPUT,
                "wave %zu %s the aperture's rigid plane %s, so it comes from neither side", w + 1,
                waves->items[w].kind == WAVE_PLANE ? "travels along" : "is a source in", plane);
}

Status aperture_find_sides(Context *context, const hbem_waves *waves, int *sides) {
    for (size_t w = 0; w < waves->count; w++) {
        if (side_of(waves, w) == 0) {
            return refuse_wave(context, waves, w);
        }
        if (sides) {
            sides[w] = side_of(waves, w);
        }
    }
    return HBEM_OK;
}

static bool is_beyond(const hbem_solution *solution, size_t w, const double *points, size_t i) {
    const size_t ambient = (size_t)solution->solver->problem.ambient;
    return solution_sides(solution)[w] * points[(i + 1) * ambient - 1] < 0;
}

void aperture_diffract(const hbem_solution *solution, const double *points, const Matrix *field) {
    for (size_t w = 0; solution_sides(solution) && w < field->columns; w++) {
        for (size_t i = 0; i < field->rows; i++) {
            if (is_beyond(solution, w, points, i)) {
                *complex_entry(field, i, w) = -*complex_entry(field, i, w);
            }
        }
    }
}

/* Points go to a caller's field this many at a time. */
enum { MIRROR_BATCH = 1024 };

/* The field is never asked for at the image of a point beyond, where its sources may lie. */
static Status complete_wave(Context *context, const hbem_solution *solution, size_t w,
                            const double *points, const Matrix *diffracted, const Matrix *total) {
    const Problem *problem = &solution->solver->problem;
    const size_t ambient = (size_t)problem->ambient;
    double images[MIRROR_BATCH * MAX_AMBIENT];
    double complex reflected[MIRROR_BATCH];
    size_t rows[MIRROR_BATCH];
    for (size_t i = 0; i < total->rows;) {
        size_t count = 0;
        for (; i < total->rows && count < MIRROR_BATCH; i++) {
            if (is_beyond(solution, w, points, i)) {
                *complex_entry(total, i, w) = *complex_entry(diffracted, i, w);
                continue;
            }
            for (size_t a = 0; a < ambient; a++) {
                images[count * ambient + a] = (a + 1 < ambient ? 1 : -1) * points[i * ambient + a];
            }
            rows[count++] = i;
        }
        if (count > 0) {
            TRY(wave_at_points(context, problem->ambient, problem->wavenumber,
                               &solution->waves.items[w], count, images, reflected));
        }
        for (size_t j = 0; j < count; j++) {
            *complex_entry(total, rows[j], w) += reflected[j];
        }
    }
    return HBEM_OK;
}

Status aperture_total_field(Context *context, const hbem_solution *solution, const double *points,
                            const Matrix *diffracted, const Matrix *total) {
    for (size_t w = 0; solution_sides(solution) && w < total->columns; w++) {
        TRY(complete_wave(context, solution, w, points, diffracted, total));
    }
    return HBEM_OK;
}

/* The screen radiates alike to both sides. */
hbem_status hbem_transmission_cross_sections(hbem_context *context, hbem_solution *solution,
                                             double *transmission) {
    if (!context || !solution || !transmission) {
        return FAIL(context, HBEM_INVALID_INPUT, "the solution or the cross-sections are NULL");
    }
    if (!solution_sides(solution)) {
        return FAIL(context, HBEM_INVALID_INPUT, "a transmission cross-section needs %s",
                    term(context, TERM_APERTURE));
    }
    const Status status = hbem_cross_sections(context, solution, transmission, NULL);
    for (size_t w = 0; has_result(status) && w < solution->waves.count; w++) {
        transmission[w] /= 2;
    }
    return status;
}
