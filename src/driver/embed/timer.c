#include "driver/embed/timer.h"

#include <signal.h>
#include <time.h>

enum {
    SECOND = 1000000000,
    REMINDER = SECOND / 1000, // A host's function may swallow the error, so the interrupt is repeated.
};

// A child process has none of its parent's threads.
static _Atomic uint32_t process = 1;

static void count_fork(void) {
    process++;
}

static void watch_forks(void) {
    pthread_atfork(NULL, NULL, count_fork);
}

static int64_t now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (int64_t)time.tv_sec * SECOND + time.tv_nsec;
}

static void *keep_time(void *data) {
    Timer *timer = data;
    pthread_mutex_lock(&timer->mutex);
    while (!timer->is_closing) {
        if (now() >= timer->deadline) {
            qz_run_interrupt(timer->run);
            timer->has_fired = true;
            timer->deadline = now() + REMINDER;
        }
        timer->wakes_at = timer->deadline;
        struct timespec until = {timer->wakes_at / SECOND, timer->wakes_at % SECOND};
        pthread_cond_timedwait(&timer->changed, &timer->mutex, &until);
    }
    pthread_mutex_unlock(&timer->mutex);
    return NULL;
}

static bool start_thread(Timer *timer, QzRun *run) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_forks);
    *timer = (Timer){.limit = timer->limit, .run = run, .deadline = INT64_MAX, .wakes_at = INT64_MAX};
    pthread_mutex_init(&timer->mutex, NULL);
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&timer->changed, &attributes);
    pthread_condattr_destroy(&attributes);

    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before); // For the thread to inherit.
    if (pthread_create(&timer->thread, NULL, keep_time, timer) == 0) timer->made_in = process;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return timer->made_in != 0;
}

// Mostly the thread is still waiting for an earlier call's deadline, and need not be woken.
bool timer_start(Timer *timer, QzRun *run) {
    if (!timer->calls && timer->made_in != process && !start_thread(timer, run)) return false;
    if (timer->calls++) return true;
    pthread_mutex_lock(&timer->mutex);
    timer->deadline = now() + timer->limit;
    if (timer->deadline < timer->wakes_at) {
        timer->wakes_at = timer->deadline;
        pthread_cond_signal(&timer->changed);
    }
    pthread_mutex_unlock(&timer->mutex);
    return true;
}

bool timer_stop(Timer *timer) {
    bool is_outermost = --timer->calls == 0;
    if (timer->made_in != process) return false;
    pthread_mutex_lock(&timer->mutex);
    bool has_fired = timer->has_fired;
    if (is_outermost) {
        timer->deadline = INT64_MAX;
        timer->has_fired = false;
    }
    pthread_mutex_unlock(&timer->mutex);
    // The error of an inner call has used up the interrupt, and the outer ones must end too.
    if (has_fired) (is_outermost ? qz_run_clear_interrupt : qz_run_interrupt)(timer->run);
    return has_fired;
}

void timer_close(Timer *timer) {
    if (timer->made_in != process) return;
    pthread_mutex_lock(&timer->mutex);
    timer->is_closing = true;
    pthread_cond_signal(&timer->changed);
    pthread_mutex_unlock(&timer->mutex);
    pthread_join(timer->thread, NULL);
    pthread_cond_destroy(&timer->changed);
    pthread_mutex_destroy(&timer->mutex);
}
