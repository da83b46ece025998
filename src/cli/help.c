// The commands that only inform: `--help`, `--version` and `explain`.
#include "cli/commands.h"

#include <string.h>

enum { SUMMARY_COLUMN = 24 };

static void add_line(const Arguments *arguments, Buffer *out, Message message) {
    buffer_format(out, "%s\n", message_format(arguments->arena, arguments->locale, message));
}

static void add_row(Buffer *out, const char *name, const char *summary) {
    int width = SUMMARY_COLUMN;
    for (const char *byte = name; *byte; byte++) width += utf8_is_continuation(*byte);
    buffer_format(out, "  %-*s%s\n", width, name, summary);
}

static const char *option_usage(const Arguments *arguments, OptionId id) {
    const Option *option = &options[id];
    if (option->usage == NO_VALUE) return option->name;
    if (id == OPTION_LEVEL) return "-O0 -O1 -O2 -O3";
    const char *value = message_template(arguments->locale, option->usage);
    return text_format(arguments->arena, "%s%c%s", option->name, option->choices ? '=' : ' ', value);
}

// With no command, it adds every option.
static void add_options(const Arguments *arguments, Buffer *out, const Command *command) {
    buffer_add_byte(out, '\n');
    add_line(arguments, out, MESSAGE(MSG_HEADING_OPTIONS));
    for (int id = 0; id < OPTION_COUNT; id++) {
        if (command && !command_takes(command, (OptionId)id)) continue;
        Message summary = MESSAGE(options[id].summary, language_list(arguments->arena));
        add_row(out, option_usage(arguments, (OptionId)id),
                message_format(arguments->arena, arguments->locale, summary));
    }
}

static void add_general_help(const Arguments *arguments, Buffer *out) {
    add_line(arguments, out, MESSAGE(MSG_HELP_OPENING));
    for (size_t i = 0; command_at(i); i++)
        add_row(out, command_at(i)->name, message_template(arguments->locale, command_at(i)->summary));
    add_options(arguments, out, NULL);
    buffer_add_byte(out, '\n');
    add_line(arguments, out, MESSAGE(MSG_HELP_CLOSING));
}

static void add_command_help(const Arguments *arguments, Buffer *out, const Command *command) {
    buffer_format(out, "qzllvm %s: %s\n\n", command->name, message_template(arguments->locale, command->summary));
    add_line(arguments, out, MESSAGE(MSG_USAGE, command->name, message_template(arguments->locale, command->usage)));
    add_options(arguments, out, command);
}

int command_help(const Arguments *arguments) {
    Buffer out = {.arena = arguments->arena};
    if (arguments->command) {
        add_command_help(arguments, &out, arguments->command);
    } else {
        add_general_help(arguments, &out);
    }
    return console_print(arguments, buffer_text(&out));
}

int command_version(const Arguments *arguments) {
    const char *llvm = codegen_llvm_version(arguments->arena);
    return console_print(arguments,
                         text_of(text_format(arguments->arena, "qzllvm %s (LLVM %s)\n", QZLLVM_VERSION, llvm)));
}

static void add_example(const Arguments *arguments, Buffer *out, Message heading, const char *program) {
    buffer_add_byte(out, '\n');
    add_line(arguments, out, heading);
    buffer_add_byte(out, '\n');
    while (*program) {
        size_t size = strcspn(program, "\n");
        if (size) buffer_add(out, text_of("    "));
        render_printable(out, (Text){program, size});
        buffer_add_byte(out, '\n');
        program += size + (program[size] == '\n');
    }
}

int command_explain(const Arguments *arguments) {
    const char *code = arguments->operands.items[0];
    const Explanation *explanation = explanation_of(code);
    if (!explanation) return console_fail(arguments, MESSAGE(MSG_UNKNOWN_CODE, code));

    Buffer out = {.arena = arguments->arena};
    buffer_format(&out, "%s\n\n%s\n", explanation->code, explanation->text[arguments->locale]);
    add_example(arguments, &out, MESSAGE(MSG_HEADING_WRONG, explanation->extension), explanation->wrong);
    add_example(arguments, &out, MESSAGE(MSG_HEADING_MENDED), explanation->mended);
    return console_print(arguments, buffer_text(&out));
}
