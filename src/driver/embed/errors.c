// A script's last error: how the library records one, and how the host reads it.
#include "driver/embed/script.h"

#include "base/render.h"
#include "base/suggest.h"

#include <stdio.h>
#include <stdlib.h>

// Recording errors --------------------------------------------------------------------------------------------------

Digits digits_of(size_t number) {
    Digits digits;
    (void)snprintf(digits.text, sizeof digits.text, "%zu", number);
    return digits;
}

void script_clear_error(QzScript *script) {
    arena_free(&script->error_arena);
    free(script->run_report);
    script->error = (QzDiagnostic){0};
    script->report = script->run_report = NULL;
    script->error_is_the_runs = false;
    script->error_count++;
}

QzStatus script_exhausted(QzScript *script) {
    script_clear_error(script);
    script->report = script->error.message = message_template(script->locale, MSG_COMPILER_EXHAUSTED);
    return QZ_SYSTEM_ERROR;
}

// The text may be part of the last error, so that goes only once it has been copied.
static QzStatus record_error(QzScript *script, Arena *arena, QzStatus status, const Message *message, Failure failure) {
    jmp_buf exhausted;
    arena->on_exhaustion = &exhausted;
    if (setjmp(exhausted)) {
        arena_free(arena);
        return script_exhausted(script);
    }
    QzDiagnostic error = {
        .message = message ? message_format(arena, script->locale, *message) : string_copy_or_null(arena, failure.text),
        .help = string_copy_or_null(arena, failure.help),
    };
    Buffer out = {.arena = arena};
    render_failure(&out, script->locale, error.message, error.help, RENDER_PLAIN);
    const char *report = buffer_text(&out).bytes;

    script_clear_error(script);
    script->error_arena = *arena;
    script->error = error;
    script->report = report;
    return status;
}

QzStatus script_fail(QzScript *script, QzStatus status, Message message) {
    return record_error(script, &(Arena){0}, status, &message, (Failure){0});
}

QzStatus script_fail_with(QzScript *script, QzStatus status, Failure failure) {
    return record_error(script, &(Arena){0}, status, NULL, failure);
}

QzStatus script_run_ended(QzScript *script, QzEnding ending) {
    if (ending == QZ_EXITED) {
        script->exit_status = qz_run_status(script->run);
        return script_fail(script, QZ_EXIT,
                           MESSAGE(MSG_HOST_SCRIPT_EXITED, digits_of((size_t)script->exit_status).text));
    }
    QzStatus status = script->verdict == QZ_OK ? QZ_RUNTIME_ERROR : script->verdict;
    script->verdict = QZ_OK;
    if (status == QZ_MISUSE) return status; // script_refuse has recorded it.
    const QzRunError *error = qz_run_error(script->run);
    script_clear_error(script);
    script->error_is_the_runs = true;
    script->error = (QzDiagnostic){.code = error->code,
                                   .message = error->text,
                                   .help = error->help,
                                   .file = error->place.file,
                                   .line = error->place.line,
                                   .column = error->place.column};
    return status;
}

_Noreturn void script_raise(QzScript *script, Message message) {
    script_fail(script, QZ_RUNTIME_ERROR, message);
    qz_run_fail(script->error.message);
}

_Noreturn void script_refuse(QzScript *script, Message message) {
    script_fail(script, QZ_MISUSE, message);
    script->verdict = QZ_MISUSE;
    qz_run_abandon();
}

QzStatus script_fail_on_name(QzScript *script, const Table *table, const char *name, MessageId plain,
                             MessageId similar) {
    Suggestion suggestion = suggest_start(NULL, text_of(name));
    for (size_t i = 0; i < table->capacity; i++) {
        if (table->entries[i].value) suggest_consider(&suggestion, table->entries[i].key);
    }
    const char *best = suggestion.best.bytes;
    return script_fail(script, QZ_MISUSE, best ? MESSAGE(similar, name, best) : MESSAGE(plain, name));
}

static QzStatus fail_for_host(QzScript *script, QzStatus failure, const char *message) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    return script_leave(script, script_fail_with(script, failure, (Failure){.text = message ? message : ""}));
}

QzStatus qz_script_raise(QzScript *script, const char *message) {
    return fail_for_host(script, QZ_RUNTIME_ERROR, message);
}

QzStatus qz_script_fail(QzScript *script, const char *message) {
    return fail_for_host(script, QZ_FAILURE, message);
}

// Reading them ------------------------------------------------------------------------------------------------------

const QzDiagnostic *qz_script_diagnostic(const QzScript *script, size_t index) {
    return script && index < script->diagnostics.count ? &script->diagnostics.items[index] : NULL;
}

const QzDiagnostic *qz_script_error(const QzScript *script) {
    return script && script->error.message ? &script->error : NULL;
}

static void report_run_error(QzScript *script) {
    size_t size = 0;
    FILE *stream = open_memstream(&script->run_report, &size);
    if (stream) qz_run_show_error(script->run, stream);
    script->report = stream && fclose(stream) == 0 ? script->run_report : script->error.message;
}

const char *qz_script_report(QzScript *script) {
    if (script_enter(script) != QZ_OK) return "";
    if (!script->report && script->error_is_the_runs) report_run_error(script);
    const char *report = script->report ? script->report : "";
    script_leave(script, QZ_OK);
    return report;
}
