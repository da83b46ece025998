// Runs one test in a process of its own. So its globals are new, and nothing that it does can harm the next.
#pragma once

#include "base/text.h"
#include "runtime/errors/error.h"

#include <limits.h>

typedef enum {
    TRIAL_EXITED, // `number` is the status. A test that C code ends has no time to say so, so this is zero.
    TRIAL_PASSED,
    TRIAL_RETURNED_ERROR,
    TRIAL_RUNTIME_ERROR,
    TRIAL_KILLED, // `number` is the signal.
    TRIAL_TIMED_OUT,
    TRIAL_NOT_STARTED, // `number` is an `errno`.
} TrialEnding;

// The test's process fills it in. Its pointers lead to constants, which lie at the same addresses in ours.
typedef struct {
    TrialEnding ending;
    int number;
    char text[QZ_ERROR_TEXT_ROOM], help[QZ_ERROR_TEXT_ROOM];
    const char *code;
    QzPlace place;
    QzPlace calls[QZ_TRACED_CALLS];
    size_t call_count;
} Verdict;

// Of a test's output, only the end is kept.
enum { TRIAL_OUTPUT_KEPT = 1 << 20, TRIAL_OUTPUT_ROOM = 2 * TRIAL_OUTPUT_KEPT };

typedef struct {
    Verdict verdict;
    Text output; // Standard output and error, in order.
    bool is_output_cut;
    double seconds;
} Trial;

typedef struct {
    const QzModule *module; // Its `main` is that of driver/run/tests.h.
    QzSettings settings;
    double time_limit; // In seconds; 0 for none.
    char *room;        // For TRIAL_OUTPUT_ROOM bytes. A trial's output lasts until the next.
} TrialSetting;

void trial_run(const TrialSetting *setting, uint32_t test, Trial *trial);
