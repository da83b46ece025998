// A program that has the process to itself: its settings, its signals and its `main`.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/errors/terminal.h"

#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

// size = DIGITS [ ( "K" | "M" | "G" | "T" ) [ "i" ] ] [ "B" ]
bool qz_parse_size(const char *text, size_t *size) {
    if (!isdigit((unsigned char)*text)) return false;
    char *rest = NULL;
    errno = 0;
    unsigned long long number = strtoull(text, &rest, 10);
    static const char units[] = "KMGT";
    const char *unit = *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;
    int shift = unit ? 10 * (int)(unit - units + 1) : 0;
    if (unit) rest += rest[1] == 'i' ? 2 : 1;
    if (toupper((unsigned char)*rest) == 'B') rest++;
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

static void do_nothing(int signal) {
    (void)signal;
}

// Unlike SIG_IGN, a handler is not handed down to the commands that a program starts.
void qz_ignore_output_signals(void) {
    struct sigaction action = {.sa_handler = do_nothing, .sa_flags = SA_RESTART};
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
}

int qz_main(const QzModule *module, int argc, char **argv) {
    QzSettings settings;
    if (!qz_settings_for_process(&settings)) return QZ_STATUS_MISUSE;
    settings.arguments = (const char *const *)argv + 1;
    settings.argument_count = argc > 0 ? (size_t)argc - 1 : 0;
    qz_ignore_output_signals();
    return qz_run_program(module, &settings);
}
