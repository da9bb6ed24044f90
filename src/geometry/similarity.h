/* Similarities x -> ratio A x + shift of R^n, with A orthogonal. */
#ifndef HBEM_GEOMETRY_SIMILARITY_H
#define HBEM_GEOMETRY_SIMILARITY_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_DIMENSION = 8, MAX_AMBIENT = 3 };

typedef struct {
    int n;
    double ratio;
    double shift[MAX_DIMENSION];
    double matrix[MAX_DIMENSION * MAX_DIMENSION]; /* A[i][j] at i n + j */
} Similarity;

/* No output may be one of the inputs. */
void similarity_identity(int n, Similarity *s);
void similarity_apply(const Similarity *s, const double *x, double *image);
void similarity_apply_inverse(const Similarity *s, const double *x, double *preimage);
/* outer o inner */
void similarity_compose(const Similarity *outer, const Similarity *inner, Similarity *result);
/* frame^-1 o s: what s looks like from within the frame. */
void similarity_relative(const Similarity *frame, const Similarity *s, Similarity *result);
/* The same map in R^n, n >= s->n, leaving the new axes unturned. */
void similarity_lift(const Similarity *s, int n, Similarity *lifted);
/* For a ratio below 1. */
void similarity_fixed_point(const Similarity *s, double *point);
/* Of x -> B x + shift, for any B of norm below 1, by rows. */
void affine_fixed_point(int n, const double *linear, const double *shift, double *point);

/* Unit vector i of `count` that spread evenly over the circle, or for n = 3 over the sphere. */
void spread_direction(int n, size_t i, size_t count, double *direction);

double vector_norm(int n, const double *x);
double vector_distance(int n, const double *x, const double *y);

#endif
