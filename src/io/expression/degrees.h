/* Sines and cosines of angles in degrees, exact at multiples of 90. */
#ifndef HBEM_IO_EXPRESSION_DEGREES_H
#define HBEM_IO_EXPRESSION_DEGREES_H

double sin_degrees(double degrees);
double cos_degrees(double degrees);

#endif
