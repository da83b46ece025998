// `repl`: gathers lines into entries. Only the front end knows where an entry ends, so it is asked after each line.
#include "cli/prompt/prompt.h"

#include "cli/memory.h"

#include <ctype.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { STATUS_INTERRUPTED = 128 + SIGINT };

// Ctrl-C ------------------------------------------------------------------------------------------------------------

static Prompt *interrupted_prompt; // A signal handler takes no data.

static void on_interrupt(int number) {
    (void)number;
    qz_run_interrupt(interrupted_prompt->session.run);
}

// Without SA_RESTART, so that a wait for input ends too.
static void catch_interrupts(Prompt *prompt) {
    interrupted_prompt = prompt;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = prompt ? on_interrupt : SIG_DFL}, NULL);
}

// Lines -------------------------------------------------------------------------------------------------------------

static size_t indent_of(Text line) {
    size_t size = 0;
    while (size < line.size && isspace((unsigned char)line.bytes[size])) size++;
    return size;
}

static Text unindented(Text line) {
    return text_after(line, indent_of(line));
}

static bool starts_with_word(Text line, const char *word) {
    Text rest = unindented(line);
    size_t size = strlen(word);
    if (!text_starts_with(rest, text_of(word))) return false;
    return rest.size == size || !(isalnum((unsigned char)rest.bytes[size]) || rest.bytes[size] == '_');
}

static bool starts_with_else(Text line) {
    return starts_with_word(line, "else") || starts_with_word(line, "elseif");
}

// Gives false for Ctrl-C, which leaves the entry out, and at the end of the input.
static bool read_line(Prompt *prompt, bool is_continuing, InputEvent *event) {
    *event = input_read(&prompt->input, is_continuing);
    if (*event == INPUT_INTERRUPTED) return false;
    if (prompt->input.editor) qz_run_clear_interrupt(prompt->session.run);
    if (*event == INPUT_END && prompt->input.editor) console_show(text_of("\n"));
    return *event == INPUT_LINE;
}

// Entries -----------------------------------------------------------------------------------------------------------

static bool check_text(const Prompt *prompt, Compilation *compilation, Text text) {
    prompt_start_compilation(prompt, compilation);
    const char *number = text_format(&compilation->arena, "%u", prompt->entry_count);
    const char *name = diag_phrase(&compilation->diagnostics, MESSAGE(MSG_PROMPT_ENTRY, number));
    return compilation_add(compilation, name, text) && session_check(compilation);
}

static bool could_take_else(const Prompt *prompt, Buffer *entry) {
    if (!memchr(entry->bytes, '}', entry->size)) return false;
    Buffer longer = {.arena = entry->arena};
    buffer_add(&longer, buffer_text(entry));
    buffer_add(&longer, text_of("\nelse"));
    Compilation compilation;
    check_text(prompt, &compilation, buffer_text(&longer));
    bool wants_more = compilation.job.ended_early;
    compilation_free(&compilation);
    return wants_more;
}

// Whether the next line belongs to the entry, and has been read. An `if` typed on one line does not wait to see.
static bool goes_on(Prompt *prompt, Buffer *entry, bool is_unfinished, InputEvent *event) {
    if (is_unfinished) return read_line(prompt, true, event);
    bool has_many_lines = entry->size > prompt->input.line.size;
    if (!has_many_lines && !input_is_waiting(&prompt->input)) return false;
    if (!could_take_else(prompt, entry) || !read_line(prompt, true, event)) return false;
    if (starts_with_else(prompt->input.line)) return true;
    input_unread(&prompt->input);
    return false;
}

// A guess, since the front end stops at the error, and brackets in strings count too.
static bool is_left_open(Text entry) {
    ptrdiff_t depth = 0;
    for (size_t i = 0; i < entry.size; i++) {
        char byte = entry.bytes[i];
        depth += (byte == '(' || byte == '[' || byte == '{') - (byte == ')' || byte == ']' || byte == '}');
    }
    return depth > 0 || starts_with_word(entry, "block");
}

static bool is_remnant(Text line, size_t entry_indent) {
    Text rest = unindented(line);
    if (!rest.size || indent_of(line) > entry_indent) return true;
    return strchr(")]}", rest.bytes[0]) || starts_with_word(line, "end") || starts_with_else(line);
}

// After a syntax error in the middle of a pasted or piped function, the rest of its body must not run as entries.
static void skip_remnants(Prompt *prompt, Text entry, InputEvent *event) {
    if (!is_left_open(entry)) return;
    while (input_is_waiting(&prompt->input) && read_line(prompt, true, event)) {
        if (is_remnant(prompt->input.line, indent_of(entry))) continue;
        input_unread(&prompt->input);
        return;
    }
}

// Takes the entry that starts with the line just read.
static void take_entry(Prompt *prompt, InputEvent *event) {
    Arena arena = {.on_exhaustion = prompt->arguments->arena->on_exhaustion};
    Buffer entry = {.arena = &arena};
    Compilation compilation;
    bool is_valid = false;
    prompt->entry_count++;
    for (;; compilation_free(&compilation)) {
        buffer_add(&entry, prompt->input.line);
        is_valid = check_text(prompt, &compilation, buffer_text(&entry));
        if (!goes_on(prompt, &entry, compilation.job.ended_early, event)) break;
    }
    if (*event == INPUT_INTERRUPTED)
        compilation_free(&compilation);
    else
        prompt_finish_entry(prompt, &compilation, is_valid);
    if (!is_valid && *event == INPUT_LINE) skip_remnants(prompt, buffer_text(&entry), event);
    arena_free(&arena);
}

// The session -------------------------------------------------------------------------------------------------------

// Ctrl-C, while no entry was running.
static void recover_from_interrupt(Prompt *prompt) {
    qz_run_clear_interrupt(prompt->session.run);
    if (prompt->input.editor) {
        console_show(text_of("\n"));
    } else {
        prompt->has_ended = true;
        prompt->status = STATUS_INTERRUPTED;
    }
}

static void take_turn(Prompt *prompt) {
    InputEvent event;
    Text words = read_line(prompt, false, &event) ? unindented(prompt->input.line) : text_of("");
    if (event == INPUT_END) {
        prompt->has_ended = true;
    } else if (text_starts_with(words, text_of(":"))) {
        prompt_obey(prompt, words);
    } else if (words.size) {
        take_entry(prompt, &event);
    }
    if (event == INPUT_INTERRUPTED || prompt->session.state.interrupt) recover_from_interrupt(prompt);
}

static void report_read_error(Prompt *prompt) {
    const Arguments *arguments = prompt->arguments;
    const char *reason = console_reason(arguments, prompt->input.error);
    prompt_note_status(prompt, console_fail(arguments, MESSAGE(MSG_PROMPT_CANNOT_READ, reason)));
}

static void converse(Prompt *prompt) {
    const Arguments *arguments = prompt->arguments;
    input_open(&prompt->input, arguments->arena, prompt->language->name);
    if (prompt->input.editor) {
        Message greeting = MESSAGE(MSG_PROMPT_GREETING, QZLLVM_VERSION);
        console_show(text_of(message_format(arguments->arena, arguments->locale, greeting)));
    }
    memory_prepare_to_compile();
    catch_interrupts(prompt);
    while (!prompt->has_ended) take_turn(prompt);
    catch_interrupts(NULL);
    if (prompt->input.error) report_read_error(prompt);
    input_close(&prompt->input);
}

int command_repl(const Arguments *arguments) {
    Prompt prompt = {.arguments = arguments, .language = arguments->language ? arguments->language : language_at(0)};
    QzSettings settings;
    if (command_run_settings(arguments, &settings)) return STATUS_FAILURE;
    if (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)) {
        settings.output = prompt_write_output;
        settings.output_data = &prompt;
    }
    if (session_open(&prompt.session, arguments->arena, &settings, arguments->debug_info))
        converse(&prompt);
    else
        prompt.status = console_fail(arguments, MESSAGE(MSG_COMPILER_EXHAUSTED));
    session_close(&prompt.session);
    return prompt.status;
}
