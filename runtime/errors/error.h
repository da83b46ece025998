// Raising run-time errors. Nothing here allocates, since it may be memory that has run out.
#pragma once

#include "runtime/errors/message.h"
#include "runtime/run.h"

// For a process whose environment asks for what makes no sense.
enum { QZ_STATUS_MISUSE = 2 };

enum { QZ_ERROR_TEXT_ROOM = 4096, QZ_TRACED_CALLS = 24 };

// A QzRunError and what it points to.
typedef struct {
    QzRunError error;
    char text[QZ_ERROR_TEXT_ROOM];
    QzTracedCall calls[QZ_TRACED_CALLS];

    // The latest error that ended only one call of the program's own. It is kept apart, and only if that is asked for.
    bool keeps_reasons;
    bool has_reason; // False again once a function has ended with no value and no error.
    QzRunError reason;
    char reason_text[QZ_ERROR_TEXT_ROOM];
} QzErrorRecord;

// Makes it the run's last error, with no calls.
void qz_error_record(QzRun *run, const QzSite *site, QzMessage message);

// Ends the run's innermost call with the error. The site may be NULL.
_Noreturn void qz_error_raise(const QzSite *site, QzMessage message);

// The same, but at a recoverable site it does as qz_report does, and gives QZ_NOTHING.
QzValue qz_error_recover(const QzSite *site, QzMessage message);

// Whether anyone wants to know of an error that ends only one call of the program's own; and telling them.
bool qz_error_is_recovery_heeded(void);
void qz_error_note_recovered(const QzSite *site, QzMessage message);

// These three name the place that the program last left in its QzState.
_Noreturn void qz_fail_out_of_memory(void);
_Noreturn void qz_fail_heap_cap(size_t cap);
_Noreturn void qz_fail_too_long(void);

_Noreturn void qz_fail_index(const QzSite *site, int64_t index, int64_t length);
void qz_check_slice(const QzSite *site, int64_t from, int64_t to, int64_t length);

// In the language of the current run.
const char *qz_error_phrase(QzMessageId id);

// Why a system call failed, in the user's language where the catalogue has the `errno` value.
const char *qz_error_reason(int error);

QzPlace qz_site_place(const QzSite *site);

// Adds calls to the run's last error: `innermost`, unless NULL, and those in no more than so many frames.
void qz_trace_calls(QzRun *run, const QzSite *innermost, size_t most_frames);

// For what goes wrong before there is a run.
void qz_error_show_early(const QzSettings *settings, QzMessage message);
