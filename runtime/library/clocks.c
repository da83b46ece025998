// The time of day, the local time zone, and sleeping.
#include "runtime/library/world.h"

#include <time.h>

enum { NANOSECONDS = 1000000000, MILLISECONDS = 1000 };

int64_t qz_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * NANOSECONDS + now.tv_nsec;
}

// Whoever watches must see what was printed before the pause.
void qz_sleep(double seconds) {
    qz_flush_if_pending();
    double longest = (double)qz_patience_in_milliseconds() / (double)MILLISECONDS;
    double end = qz_clock() + seconds;
    for (;;) {
        qz_run_heed_interrupt();
        double left = end - qz_clock();
        if (!(left > 0)) return;
        int64_t nap = (int64_t)((left < longest ? left : longest) * (double)NANOSECONDS) + 1;
        nanosleep(&(struct timespec){nap / NANOSECONDS, nap % NANOSECONDS}, NULL);
    }
}

// The zone comes from a variable and from files, so a script that may not know those lives in UTC.
int64_t qz_zone_offset(int64_t unix_seconds) {
    const QzSettings *settings = &qz_thread.run->settings;
    if (settings->no_environment || settings->no_files) return 0;
    struct tm local;
    return localtime_r(&(time_t){unix_seconds}, &local) ? local.tm_gmtoff : 0;
}
