#include "driver/embed/script.h"

#include "base/render.h"
#include "base/suggest.h"

#include <stdio.h>
#include <stdlib.h>

const char *qz_version(void) {
    return QZLLVM_VERSION;
}

// A script's life ---------------------------------------------------------------------------------------------------

static const char *copy_or_null(Arena *arena, const char *string) {
    return string ? text_to_string(arena, text_of(string)) : NULL;
}

static bool copy_options(QzScript *script, const QzOptions *options) {
    jmp_buf exhausted;
    script->arena.on_exhaustion = &exhausted;
    if (setjmp(exhausted)) return false;
    script->options = *options;
    script->options.language = copy_or_null(&script->arena, options->language);
    script->options.locale = copy_or_null(&script->arena, options->locale);
    return true;
}

QzScript *qz_script_new(const QzOptions *options) {
    QzScript *script = calloc(1, sizeof(QzScript));
    if (!script) return NULL;
    lock_init(&script->lock);
    handles_init(&script->handles);
    if (options && !copy_options(script, options)) {
        qz_script_free(script);
        return NULL;
    }
    script->locale = locale_from_environment();
    if (script->options.locale) locale_parse(script->options.locale, &script->locale); // Compiling reports a bad one.
    return script;
}

QzStatus qz_script_free(QzScript *script) {
    if (!script) return QZ_OK;
    if (script_enter(script) != QZ_OK) return QZ_BUSY;
    if (lock_depth(&script->lock) > 1) return script_leave(script, QZ_BUSY);

    timer_close(&script->timer);
    objects_finalise_all(script);
    if (script->run) qz_run_free(script->run);
    code_free(&script->code);
    script_clear_error(script);
    arena_free(&script->diagnostics_arena);
    arena_free(&script->arena);
    free(script);
    return QZ_OK;
}

int qz_script_exit_status(const QzScript *script) {
    return script ? script->exit_status : 0;
}

static bool can_be_interrupted(const QzScript *script) {
    return script && script->options.interruptible && script->run;
}

QzStatus qz_script_interrupt(QzScript *script) {
    if (!can_be_interrupted(script)) return QZ_MISUSE;
    qz_run_interrupt(script->run);
    return QZ_OK;
}

void qz_script_cancel_interrupt(QzScript *script) {
    if (can_be_interrupted(script)) qz_run_clear_interrupt(script->run);
}

QzStatus qz_script_limit_time(QzScript *script, double seconds) {
    const double century = 3e9;
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    if (!(seconds >= 0)) return script_leave(script, script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_BAD_TIME)));
    if (seconds > 0 && !script->options.interruptible) {
        if (script->run)
            return script_leave(script, script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NOT_INTERRUPTIBLE)));
        script->options.interruptible = true;
    }
    script->timer.limit = seconds > 0 && seconds < century ? (int64_t)(seconds * 1e9) + 1 : 0;
    script->is_ready = false;
    return script_leave(script, QZ_OK);
}

QzStatus qz_script_capture_stderr(QzScript *script, void (*take)(const char *bytes, size_t size, void *data),
                                  void *data) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    script->take_errors = take;
    script->errors_data = data;
    if (script->run) qz_run_capture_errors(script->run, take ? host_give_errors : NULL, script);
    return script_leave(script, QZ_OK);
}

size_t qz_script_heap_size(QzScript *script) {
    if (script_enter(script) != QZ_OK) return 0;
    size_t size = script->run ? qz_run_heap_size(script->run) : 0;
    script_leave(script, QZ_OK);
    return size;
}

static void collect(void *script) {
    handles_end_call(script);
    qz_run_collect();
}

QzStatus qz_script_collect(QzScript *script) {
    return script_work(script, collect, script);
}

// Working in it ------------------------------------------------------------------------------------------------------

QzStatus script_require_compiled(QzScript *script) {
    return script->run ? QZ_OK : script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NOT_COMPILED));
}

QzStatus script_work(QzScript *script, void (*body)(void *data), void *data) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    if (!script->run) return script_leave(script, script_require_compiled(script));
    uint32_t temporaries = script->handles.temporaries.count;
    status = script_call_now(script, body, data);
    if (status != QZ_OK) handles_drop_after(&script->handles, temporaries);
    return script_leave(script, status);
}

QzStatus script_prepare(QzScript *script, QzStatus (*body)(QzScript *script, const void *data), const void *data) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    if (script->run) return script_leave(script, script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_ALREADY_COMPILED)));
    jmp_buf exhausted;
    script->arena.on_exhaustion = &exhausted;
    if (setjmp(exhausted)) return script_leave(script, script_exhausted(script));
    return script_leave(script, body(script, data));
}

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
        .message = message ? message_format(arena, script->locale, *message) : copy_or_null(arena, failure.text),
        .help = copy_or_null(arena, failure.help),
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
