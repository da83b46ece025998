#include "runtime/host.h"

#include "runtime/calls.h"
#include "runtime/context.h"

QzValue qz_builtin_object(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count, const QzSite *site) {
    (void)arguments, (void)count;
    return qz_error_recover(site, QZ_MESSAGE(RUN_NOT_CALLABLE, self->text));
}

void qz_run_watch(QzRun *run, QzWatches *watches) {
    run->heap.watches = watches;
}

void qz_run_capture_errors(QzRun *run, void (*take)(const char *bytes, size_t size, void *data), void *data) {
    run->output.take_errors = take;
    run->output.errors_data = data;
}

size_t qz_run_heap_size(const QzRun *run) {
    return run->heap.old.bytes + run->heap.young;
}

void qz_run_add_help(QzRun *run, const char *help) {
    run->error.error.help = help;
}

bool qz_run_keep_reasons(QzRun *run, bool keeps) {
    bool kept = run->error.keeps_reasons;
    run->error.keeps_reasons = keeps;
    return kept;
}

bool qz_run_take_reason(QzRun *run) {
    QzErrorRecord *record = &run->error;
    if (!record->has_reason) return false;
    record->error = record->reason;
    record->error.text = memcpy(record->text, record->reason_text, strlen(record->reason_text) + 1);
    return true;
}

void qz_run_collect(void) {
    qz_heap_shrink(&qz_thread.run->heap);
}

_Noreturn void qz_run_abandon(void) {
    qz_run_end(QZ_FAILED, QZ_STATUS_RUNTIME_ERROR);
}

QzValue qz_run_fail_softly(const char *text) {
    char escaped[QZ_ERROR_TEXT_ROOM];
    qz_message_escape(escaped, sizeof escaped, text, strlen(text), true);
    return qz_error_recover(qz_thread.run->host_site, QZ_MESSAGE(RUN_HOST_FAILED, escaped));
}

bool qz_run_is_stack_low(void) {
    return (uintptr_t)__builtin_frame_address(0) < qz_thread.run->state->stack_limit;
}
