/* Kaiser's window I_0(beta sqrt(1 - t^2)) on [-1, 1]. All but about e^-beta of its spectrum lies
 * within the frequency beta, which is nearly the best that any window does. */
#ifndef HBEM_FIELD_GRID_KAISER_H
#define HBEM_FIELD_GRID_KAISER_H

/* Its Fourier transform up to the frequency beta, and from there on a bound of its modulus. */
double kaiser_transform(double beta, double frequency);

/* Its integral from 0 to t, scaled to be 1 from t = 1 on, and good to about e^-beta. */
double kaiser_step(double beta, double t);

enum { MOST_WINDOW_WIDTH = 28, MOST_SERIES_TERMS = 100 };

/* The window stretched over some cells of a grid. */
typedef struct {
    int width; /* even */
    double beta;
    int term_count;
    double series[MOST_SERIES_TERMS]; /* in powers of 1 - t^2 */
} Window;

/* Its spectrum ends at the cut-off. Frequencies are in radians a cell. */
Window window_create(int width, double cut_off);
double window_transform(const Window *window, double frequency);

/* Its values at consecutive nodes, of which the first lies this many cells below its centre. */
void window_weights(const Window *window, double offset, double *weights);

#endif
