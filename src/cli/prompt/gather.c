// Gathers lines into an entry. Only the front end knows where an entry ends, so it is asked after each line.
#include "cli/prompt/prompt.h"

#include <string.h>

// Lines -------------------------------------------------------------------------------------------------------------

LineStart prompt_line_start(const Prompt *prompt) {
    return outline_line_start(prompt->language->outline, prompt->arguments->arena, prompt->input.line);
}

bool prompt_read_line(Prompt *prompt, bool is_continuing, InputEvent *event) {
    *event = input_read(&prompt->input, is_continuing);
    if (*event == INPUT_INTERRUPTED) return false;
    if (prompt->input.editor) qz_run_clear_interrupt(prompt->session.run);
    if (*event == INPUT_END && prompt->input.editor) console_show(text_of("\n"));
    return *event == INPUT_LINE;
}

// Entries -----------------------------------------------------------------------------------------------------------

static bool could_branch(const Prompt *prompt, Buffer *entry) {
    const char *branch = prompt->language->outline.branches[0];
    if (!branch || !memchr(entry->bytes, '}', entry->size)) return false;
    Buffer longer = {.arena = entry->arena};
    buffer_add(&longer, buffer_text(entry));
    buffer_format(&longer, "\n%s", branch);
    Compilation compilation;
    bool wants_more = prompt_add_entry(prompt, &compilation, buffer_text(&longer)) && session_wants_more(&compilation);
    compilation_free(&compilation);
    return wants_more;
}

// Whether the next line belongs to the entry, and has been read. An `if` typed on one line does not wait to see.
static bool goes_on(Prompt *prompt, Buffer *entry, bool is_unfinished, InputEvent *event) {
    if (is_unfinished) return prompt_read_line(prompt, true, event);
    bool has_many_lines = memchr(entry->bytes, '\n', entry->size - 1) != NULL;
    if (!has_many_lines && !input_is_waiting(&prompt->input)) return false;
    if (!could_branch(prompt, entry) || !prompt_read_line(prompt, true, event)) return false;
    if (prompt_line_start(prompt) == LINE_BRANCHES) return true;
    input_unread(&prompt->input, prompt->input.line);
    return false;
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
    if (!is_valid && !compilation.job.ended_early) prompt_excuse_open_blocks(&compilation);
    if (*event == INPUT_INTERRUPTED)
        compilation_free(&compilation);
    else
        prompt_finish_entry(prompt, &compilation, is_valid);
    if (!is_valid && *event == INPUT_LINE) prompt_skip_remnants(prompt, &entry, event);
    arena_free(&arena);
}
