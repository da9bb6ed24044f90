#include "core/machine/address_space.h"

#include <math.h>
#include <sys/resource.h>

#include "core/machine/system_files.h"

static double room_under(int resource, const char *used_key) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return INFINITY;
    }
    const double used = 1024 * read_count("/proc/self", "status", used_key, 0);
    return fmax((double)limit.rlim_cur - used, 0);
}

Room address_space_room(void) {
    const Room all = {room_under(RLIMIT_AS, "VmSize:"), "the address-space limit"};
    const Room data = {room_under(RLIMIT_DATA, "VmData:"), "the data-segment limit"};
    return data.bytes < all.bytes ? data : all;
}
