// A program that has the process to itself: its settings, its signals and its `main`.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/errors/terminal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

// size = DIGITS [ ( "K" | "M" | "G" | "T" ) [ "i" ] ] [ "B" ]
bool qz_parse_size(const char *text, size_t *size) {
    if (*text < '0' || *text > '9') return false;
    char *rest = NULL;
    errno = 0;
    unsigned long long number = strtoull(text, &rest, 10);
    static const char units[] = "kmgt";
    const char *unit = *rest ? strchr(units, qz_ascii_lower(*rest)) : NULL;
    int shift = unit ? 10 * (int)(unit - units + 1) : 0;
    if (unit) rest += rest[1] == 'i' ? 2 : 1;
    if (qz_ascii_lower(*rest) == 'b') rest++;
    if (*rest || errno || number == 0 || number > (uint64_t)INT64_MAX >> shift) return false;
    *size = (size_t)number << shift;
    return true;
}

static bool read_size(const char *name, size_t *size) {
    const char *text = qz_variable(name);
    return !text || qz_parse_size(text, size);
}

const char *qz_settings_from_environment(QzSettings *settings) {
    const char *show = qz_variable("QZ_SHOW_ERRORS");
    *settings = (QzSettings){
        .spanish = qz_locale_speaks(qz_locale_name(), "es"),
        .show_recovered_errors = show && strcmp(show, "0") != 0,
        .stack_size = QZ_DEFAULT_STACK_SIZE,
        .is_from_environment = true,
    };
    if (!read_size("QZ_STACK", &settings->stack_size)) return "QZ_STACK";
    if (!read_size("QZ_MAX_HEAP", &settings->max_heap)) return "QZ_MAX_HEAP";
    return NULL;
}

bool qz_settings_for_process(QzSettings *settings) {
    const char *wrong = qz_settings_from_environment(settings);
    if (wrong) qz_error_show_early(settings, QZ_MESSAGE(RUN_NOT_A_SIZE, wrong));
    return !wrong;
}

static bool is_ours;

void qz_process_take(void) {
    if (is_ours) return;
    is_ours = true;
    qz_ignore_output_signals();
    qz_prepare_streams();
}

bool qz_process_is_ours(void) {
    return is_ours;
}

int qz_run_program(const QzModule *module, const QzSettings *settings) {
    QzRun *run = qz_run_for_module(module, settings);
    if (!run) return QZ_STATUS_RUNTIME_ERROR;
    qz_signals_watch(run);
    if (qz_run_module(run, module, true) == QZ_FAILED) qz_run_show_error(run, stderr);
    qz_signals_unwatch();
    int status = run->status;
    qz_run_free(run);
    return status;
}

int qz_main(const QzModule *module, int argc, char **argv) {
    QzSettings settings;
    if (!qz_settings_for_process(&settings)) return QZ_STATUS_MISUSE;
    settings.arguments = (const char *const *)argv + 1;
    settings.argument_count = argc > 0 ? (size_t)argc - 1 : 0;
    qz_process_take();
    return qz_run_program(module, &settings);
}
