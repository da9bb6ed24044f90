/* Amounts of memory as people write them: 500MB, 1.5 GiB, 8G. */
#ifndef HBEM_IO_TEXT_BYTE_SIZE_H
#define HBEM_IO_TEXT_BYTE_SIZE_H

#include "core/context.h"

/* kB counts in thousands; KiB, and K alone, in 1024s. The caller names the text in the message. */
Status parse_byte_size(Context *context, const char *text, double *bytes);

#endif
