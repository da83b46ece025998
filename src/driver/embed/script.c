// A script's life and settings, and the ways into it.
#include "driver/embed/script.h"

#include <stdlib.h>

const char *qz_version(void) {
    return QZLLVM_VERSION;
}

// A script's life ---------------------------------------------------------------------------------------------------

static bool copy_options(QzScript *script, const QzOptions *options) {
    jmp_buf exhausted;
    script->arena.on_exhaustion = &exhausted;
    if (setjmp(exhausted)) return false;
    script->options = *options;
    script->options.language = string_copy_or_null(&script->arena, options->language);
    script->options.locale = string_copy_or_null(&script->arena, options->locale);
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
