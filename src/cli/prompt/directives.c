// The lines that speak to the prompt itself, such as `:load FILE`.
#include "base/suggest.h"
#include "cli/prompt/prompt.h"
#include "driver/session/inspect.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    MessageId operand; // What it takes, or NO_VALUE.
    void (*obey)(Prompt *prompt, const char *operand);
} Directive;

static void refuse(Prompt *prompt, Message message, Message help) {
    prompt_note_status(prompt, console_fail_with_help(prompt->arguments, message, help));
}

static void show_help(Prompt *prompt, const char *operand) {
    (void)operand;
    Text help = text_of(message_template(prompt->arguments->locale, MSG_PROMPT_HELP));
    prompt_note_status(prompt, console_print(prompt->arguments, help));
}

static void quit(Prompt *prompt, const char *operand) {
    (void)operand;
    prompt->has_ended = true;
}

static void show_ir(Prompt *prompt, const char *name) {
    const Arguments *arguments = prompt->arguments;
    Compilation compilation;
    prompt_start_compilation(prompt, &compilation);
    Text ir;
    if (inspect_function(&prompt->session, &compilation, name, &ir))
        prompt_note_status(prompt, console_print(arguments, ir));
    prompt_note_status(prompt, console_report(arguments, &compilation, text_of("")));
    compilation_free(&compilation);
}

// No shell has seen the path, and people write it as if one would.
static const char *resolve_path(Arena *arena, const char *written) {
    size_t size = strlen(written);
    if (size > 2 && strchr("\"'", written[0]) && written[size - 1] == written[0])
        written = text_to_string(arena, (Text){written + 1, size - 2});
    const char *home = getenv("HOME");
    if (home && text_starts_with(text_of(written), text_of("~/"))) return text_format(arena, "%s%s", home, written + 1);
    return strcmp(written, "-") == 0 ? "./-" : written; // A bare dash would be standard input.
}

static void load(Prompt *prompt, const char *written) {
    const char *path = resolve_path(prompt->arguments->arena, written);
    const Language *language = language_of_path(path);
    if (language && language != prompt->language) {
        refuse(prompt, MESSAGE(MSG_PROMPT_OTHER_LANGUAGE, path, language->name, prompt->language->name),
               MESSAGE(MSG_PROMPT_START_ANOTHER, language->name));
        return;
    }
    Compilation compilation;
    prompt_start_compilation(prompt, &compilation);
    compilation.job.is_loaded = true;
    prompt_finish_entry(prompt, &compilation,
                        compilation_read(&compilation, path) && session_check(&prompt->session, &compilation));
}

static const Directive directives[] = {
    {":help", NO_VALUE, show_help},  {":ll", MSG_VALUE_NAME, show_ir},
    {":load", MSG_VALUE_FILE, load}, {":type", MSG_VALUE_EXPRESSION, prompt_show_type},
    {":quit", NO_VALUE, quit},       {":q", NO_VALUE, quit},
};

Choices prompt_complete_directive(Arena *arena, Text typed) {
    Choices choices = {.typed = typed};
    for (size_t i = 0; i < COUNT_OF(directives); i++)
        if (text_starts_with(text_of(directives[i].name), typed)) VEC_PUSH(arena, &choices.words, directives[i].name);
    return choices;
}

static void obey(Prompt *prompt, const Directive *directive, const char *operand) {
    bool takes_operand = directive->operand != NO_VALUE;
    if (takes_operand && !operand[0]) {
        const char *wanted = message_template(prompt->arguments->locale, directive->operand);
        refuse(prompt, MESSAGE(MSG_OPERAND_MISSING, directive->name),
               MESSAGE(MSG_PROMPT_USAGE, directive->name, wanted));
    } else if (!takes_operand && operand[0]) {
        refuse(prompt, MESSAGE(MSG_OPERAND_UNEXPECTED, operand), MESSAGE(MSG_PROMPT_SEE_HELP));
    } else {
        directive->obey(prompt, operand);
    }
}

void prompt_obey(Prompt *prompt, Text line) {
    Arena *arena = prompt->arguments->arena;
    while (isspace((unsigned char)line.bytes[line.size - 1])) line.size--;
    const char *words = text_to_string(arena, line);
    Text name = {words, strcspn(words, " \t")};

    Suggestion suggestion = suggest_start(NULL, name);
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (text_equal(name, text_of(directives[i].name))) {
            obey(prompt, &directives[i], words + name.size + strspn(words + name.size, " \t"));
            return;
        }
        suggest_consider(&suggestion, text_of(directives[i].name));
    }
    refuse(prompt, MESSAGE(MSG_PROMPT_UNKNOWN_DIRECTIVE, text_to_string(arena, name)),
           suggestion.best.bytes ? MESSAGE(MSG_DID_YOU_MEAN, suggestion.best.bytes) : MESSAGE(MSG_PROMPT_SEE_HELP));
}
