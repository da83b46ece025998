// An error ends an entry at its line. The lines that were meant to follow must not then run as entries of their own.
#include "cli/prompt/prompt.h"

#include <string.h>

static bool says_block_is_open(const Compilation *compilation, const Diagnostic *diagnostic) {
    const Source *entry = VEC_LAST(compilation->job.sources);
    if (strcmp(diagnostic->code, message_code(MSG_UNCLOSED_BRACKET)) != 0) return false;
    if (sources_position(&compilation->sources, diagnostic->span).source != entry) return false;
    return !strchr("([", entry->text.bytes[source_offset(entry, diagnostic->span.start)]);
}

void prompt_excuse_open_blocks(Compilation *compilation) {
    Diagnostics *diagnostics = &compilation->diagnostics;
    uint32_t kept = 0;
    VEC_EACH (i, diagnostics->items) {
        Diagnostic *diagnostic = diagnostics->items.items[i];
        if (diagnostics->error_count > 1 && says_block_is_open(compilation, diagnostic))
            diagnostics->error_count--;
        else
            diagnostics->items.items[kept++] = diagnostic;
    }
    diagnostics->items.count = kept;
}

// Reads up to the line that closes the last block, unless Ctrl-C or the end of the input comes first.
static bool skip_open_blocks(Prompt *prompt, Nesting *nesting, Buffer *skipped, InputEvent *event) {
    if (nesting->blocks && !input_is_waiting(&prompt->input))
        console_show(text_of(message_template(prompt->arguments->locale, MSG_PROMPT_SKIPPING)));
    while (nesting->blocks) {
        if (!prompt_read_line(prompt, true, event)) return false;
        buffer_add(skipped, prompt->input.line);
        nesting_add(nesting, prompt->input.line);
    }
    return true;
}

// A round or square bracket that is still open is as likely the error itself, so there the layout decides.
static bool is_remnant(const Prompt *prompt, bool is_open, size_t entry_indent) {
    Text line = prompt->input.line;
    LineStart start = prompt_line_start(prompt);
    if (start == LINE_BRANCHES) return true;
    return is_open && (start == LINE_CLOSES || !line_unindented(line).size || line_indent(line) > entry_indent);
}

// Gives false, and leaves the line unread, unless it is one.
static bool read_remnant(Prompt *prompt, bool is_open, size_t entry_indent, InputEvent *event) {
    if (!input_is_waiting(&prompt->input) || !prompt_read_line(prompt, true, event)) return false;
    if (is_remnant(prompt, is_open, entry_indent)) return true;
    input_unread(&prompt->input, prompt->input.line);
    return false;
}

void prompt_skip_remnants(Prompt *prompt, const Buffer *entry, InputEvent *event) {
    size_t indent = line_indent(buffer_text(entry));
    Nesting nesting = {.outline = prompt->language->outline, .unfinished = {.arena = entry->arena}};
    Buffer skipped = {.arena = entry->arena};
    nesting_add(&nesting, buffer_text(entry));
    while (skip_open_blocks(prompt, &nesting, &skipped, event)) {
        if (!read_remnant(prompt, nesting.brackets > 0, indent, event)) return;
        skipped.size = 0;
        nesting_add(&nesting, prompt->input.line);
    }
    if (*event == INPUT_INTERRUPTED || prompt->input.editor || prompt->input.error || !skipped.size) return;

    // The block has lost its end, so only the layout can tell where the next entry starts.
    input_unread(&prompt->input, buffer_text(&skipped));
    while (read_remnant(prompt, true, indent, event)) continue;
}
