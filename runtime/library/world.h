// What the primitives that reach outside the program share: a run's open streams, its last failure, and waiting.
#pragma once

#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/library/primitives.h"
#include "runtime/text/text.h"

#include <errno.h>
#include <poll.h>

typedef struct {
    bool is_open;
    bool has_started; // A byte-order mark is no longer expected.
    int descriptor;
    FILE *reader; // NULL if it is for writing.
    char *held;   // What is yet to be written. NULL unless it is a regular file, as nobody waits for those.
    size_t held_size;
} QzStream;

// Bytes outside the heap, so that gathering them cannot end the call while something is open.
typedef struct {
    char *bytes;
    size_t size, room;
} QzScratch;

struct QzWorld {
    int failure;
    QzStream *streams;
    size_t stream_count;
    QzScratch scratch[2];
};

// That of the current run, which is made when it is first asked for.
QzWorld *qz_world(void);

// Reasons for a failure that have no `errno`.
enum {
    QZ_NOT_ALLOWED = -1,
    QZ_HOLDS_NUL = -2,
    QZ_DAMAGED_UTF16 = -3,
    QZ_IS_UTF32 = -4,
    QZ_TOO_MUCH_OUTPUT = -5,
    QZ_STATUS_LOST = -6,
};

// Records the outcome of a primitive, and gives whether it is 0.
bool qz_world_outcome(int failure);

// The same for a system call that gives 0, or sets `errno`.
bool qz_world_check(int result);

// A copy for a system call. NULL after a failure: the host allows no files, or C would see only a part of it.
const char *qz_world_path(QzView path);

// False if memory has run out.
bool qz_scratch_add(QzScratch *scratch, const char *bytes, size_t size);
void qz_scratch_clear(QzScratch *scratch);

// In place of a descriptor that has taken the number of a closed standard stream, one that has not. -1 stays so.
int qz_above_standard(int descriptor);

// How long a wait may last before it looks for an interrupt, since one from another thread comes with no signal.
int qz_patience_in_milliseconds(void);

// Waits until the descriptor is ready. An interrupt ends the call.
void qz_wait_for(int descriptor, short events);

// Files and streams -------------------------------------------------------------------------------------------------

// Gives a descriptor that does not block, or -1 after a failure.
int qz_file_open(const char *name, int flags);

// Gives 0 or an `errno`. An interrupt ends the call.
int qz_file_write_all(int descriptor, const char *bytes, size_t size);

// The handle of the standard stream that has this name, or -1.
int qz_standard_output_named(const char *name);

// The phrase LIBRARY_`name`, or NULL.
const char *qz_phrase_named(const char *name, size_t size);
