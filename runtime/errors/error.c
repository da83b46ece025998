#include "runtime/errors/error.h"

#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/dynamic/value.h"

#include <errno.h>

// Unwinding takes about a microsecond a frame, and the far end of a runaway recursion is millions of frames away.
enum { FRAMES_TRACED = 200000, FRAMES_TRACED_IN_RUNAWAY = 1000 };

const char *qz_error_phrase(QzMessageId id) {
    return qz_message_phrase(id, qz_thread.run->settings.spanish);
}

const char *qz_error_reason(int error) {
#define TRY(name) \
    if (error == (name)) return qz_error_phrase(QZ_ERRNO_##name);
    QZ_KNOWN_ERRNOS(TRY)
#undef TRY
    return strerror(error);
}

static const char *help_for(QzMessage message, const QzSettings *settings) {
    QzMessageId id = message.id;
    if (id == QZ_RUN_INDEX && message.first[0] == '-')
        return qz_message_phrase(QZ_RUN_HELP_NEGATIVE, settings->spanish);
    if (id == QZ_RUN_STACK_EXHAUSTED && settings->stack_size && settings->is_from_environment)
        return qz_message_phrase(QZ_RUN_HELP_STACK, settings->spanish);
    if (id == QZ_RUN_MISSING_KEY) return qz_message_phrase(QZ_RUN_HELP_MISSING_KEY, settings->spanish);
    if (id == QZ_RUN_MAP_CHANGED) return qz_message_phrase(QZ_RUN_HELP_MAP_CHANGED, settings->spanish);
    return NULL;
}

static QzRunError describe(const QzRun *run, const QzSite *site, QzMessage message, char text[QZ_ERROR_TEXT_ROOM]) {
    qz_message_format(text, QZ_ERROR_TEXT_ROOM, message, run->settings.spanish);
    return (QzRunError){
        .code = qz_message_code(message.id),
        .text = text,
        .help = message.help ? message.help : help_for(message, &run->settings),
        .place = qz_site_place(site),
        .calls = run->error.calls,
    };
}

void qz_error_record(QzRun *run, const QzSite *site, QzMessage message) {
    run->error.error = describe(run, site, message, run->error.text);
}

const QzRunError *qz_run_error(const QzRun *run) {
    return &run->error.error;
}

static void prepare_to_fail(const QzSite *site, QzMessage message) {
    QzRun *run = qz_thread.run;
    qz_output_try_flush(); // If this fails too, the first error is the one to tell of.
    qz_error_record(run, site, message);
    qz_trace_calls(run, NULL, message.id == QZ_RUN_STACK_EXHAUSTED ? FRAMES_TRACED_IN_RUNAWAY : FRAMES_TRACED);
}

// See qz_run_end for why the ways to it from a deep stack are hidden from AddressSanitizer.
__attribute__((no_sanitize_address)) _Noreturn void qz_error_raise(const QzSite *site, QzMessage message) {
    prepare_to_fail(site, message);
    qz_run_end(QZ_FAILED, QZ_STATUS_RUNTIME_ERROR);
}

bool qz_error_is_recovery_heeded(void) {
    return qz_thread.run->settings.show_recovered_errors || qz_thread.run->error.keeps_reasons;
}

void qz_error_note_recovered(const QzSite *site, QzMessage message) {
    QzRun *run = qz_thread.run;
    run->error.has_reason = run->error.keeps_reasons;
    if (run->error.keeps_reasons) run->error.reason = describe(run, site, message, run->error.reason_text);
    if (!run->settings.show_recovered_errors) return;
    qz_output_flush();
    qz_error_record(run, site, message);
    qz_run_show_error(run, stderr);
}

QzValue qz_error_recover(const QzSite *site, QzMessage message) {
    if (!site || !site->recoverable) qz_error_raise(site, message);
    if (qz_error_is_recovery_heeded()) qz_error_note_recovered(site, message);
    return QZ_NOTHING;
}

// Errors in the program's or the host's own words -------------------------------------------------------------------

_Noreturn static void raise_with_text(const QzSite *site, QzMessageId id, const char *bytes, size_t size) {
    char text[QZ_ERROR_TEXT_ROOM - 64]; // The rest is for the words around it.
    qz_message_escape(text, sizeof text, bytes, size, true);
    qz_error_raise(site, (QzMessage){.id = id, .first = text});
}

_Noreturn void qz_panic(QzView message, const QzSite *site) {
    raise_with_text(site, QZ_RUN_PANIC, qz_string_bytes(message), message.count);
}

_Noreturn void qz_run_fail(const char *text) {
    raise_with_text(qz_thread.run->host_site, QZ_RUN_HOST_FAILED, text, strlen(text));
}

_Noreturn void qz_run_fail_again(void) {
    qz_trace_calls(qz_thread.run, qz_thread.run->host_site, FRAMES_TRACED);
    qz_run_end(QZ_FAILED, QZ_STATUS_RUNTIME_ERROR);
}
