// Interrupts a run whose call has gone on for too long. Generated code only reads a flag, so a thread keeps the time.
// It takes no signal, and sleeps while no call is running.
#pragma once

#include "runtime/run.h"

#include <pthread.h>

// A zeroed one has no limit. Times are in nanoseconds.
typedef struct {
    int64_t limit;    // 0 for none.
    uint32_t calls;   // In progress. Only the outermost is timed.
    uint32_t made_in; // The process that has the thread, counted in forks from 1; or 0.
    pthread_t thread;
    pthread_mutex_t mutex; // For all that follows.
    pthread_cond_t changed;
    QzRun *run;
    int64_t deadline, wakes_at; // INT64_MAX for never.
    bool has_fired, is_closing;
} Timer;

// Either side of a call. The first gives false if there can be no thread, and the second whether the time ran out.
bool timer_start(Timer *timer, QzRun *run);
bool timer_stop(Timer *timer);

void timer_close(Timer *timer);
