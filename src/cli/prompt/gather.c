// Gathers lines into an entry. Only the front end knows where an entry ends, so it is asked after each line.
#include "cli/prompt/prompt.h"

#include <ctype.h>
#include <string.h>

// Lines -------------------------------------------------------------------------------------------------------------

static bool starts_with_word(Text line, const char *word) {
    Text rest = line_unindented(line);
    size_t size = strlen(word);
    if (!text_starts_with(rest, text_of(word))) return false;
    return rest.size == size || !(isalnum((unsigned char)rest.bytes[size]) || rest.bytes[size] == '_');
}

static bool starts_with_else(Text line) {
    return starts_with_word(line, "else") || starts_with_word(line, "elseif");
}

bool prompt_read_line(Prompt *prompt, bool is_continuing, InputEvent *event) {
    *event = input_read(&prompt->input, is_continuing);
    if (*event == INPUT_INTERRUPTED) return false;
    if (prompt->input.editor) qz_run_clear_interrupt(prompt->session.run);
    if (*event == INPUT_END && prompt->input.editor) console_show(text_of("\n"));
    return *event == INPUT_LINE;
}

// Entries -----------------------------------------------------------------------------------------------------------

static bool could_take_else(const Prompt *prompt, Buffer *entry) {
    if (!memchr(entry->bytes, '}', entry->size)) return false;
    Buffer longer = {.arena = entry->arena};
    buffer_add(&longer, buffer_text(entry));
    buffer_add(&longer, text_of("\nelse"));
    Compilation compilation;
    prompt_check_entry(prompt, &compilation, buffer_text(&longer));
    bool wants_more = compilation.job.ended_early;
    compilation_free(&compilation);
    return wants_more;
}

// Whether the next line belongs to the entry, and has been read. An `if` typed on one line does not wait to see.
static bool goes_on(Prompt *prompt, Buffer *entry, bool is_unfinished, InputEvent *event) {
    if (is_unfinished) return prompt_read_line(prompt, true, event);
    bool has_many_lines = memchr(entry->bytes, '\n', entry->size - 1) != NULL;
    if (!has_many_lines && !input_is_waiting(&prompt->input)) return false;
    if (!could_take_else(prompt, entry) || !prompt_read_line(prompt, true, event)) return false;
    if (starts_with_else(prompt->input.line)) return true;
    input_unread(&prompt->input, prompt->input.line);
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
    Text rest = line_unindented(line);
    if (!rest.size || line_indent(line) > entry_indent) return true;
    return strchr(")]}", rest.bytes[0]) || starts_with_word(line, "end") || starts_with_else(line);
}

// After a syntax error in the middle of a pasted or piped function, the rest of its body must not run as entries.
static void skip_remnants(Prompt *prompt, Text entry, InputEvent *event) {
    if (!is_left_open(entry)) return;
    while (input_is_waiting(&prompt->input) && prompt_read_line(prompt, true, event)) {
        if (is_remnant(prompt->input.line, line_indent(entry))) continue;
        input_unread(&prompt->input, prompt->input.line);
        return;
    }
}

void prompt_take_entry(Prompt *prompt, InputEvent *event) {
    Arena arena = {.on_exhaustion = prompt->arguments->arena->on_exhaustion};
    Buffer entry = {.arena = &arena};
    Compilation compilation;
    bool is_valid = false;
    prompt->entry_count++;
    for (bool is_long = false;; compilation_free(&compilation)) {
        buffer_add(&entry, prompt->input.line);
        if (is_long) prompt_read_ahead(prompt, &entry, event);
        is_valid = prompt_check_entry(prompt, &compilation, buffer_text(&entry));
        is_long = prompt_has_long_been_open(&compilation);
        if (*event == INPUT_INTERRUPTED || !goes_on(prompt, &entry, compilation.job.ended_early, event)) break;
    }
    if (*event == INPUT_INTERRUPTED)
        compilation_free(&compilation);
    else
        prompt_finish_entry(prompt, &compilation, is_valid);
    if (!is_valid && *event == INPUT_LINE) skip_remnants(prompt, buffer_text(&entry), event);
    arena_free(&arena);
}
