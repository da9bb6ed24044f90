#include "api/field_stream.h"

#include "api/aperture.h"

typedef struct {
    const hbem_solution *solution;
    const double *points;
    NearFieldSink sink;
    void *user;
} Stream;

static Status pass_on(Context *context, void *user, size_t first, const Matrix *scattered,
                      const Matrix *total) {
    const Stream *stream = user;
    const hbem_solution *solution = stream->solution;
    const double *points = stream->points + first * (size_t)solution->solver->problem.ambient;
    aperture_diffract(solution, points, scattered);
    TRY(aperture_total_field(context, solution, points, scattered, total));
    return stream->sink(context, stream->user, first, scattered, total);
}

Status stream_near_field(Context *context, hbem_solution *solution, size_t count,
                         const double *points, NearFieldSink sink, void *user, double *error) {
    return solution_stream_near_field(context, solution, count, points, pass_on,
                                      &(Stream){solution, points, sink, user}, error);
}
