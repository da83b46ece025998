#include "cli/arguments.h"

#include "base/suggest.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const Option options[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"-o", NULL, MSG_VALUE_FILE, MSG_OPTION_OUTPUT},
    [OPTION_EMIT] = {"--emit", "exe|lib|shared|obj|asm|ll|bc|core", MSG_VALUE_KIND, MSG_OPTION_EMIT},
    [OPTION_PROCEDURE] = {"--proc", NULL, MSG_VALUE_NAME, MSG_OPTION_PROCEDURE},
    [OPTION_LEVEL] = {"-O", "0|1|2|3", MSG_VALUE_LEVEL, MSG_OPTION_LEVEL},
    [OPTION_DEBUG] = {"-g", NULL, NO_VALUE, MSG_OPTION_DEBUG},
    [OPTION_LANGUAGE] = {"-x", NULL, MSG_VALUE_LANGUAGE, MSG_OPTION_LANGUAGE},
    [OPTION_LIBRARY_FOLDER] = {"-L", NULL, MSG_VALUE_FOLDER, MSG_OPTION_LIBRARY_FOLDER},
    [OPTION_CPU] = {"--cpu", "portable|native", MSG_VALUE_KIND, MSG_OPTION_CPU},
    [OPTION_HEADER] = {"--header", NULL, MSG_VALUE_FILE, MSG_OPTION_HEADER},
    [OPTION_DEPFILE] = {"--depfile", NULL, MSG_VALUE_FILE, MSG_OPTION_DEPFILE},
    [OPTION_NO_CACHE] = {"--no-cache", NULL, NO_VALUE, MSG_OPTION_NO_CACHE},
    [OPTION_PERF_MAP] = {"--perf-map", NULL, NO_VALUE, MSG_OPTION_PERF_MAP},
    [OPTION_DENY_WARNINGS] = {"--deny-warnings", NULL, NO_VALUE, MSG_OPTION_DENY_WARNINGS},
    [OPTION_HOST] = {"--host", NULL, MSG_VALUE_FILE, MSG_OPTION_HOST},
    [OPTION_CHECK] = {"--check", NULL, NO_VALUE, MSG_OPTION_CHECK},
    [OPTION_FILTER] = {"--filter", NULL, MSG_VALUE_TEXT, MSG_OPTION_FILTER},
    [OPTION_TIMEOUT] = {"--timeout", NULL, MSG_VALUE_SECONDS, MSG_OPTION_TIMEOUT},
    [OPTION_VERBOSE] = {"--verbose", NULL, NO_VALUE, MSG_OPTION_VERBOSE},
    [OPTION_STDIO] = {"--stdio", NULL, NO_VALUE, MSG_OPTION_STDIO},
    [OPTION_TIME] = {"--time", NULL, NO_VALUE, MSG_OPTION_TIME},
    [OPTION_COLOR] = {"--color", "auto|always|never", MSG_VALUE_WHEN, MSG_OPTION_COLOR},
    [OPTION_ERROR_FORMAT] = {"--error-format", "text|json", MSG_VALUE_KIND, MSG_OPTION_ERROR_FORMAT},
    [OPTION_LOCALE] = {"--locale", "en|es", MSG_VALUE_LANGUAGE, MSG_OPTION_LOCALE},
    [OPTION_HELP] = {"--help", NULL, NO_VALUE, MSG_OPTION_HELP},
    [OPTION_VERSION] = {"--version", NULL, NO_VALUE, MSG_OPTION_VERSION},
};

enum { DEFAULT_LEVEL = 2, DEFAULT_TIME_LIMIT = 600 };

typedef struct {
    Arguments *arguments;
    char **next, **end;
    unsigned given; // A set of options.
    bool options_ended;

    // The first mistake. It is put into words only at the end, since a later option may choose their language.
    bool has_failed;
    Message failure, help;
} Parser;

static void fail(Parser *parser, Message failure, Message help) {
    if (parser->has_failed) return;
    parser->has_failed = true;
    parser->failure = failure;
    parser->help = help;
}

static Message see_help(const Parser *parser) {
    const Command *command = parser->arguments->command;
    return command ? MESSAGE(MSG_SEE_COMMAND_HELP, command->name) : MESSAGE(MSG_SEE_HELP);
}

static Message suggested(const Parser *parser, const Suggestion *suggestion) {
    return suggestion->best.bytes ? MESSAGE(MSG_DID_YOU_MEAN, suggestion->best.bytes) : see_help(parser);
}

// Options -----------------------------------------------------------------------------------------------------------

static bool is_choice(const char *choices, const char *value) {
    for (;;) {
        size_t size = strcspn(choices, "|");
        if (text_equal((Text){choices, size}, text_of(value))) return true;
        if (!choices[size]) return false;
        choices += size + 1;
    }
}

static QzColor color_named(const char *name) {
    if (strcmp(name, "auto") == 0) return QZ_COLOR_AUTO;
    return strcmp(name, "always") == 0 ? QZ_COLOR_ALWAYS : QZ_COLOR_NEVER;
}

static void choose_language(Parser *parser, const char *name) {
    Arguments *arguments = parser->arguments;
    arguments->language = language_named(name);
    if (!arguments->language)
        fail(parser, MESSAGE(MSG_BAD_OPTION_VALUE, name, "-x"), MESSAGE(MSG_CHOICES, language_list(arguments->arena)));
}

static void choose_time_limit(Parser *parser, const char *seconds) {
    char *end = NULL;
    parser->arguments->time_limit = strtod(seconds, &end);
    if (*end || seconds[strspn(seconds, "0123456789.")])
        fail(parser, MESSAGE(MSG_BAD_OPTION_VALUE, seconds, "--timeout"), MESSAGE(MSG_GIVE_SECONDS));
}

static void apply_option(Parser *parser, OptionId id, const char *value) {
    Arguments *arguments = parser->arguments;
    parser->given |= OPTION_BIT(id);
    switch (id) {
    case OPTION_OUTPUT: arguments->artifact.path = value; break;
    case OPTION_EMIT: arguments->artifact.kind = artifact_kind_named(value); break;
    case OPTION_PROCEDURE: arguments->procedure = value; break;
    case OPTION_LEVEL: arguments->level = (unsigned)(value[0] - '0'); break;
    case OPTION_DEBUG: arguments->debug_info = true; break;
    case OPTION_LANGUAGE: choose_language(parser, value); break;
    case OPTION_LIBRARY_FOLDER: VEC_PUSH(arguments->arena, &arguments->library_folders, value); break;
    case OPTION_CPU: arguments->native_cpu = strcmp(value, "native") == 0; break;
    case OPTION_HEADER: arguments->artifact.header = value; break;
    case OPTION_DEPFILE: arguments->artifact.depfile = value; break;
    case OPTION_NO_CACHE: arguments->no_cache = true; break;
    case OPTION_PERF_MAP: arguments->tells_perf = true; break;
    case OPTION_DENY_WARNINGS: arguments->denies_warnings = true; break;
    case OPTION_HOST: arguments->host_file = value; break;
    case OPTION_CHECK: arguments->only_checks = true; break;
    case OPTION_FILTER: arguments->filter = value; break;
    case OPTION_TIMEOUT: choose_time_limit(parser, value); break;
    case OPTION_VERBOSE: arguments->is_verbose = true; break;
    case OPTION_STDIO: break; // Some editors pass it to every server.
    case OPTION_TIME: arguments->shows_time = true; break;
    case OPTION_COLOR: arguments->color = color_named(value); break;
    case OPTION_ERROR_FORMAT: arguments->json_errors = strcmp(value, "json") == 0; break;
    case OPTION_LOCALE: arguments->has_chosen_locale = locale_parse(value, &arguments->locale); break;
    case OPTION_HELP: arguments->wants_help = true; break;
    case OPTION_VERSION: arguments->wants_version = true; break;
    }
}

// The value of an option that has none attached: the next word. A bare `--color` needs none, and `-O` takes none.
static const char *take_value(Parser *parser, OptionId id) {
    const char *word = parser->next < parser->end ? *parser->next : "";
    if (id == OPTION_COLOR && !is_choice(options[id].choices, word)) return "always";
    if (id == OPTION_LEVEL || parser->next == parser->end) return "";
    parser->next++;
    return word;
}

// `attached` is what followed the option's name in the same word, or NULL.
static void parse_value(Parser *parser, OptionId id, const char *attached) {
    const Option *option = &options[id];
    if (option->usage == NO_VALUE) {
        if (attached) fail(parser, MESSAGE(MSG_OPTION_TAKES_NO_VALUE, option->name), see_help(parser));
        apply_option(parser, id, "");
        return;
    }
    const char *value = attached ? attached : take_value(parser, id);
    Message help = option->choices ? MESSAGE(MSG_CHOICES, option->choices) : see_help(parser);
    if (!value[0]) {
        fail(parser, MESSAGE(MSG_OPTION_NEEDS_VALUE, option->name), help);
    } else if (option->choices && !is_choice(option->choices, value)) {
        fail(parser, MESSAGE(MSG_BAD_OPTION_VALUE, value, option->name), help);
    } else {
        apply_option(parser, id, value);
    }
}

// option = "--" NAME [ "=" VALUE ] | "-" LETTER [ VALUE ]
static void parse_option(Parser *parser, const char *word) {
    if (strcmp(word, "-h") == 0) word = "--help";
    if (strcmp(word, "-v") == 0 && parser->arguments->command == command_named("test")) word = "--verbose";
    bool is_long = word[1] == '-';
    Text name = {word, is_long ? strcspn(word, "=") : 2};
    const char *attached = word[name.size] ? word + name.size + is_long : NULL;

    Suggestion suggestion = suggest_start(NULL, (Text){word, strcspn(word, "=")});
    for (int id = 0; id < OPTION_COUNT; id++) {
        if (text_equal(name, text_of(options[id].name))) {
            parse_value(parser, (OptionId)id, attached);
            return;
        }
        if (options[id].name[1] == '-') suggest_consider(&suggestion, text_of(options[id].name));
    }
    fail(parser, MESSAGE(MSG_UNKNOWN_OPTION, word), suggested(parser, &suggestion));
}

// Commands and operands ---------------------------------------------------------------------------------------------

static void fail_on_command(Parser *parser, const char *word) {
    Suggestion suggestion = suggest_start(NULL, text_of(word));
    for (size_t i = 0; command_at(i); i++) suggest_consider(&suggestion, text_of(command_at(i)->name));
    fail(parser, MESSAGE(MSG_UNKNOWN_COMMAND, word), suggested(parser, &suggestion));
}

static bool looks_like_file(const char *word) {
    return strpbrk(word, "./") || strcmp(word, "-") == 0 || access(word, F_OK) == 0;
}

static bool is_c_file(const char *word) {
    const char *extension = strrchr(word, '.');
    return extension && (strcmp(extension, ".o") == 0 || strcmp(extension, ".a") == 0);
}

static void parse_operand(Parser *parser, const char *word) {
    Arguments *arguments = parser->arguments;
    if (!arguments->command && !parser->options_ended) {
        if (strcmp(word, "help") == 0) {
            arguments->wants_help = true;
            return;
        }
        arguments->command = command_named(word);
        if (arguments->command) return;
        if (!looks_like_file(word)) {
            fail_on_command(parser, word);
            return;
        }
    }
    if (!arguments->command) arguments->command = command_at(0);
    if (arguments->command->takes_c_files && is_c_file(word))
        VEC_PUSH(arguments->arena, &arguments->c_files, word);
    else
        VEC_PUSH(arguments->arena, &arguments->operands, word);
    if (arguments->command->stops_at_file) parser->options_ended = true;
}

static void check_command(Parser *parser) {
    const Arguments *arguments = parser->arguments;
    const Command *command = arguments->command;
    if (!command) {
        fail(parser, MESSAGE(MSG_NO_COMMAND), see_help(parser));
        return;
    }
    for (int id = 0; id < OPTION_COUNT; id++) {
        if ((parser->given & OPTION_BIT(id)) && !command_takes(command, (OptionId)id))
            fail(parser, MESSAGE(MSG_OPTION_NOT_FOR_COMMAND, options[id].name, command->name), see_help(parser));
    }
    Message usage = MESSAGE(MSG_USAGE, command->name, message_template(arguments->locale, command->usage));
    if (arguments->operands.count < command->min_operands)
        fail(parser, MESSAGE(MSG_OPERAND_MISSING, command->name), usage);
    if (arguments->operands.count > command->max_operands)
        fail(parser, MESSAGE(MSG_OPERAND_UNEXPECTED, arguments->operands.items[command->max_operands]), usage);
}

Failure arguments_parse(Arena *arena, int count, char **words, Arguments *arguments) {
    *arguments = (Arguments){
        .arena = arena, .locale = locale_from_environment(), .level = DEFAULT_LEVEL, .time_limit = DEFAULT_TIME_LIMIT};
    Parser parser = {.arguments = arguments, .next = words, .end = words + count};
    while (parser.next < parser.end) {
        const char *word = *parser.next++;
        if (parser.options_ended || word[0] != '-' || !word[1]) {
            parse_operand(&parser, word);
        } else if (strcmp(word, "--") == 0) {
            parser.options_ended = true;
        } else {
            parse_option(&parser, word);
        }
    }
    if (!arguments->wants_help && !arguments->wants_version) check_command(&parser);
    if (!parser.has_failed) return (Failure){0};
    return (Failure){message_format(arena, arguments->locale, parser.failure),
                     message_format(arena, arguments->locale, parser.help)};
}
