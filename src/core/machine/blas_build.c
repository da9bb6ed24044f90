#include "core/machine/blas_build.h"

#include <cblas.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* Every build has at least twice as many buffers. */
enum { FEWEST_CALLERS = 25 };

/* There are buffers for MAX_THREADS threads of OpenBLAS's own, and for as many callers. A serial
 * build may hand one buffer to two callers, unless it has locks. */
BlasBuild blas_build_described(BlasThreading threading, const char *description) {
    if (threading == BLAS_SERIAL) {
        const int callers = strstr(description, "USE_LOCKING") ? FEWEST_CALLERS : 1;
        return (BlasBuild){threading, INT_MAX, callers};
    }
    static const char key[] = "MAX_THREADS=";
    const char *found = strstr(description, key);
    const int stated = found ? (int)strtol(found + strlen(key), NULL, 10) : 0;
    const int most = stated > 0 ? stated : FEWEST_CALLERS;
    return (BlasBuild){threading, most, most};
}

static BlasBuild loaded;

static void describe_loaded(void) {
    loaded = blas_build_described((BlasThreading)openblas_get_parallel(), blas_description());
}

BlasBuild blas_build(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, describe_loaded);
    return loaded;
}

const char *blas_description(void) {
    return openblas_get_config();
}
