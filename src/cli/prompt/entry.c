// Runs one entry, whether typed or loaded, and says what became of it.
#include "cli/prompt/prompt.h"

#include "driver/files.h"

#include <unistd.h>

void prompt_start_compilation(const Prompt *prompt, Compilation *compilation) {
    command_start_compilation(prompt->arguments, compilation);
    compilation->language = prompt->language;
    session_prepare(&prompt->session, compilation);
}

bool prompt_add_entry(const Prompt *prompt, Compilation *compilation, Text text) {
    prompt_start_compilation(prompt, compilation);
    const char *number = text_format(&compilation->arena, "%u", prompt->entry_count);
    const char *name = diag_phrase(&compilation->diagnostics, MESSAGE(MSG_PROMPT_ENTRY, number));
    return compilation_add(compilation, name, text);
}

bool prompt_check_entry(const Prompt *prompt, Compilation *compilation, Text text) {
    return prompt_add_entry(prompt, compilation, text) && session_check(&prompt->session, compilation);
}

// A person has seen the errors, but whoever pipes entries in may look only at the status.
void prompt_note_status(Prompt *prompt, Status status) {
    if (!prompt->input.editor && prompt->status == STATUS_OK) prompt->status = status;
}

void prompt_write_output(const char *bytes, size_t size, void *prompt) {
    (void)fflush(stdout); // What a C function has printed came first.
    (void)file_write(STDOUT_FILENO, (Text){bytes, size});
    ((Prompt *)prompt)->is_mid_line = bytes[size - 1] != '\n';
}

// The next prompt, or an error, starts on a line of its own.
static void finish_output(Prompt *prompt) {
    (void)fflush(stdout);
    if (prompt->is_mid_line) prompt_write_output("\n", 1, prompt);
}

static void run(Prompt *prompt, Compilation *compilation, const QzModule *module) {
    input_remember(&prompt->input); // Now, because the entry may well end the process.
    QzRun *program = prompt->session.run;
    QzEnding ending = session_run(&prompt->session, compilation, module);
    qz_run_clear_interrupt(program);
    finish_output(prompt);
    switch (ending) {
    case QZ_RETURNED: break;
    case QZ_FAILED:
        qz_run_show_error(program, stderr);
        prompt_note_status(prompt, qz_run_status(program));
        break;
    case QZ_EXITED:
        prompt->has_ended = true;
        if (!qz_run_is_cut_off(program) || prompt->status == STATUS_OK) prompt->status = qz_run_status(program);
        break;
    }
}

void prompt_finish_entry(Prompt *prompt, Compilation *compilation, bool is_valid) {
    const Arguments *arguments = prompt->arguments;
    const QzModule *module = is_valid ? session_link(&prompt->session, compilation) : NULL;
    prompt_note_status(prompt, console_report(arguments, compilation, console_render(arguments, compilation)));
    // Ctrl-C cannot stop the compiler, but the entry is then left out.
    if (module && !prompt->session.state.interrupt) run(prompt, compilation, module);
    compilation_free(compilation);
}
