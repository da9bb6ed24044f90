#include <math.h>

#include "api/aperture.h"
#include "solver/limit/near_field.h"

typedef struct {
    const hbem_solution *solution;
    const double *points;
    hbem_near_field_callback callback;
    void *user;
} Stream;

static Status pass_on(Context *context, void *user, size_t first, const Matrix *scattered,
                      const Matrix *total) {
    const Stream *stream = user;
    const hbem_solution *solution = stream->solution;
    const double *points = stream->points + first * (size_t)solution->solver->problem.ambient;
    aperture_diffract(solution, points, scattered);
    TRY(aperture_total_field(context, solution, points, scattered, total));
    for (size_t w = 0; w < total->columns; w++) {
        if (stream->callback(stream->user, w, first, total->rows,
                             (const hbem_complex *)complex_entry(scattered, 0, w),
                             (const hbem_complex *)complex_entry(total, 0, w))) {
            return FAIL(context, HBEM_CANCELLED, "cancelled by the near field's callback");
        }
    }
    return HBEM_OK;
}

hbem_status hbem_stream_near_field(hbem_context *context, hbem_solution *solution, size_t count,
                                   const double *points, hbem_near_field_callback callback,
                                   void *user, double *error_estimate) {
    if (!context || !solution || !points || count == 0 || !callback) {
        return FAIL(context, HBEM_INVALID_INPUT, "there is no solution, no point or no callback");
    }
    const size_t ambient = (size_t)solution->solver->problem.ambient;
    for (size_t i = 0; i < count * ambient; i++) {
        if (!isfinite(points[i])) {
            return FAIL(context, HBEM_INVALID_INPUT, "point %zu is not finite", i / ambient + 1);
        }
    }
    double error = 0;
    return solution_stream_near_field(context, solution, count, points, pass_on,
                                      &(Stream){solution, points, callback, user},
                                      error_estimate ? error_estimate : &error);
}
