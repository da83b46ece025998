// The state of `repl`, and the functions that its files share.
#pragma once

#include "cli/commands.h"
#include "cli/prompt/input.h"
#include "driver/session/session.h"

typedef struct {
    const Arguments *arguments;
    const Language *language;
    Session session;
    Input input;
    uint32_t entry_count;
    bool is_mid_line; // The program's output has left the terminal's cursor after some text.
    bool has_ended;
    Status status; // What the process is to end with.
} Prompt;

// gather.c
// Gives false for Ctrl-C, which leaves the entry out, and at the end of the input.
bool prompt_read_line(Prompt *prompt, bool is_continuing, InputEvent *event);
void prompt_take_entry(Prompt *prompt, InputEvent *event); // The one that starts with the line just read.
LineStart prompt_line_start(const Prompt *prompt);         // Of the line just read.

// remnants.c
// Drops the errors about blocks that are open only because another error has cut the entry short.
void prompt_excuse_open_blocks(Compilation *compilation);
void prompt_skip_remnants(Prompt *prompt, const Buffer *entry, InputEvent *event); // Of one that has been refused.

// read_ahead.c
bool prompt_has_long_been_open(const Compilation *compilation);
// For an entry that was unfinished before its last line: adds the waiting lines, up to the first that might end it.
void prompt_read_ahead(Prompt *prompt, Buffer *entry, InputEvent *event);

// entry.c
void prompt_start_compilation(const Prompt *prompt, Compilation *compilation);
bool prompt_add_entry(const Prompt *prompt, Compilation *compilation, Text text);   // It starts the compilation.
bool prompt_check_entry(const Prompt *prompt, Compilation *compilation, Text text); // So does this.
// Shows what the compiler has to say, runs the entry if it has passed its check, and frees the compilation.
void prompt_finish_entry(Prompt *prompt, Compilation *compilation, bool is_valid);
void prompt_note_status(Prompt *prompt, Status status);
void prompt_write_output(const char *bytes, size_t size, void *prompt); // For a terminal, as QzSettings has it.

// directives.c
void prompt_obey(Prompt *prompt, Text line); // A line that starts with a colon.
Choices prompt_complete_directive(Arena *arena, Text typed);

// assist.c
Choices prompt_complete(void *prompt, Arena *arena, Text line); // As Input has it.
void prompt_show_type(Prompt *prompt, const char *expression);
