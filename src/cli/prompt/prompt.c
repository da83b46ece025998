// `repl`: the session, from the greeting to the last line.
#include "cli/prompt/prompt.h"

#include <errno.h>
#include <signal.h>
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

// `exit` or `quit` alone, unless the program has given the word a meaning.
static bool asks_to_leave(const Prompt *prompt, Text words) {
    if (!text_starts_with(words, text_of("exit")) && !text_starts_with(words, text_of("quit"))) return false;
    if (line_unindented(text_after(words, sizeof "exit" - 1)).size) return false;
    Compilation compilation;
    bool has_meaning = prompt_check_entry(prompt, &compilation, words);
    compilation_free(&compilation);
    return !has_meaning;
}

static void take_turn(Prompt *prompt) {
    InputEvent event;
    Text words = prompt_read_line(prompt, false, &event) ? line_unindented(prompt->input.line) : text_of("");
    if (event == INPUT_END || asks_to_leave(prompt, words)) {
        prompt->has_ended = true;
    } else if (text_starts_with(words, text_of(":"))) {
        prompt_obey(prompt, words);
    } else if (words.size) {
        prompt_take_entry(prompt, &event);
    }
    input_remember(&prompt->input);
    if (event == INPUT_INTERRUPTED || prompt->session.state.interrupt) recover_from_interrupt(prompt);
}

static void report_read_error(Prompt *prompt) {
    const Arguments *arguments = prompt->arguments;
    int error = prompt->input.error;
    Message message = error == EFBIG ? MESSAGE(MSG_PROMPT_LINE_TOO_LONG)
                                     : MESSAGE(MSG_PROMPT_CANNOT_READ, console_reason(arguments, error));
    prompt_note_status(prompt, console_fail(arguments, message));
}

static void converse(Prompt *prompt) {
    const Arguments *arguments = prompt->arguments;
    input_open(&prompt->input, arguments->arena, prompt->language->name);
    prompt->input.complete = prompt_complete;
    prompt->input.completion_data = prompt;
    if (prompt->input.editor) {
        Message greeting = MESSAGE(MSG_PROMPT_GREETING, QZLLVM_VERSION);
        console_show(text_of(message_format(arguments->arena, arguments->locale, greeting)));
    }
    catch_interrupts(prompt);
    qz_signals_watch(prompt->session.run);
    while (!prompt->has_ended) take_turn(prompt);
    qz_signals_unwatch();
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
        settings.output_is_terminal = true;
    }
    if (session_open(&prompt.session, arguments->arena, &settings, arguments->debug_info))
        converse(&prompt);
    else
        prompt.status = console_fail(arguments, MESSAGE(MSG_COMPILER_EXHAUSTED));
    session_close(&prompt.session);
    return prompt.status;
}
