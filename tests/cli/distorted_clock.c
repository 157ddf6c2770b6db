/* Linked into a copy of the program, this makes all its clocks run fast, and by fits and starts. */
#include <time.h>

enum { SPEED = 1000 };

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the library's are reserved
int clock_gettime(clockid_t clock, struct timespec *now) {
    timespec_get(now, TIME_UTC);
    if (clock != CLOCK_REALTIME) /* waits are measured on that one */
        *now = (struct timespec){now->tv_sec * SPEED + now->tv_nsec / (1000000000 / SPEED), 0};
    return 0;
}
