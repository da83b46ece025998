// The command line: the commands, the options, and what the user asked for.
#pragma once

#include "driver/artifact/artifact.h"
#include "runtime/run.h"

typedef enum {
    OPTION_OUTPUT,
    OPTION_EMIT,
    OPTION_PROCEDURE,
    OPTION_LEVEL,
    OPTION_DEBUG,
    OPTION_LANGUAGE,
    OPTION_LIBRARY_FOLDER,
    OPTION_CPU,
    OPTION_HEADER,
    OPTION_DEPFILE,
    OPTION_NO_CACHE,
    OPTION_PERF_MAP,
    OPTION_DENY_WARNINGS,
    OPTION_HOST,
    OPTION_CHECK,
    OPTION_FILTER,
    OPTION_TIMEOUT,
    OPTION_VERBOSE,
    OPTION_STDIO,
    OPTION_TIME,
    OPTION_COLOR,
    OPTION_ERROR_FORMAT,
    OPTION_LOCALE,
    OPTION_HELP,
    OPTION_VERSION,
} OptionId;

enum { OPTION_COUNT = OPTION_VERSION + 1 };

// In place of the message that names a value.
#define NO_VALUE MESSAGE_COUNT

typedef struct {
    const char *name;    // "-o" or "--emit"
    const char *choices; // Its values, as "a|b", if there are few.
    MessageId usage;     // How its value is written in the help, or NO_VALUE.
    MessageId summary;
} Option;

extern const Option options[OPTION_COUNT];

// A set of options.
#define OPTION_BIT(id) (1U << (id))

typedef struct Arguments Arguments;

typedef struct {
    const char *name;
    MessageId usage; // What follows the name.
    MessageId summary;
    unsigned options; // Besides those that every command takes.
    uint32_t min_operands, max_operands;
    bool stops_at_file; // The words after the first operand are not ours, however they look.
    bool takes_c_files; // Object files and archives may stand among its operands, and do not count.
    int (*run)(const Arguments *arguments);
} Command;

// The commands in turn, and then NULL. The first is the one that may be left out.
const Command *command_at(size_t index);
const Command *command_named(const char *name);
bool command_takes(const Command *command, OptionId option);

struct Arguments {
    Arena *arena;           // Lasts as long as the command.
    const Command *command; // NULL only with `wants_help` or `wants_version`.
    VEC(const char *) operands;
    bool wants_help, wants_version;

    Locale locale;
    bool has_chosen_locale; // By an option.
    QzColor color;
    bool json_errors;

    const Language *language; // NULL to go by the extension.
    unsigned level;
    bool debug_info, native_cpu;
    bool shows_time, no_cache, tells_perf;
    const char *host_file; // What a host offers, or NULL.
    bool denies_warnings, only_checks, is_verbose;
    const char *procedure;
    Paths library_folders, c_files;
    const char *filter;
    double time_limit; // Of a test, in seconds; 0 for none.
    Artifact artifact; // Its `kind` is NULL unless one was asked for.
};

// After a failure, the locale and the style of errors are still as the user asked.
Failure arguments_parse(Arena *arena, int count, char **words, Arguments *arguments);
