/* What must hold for any bytes given to a reader. The fuzzers and the tests of their findings share
 * these. Each returns NULL, or says which promise was broken. */
#ifndef HBEM_TESTS_IO_FUZZ_CHECKS_H
#define HBEM_TESTS_IO_FUZZ_CHECKS_H

#include "geometry/definition.h"

/* Refused with a message, or read as valid maps that are written and read back exactly. */
const char *check_screen_bytes(const char *bytes, size_t size);
/* The same for a Fractint file. Its first line, if it starts with ':', names the entry. */
const char *check_ifs_bytes(const char *bytes, size_t size);
/* Refused with a message, or read as finite points. */
const char *check_points_bytes(const char *bytes, size_t size);
/* The same as a LIST, a vector and a grid. */
const char *check_list_bytes(const char *bytes, size_t size);

bool same_definition(const ScreenDefinition *a, const ScreenDefinition *b);

#endif
