// Where the prompt's lines come from: a terminal, with libedit's editing and history, or else plain standard input.
#pragma once

#include "base/text.h"
#include "base/vec.h"

#include <histedit.h>

// What the word before the cursor could become.
typedef struct {
    Text typed;
    VEC(const char *) words; // In order. Each starts with `typed`.
    bool is_guess;           // The word may well be a name that is being declared.
} Choices;

// The editor points at it, so it must not move.
typedef struct {
    EditLine *editor; // NULL unless standard input is a terminal.
    History *history;
    const char *history_path; // NULL if there is nowhere to keep it.
    const char *first_prompt, *later_prompt;
    Choices (*complete)(void *data, Arena *arena, Text line); // For the owner to set. The line ends at the cursor.
    void *completion_data;
    bool is_continuing;
    Buffer taken;  // The editor's lines that the history is yet to get.
    Text held;     // Lines from the editor that are to be given again.
    Buffer buffer; // For a line of plain input.
    Text line;
    int error; // The errno that ended plain input early, or 0. EFBIG is for a line that no source could hold.
} Input;

typedef enum { INPUT_LINE, INPUT_END, INPUT_INTERRUPTED } InputEvent;

// Each language has a history of its own.
void input_open(Input *input, Arena *arena, const char *language);
void input_close(Input *input);

// Sets `line`, which has its line end unless it is the last, and holds until the next call.
InputEvent input_read(Input *input, bool is_continuing);

// Makes the lines that have been read since the last call one item of the history.
void input_remember(Input *input);

// Puts back the lines that were read last.
void input_unread(Input *input, Text lines);

// Whether more can be read without waiting for a person to type it.
bool input_is_waiting(const Input *input);

// Whether more can be read without waiting at all, even for a pipe's writer. It may say no when there is a little.
bool input_is_ready(const Input *input);

// In tab.c, for the editor to call.
unsigned char input_press_tab(EditLine *editor, int key);

// The bytes of white space that a line opens with, and the rest.
size_t line_indent(Text line);
Text line_unindented(Text line);
