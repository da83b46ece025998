#include "cli/commands.h"

#include <string.h>

// The table ----------------------------------------------------------------------------------------------------------

enum { ANY_NUMBER = INT32_MAX };

// Sets of options.
enum {
    COMMON = OPTION_BIT(OPTION_COLOR) | OPTION_BIT(OPTION_ERROR_FORMAT) | OPTION_BIT(OPTION_LOCALE) |
             OPTION_BIT(OPTION_HELP) | OPTION_BIT(OPTION_VERSION),
    CHECKING = OPTION_BIT(OPTION_LANGUAGE) | OPTION_BIT(OPTION_TIME),
    COMPILING = CHECKING | OPTION_BIT(OPTION_LEVEL) | OPTION_BIT(OPTION_DEBUG) | OPTION_BIT(OPTION_LIBRARY_FOLDER),
    RUNNING = COMPILING | OPTION_BIT(OPTION_PROCEDURE) | OPTION_BIT(OPTION_NO_CACHE) | OPTION_BIT(OPTION_PERF_MAP),
    LINTING = CHECKING | OPTION_BIT(OPTION_DENY_WARNINGS) | OPTION_BIT(OPTION_HOST),
    TESTING = COMPILING | OPTION_BIT(OPTION_FILTER) | OPTION_BIT(OPTION_TIMEOUT) | OPTION_BIT(OPTION_VERBOSE),
    FORMATTING = OPTION_BIT(OPTION_LANGUAGE) | OPTION_BIT(OPTION_CHECK),
    DUMPING = COMPILING | OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_EMIT) | OPTION_BIT(OPTION_CPU),
    BUILDING = DUMPING | OPTION_BIT(OPTION_HEADER) | OPTION_BIT(OPTION_DEPFILE),
};

static const Command commands[] = {
    {"run", MSG_USAGE_RUN, MSG_COMMAND_RUN, RUNNING, 1, ANY_NUMBER, .stops_at_file = true, .run = command_run},
    {"build", MSG_USAGE_BUILD, MSG_COMMAND_BUILD, BUILDING, 1, 1, .takes_c_files = true, .run = command_build},
    {"dump", MSG_USAGE_ONE_FILE, MSG_COMMAND_DUMP, DUMPING, 1, 1, .run = command_dump},
    {"check", MSG_USAGE_FILES, MSG_COMMAND_CHECK, LINTING, 1, ANY_NUMBER, .run = command_check},
    {"test", MSG_USAGE_TEST, MSG_COMMAND_TEST, TESTING, 0, ANY_NUMBER, .run = command_test},
    {"fmt", MSG_USAGE_FORMAT, MSG_COMMAND_FORMAT, FORMATTING, 1, ANY_NUMBER, .run = command_format},
    {"repl", MSG_USAGE_REPL, MSG_COMMAND_REPL, COMPILING, 0, 0, .run = command_repl},
    {"lsp", MSG_USAGE_REPL, MSG_COMMAND_LSP, OPTION_BIT(OPTION_STDIO), 0, 0, .run = command_lsp},
    {"explain", MSG_USAGE_EXPLAIN, MSG_COMMAND_EXPLAIN, 0, 1, 1, .run = command_explain},
    {"cache", MSG_USAGE_CACHE, MSG_COMMAND_CACHE, 0, 1, 1, .run = command_cache},
};

const Command *command_at(size_t index) {
    return index < COUNT_OF(commands) ? &commands[index] : NULL;
}

const Command *command_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i].name, name) == 0) return &commands[i];
    }
    return NULL;
}

bool command_takes(const Command *command, OptionId option) {
    return (command->options | COMMON) & OPTION_BIT(option);
}

// What commands share ------------------------------------------------------------------------------------------------

void command_start_compilation(const Arguments *arguments, Compilation *compilation) {
    compilation_init(compilation, arguments->locale);
    compilation->arena.on_exhaustion = arguments->arena->on_exhaustion;
    compilation->language = arguments->language;
    compilation->library_folders = arguments->library_folders;
    compilation->c_files = arguments->c_files;
    compilation->options = (CodegenOptions){
        .level = arguments->level, .native_cpu = arguments->native_cpu, .debug_info = arguments->debug_info};
}

Status command_run_settings(const Arguments *arguments, QzSettings *settings) {
    *settings = (QzSettings){0};
    const char *wrong_variable = qz_settings_from_environment(settings);
    if (wrong_variable) return console_fail(arguments, MESSAGE(MSG_VARIABLE_NOT_A_SIZE, wrong_variable));
    settings->spanish = arguments->locale == LOCALE_SPANISH;
    settings->json_errors = arguments->json_errors;
    settings->color = arguments->color;
    return STATUS_OK;
}
