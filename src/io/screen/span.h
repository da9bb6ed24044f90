/* The dimension of the least line, plane or space that holds a screen. */
#ifndef HBEM_IO_SCREEN_SPAN_H
#define HBEM_IO_SCREEN_SPAN_H

#include "geometry/definition.h"

int screen_span(const ScreenDefinition *definition);

#endif
