#include "core/machine/address_space.h"

#include <math.h>
#include <sys/resource.h>

#include "core/machine/system_files.h"

static double room_under(struct rlimit limit, const char *used_key) {
    if (limit.rlim_cur == RLIM_INFINITY) {
        return INFINITY;
    }
    const double used = 1024 * read_count("/proc/self", "status", used_key, 0);
    return fmax((double)limit.rlim_cur - used, 0);
}

Room address_space_room(void) {
    struct rlimit on_all = {RLIM_INFINITY, RLIM_INFINITY}, on_data = on_all;
    (void)getrlimit(RLIMIT_AS, &on_all);
    (void)getrlimit(RLIMIT_DATA, &on_data);
    const Room all = {room_under(on_all, "VmSize:"), "the address-space limit"};
    const Room data = {room_under(on_data, "VmData:"), "the data-segment limit"};
    return data.bytes < all.bytes ? data : all;
}
