/* Limits on screens, in whatever form they come. */
#ifndef HBEM_IO_TEXT_LIMITS_H
#define HBEM_IO_TEXT_LIMITS_H

enum { MAX_SCREEN_MEGABYTES = 16, MAX_MAPS = 4096, MAX_PARTS = 1024, MAX_UNION_DEPTH = 8 };

#endif
