// Checking a long entry after each of its lines would take quadratic time. So lines that are already waiting are taken
// in ever larger batches, and a binary search finds the first one after which the entry is not unfinished.
#include "cli/prompt/prompt.h"

enum { MANY_LINES = 16 };

// The line, from 1, since which the text has been unfinished: that of the bracket, string or comment that is still
// open, for there the front end puts its error. 0 if the text is not unfinished.
static uint32_t unfinished_since(const Compilation *compilation) {
    if (!compilation->job.ended_early) return 0;
    VEC_EACH (i, compilation->diagnostics.items) {
        const Diagnostic *diagnostic = compilation->diagnostics.items.items[i];
        if (diagnostic->severity == SEVERITY_ERROR)
            return sources_position(&compilation->sources, diagnostic->span).line;
    }
    return 0;
}

bool prompt_has_long_been_open(const Compilation *compilation) {
    uint32_t since = unfinished_since(compilation);
    return since && VEC_LAST(compilation->job.sources)->line_starts.count > since + MANY_LINES;
}

typedef struct {
    Prompt *prompt;
    Buffer *entry;
    VEC(size_t) sizes; // At index n, of the entry's first n lines.
    uint32_t open;     // The entry goes on after each of so many lines.
} Search;

static uint32_t line_count(const Search *search) {
    return search->sizes.count - 1;
}

// Whether the entry goes on after each line up to `last`. One check settles all the lines of what is still open.
static bool goes_past(const Search *search, uint32_t last) {
    while (last > search->open) {
        Compilation compilation;
        prompt_check_entry(search->prompt, &compilation, (Text){search->entry->bytes, search->sizes.items[last]});
        uint32_t since = unfinished_since(&compilation);
        compilation_free(&compilation);
        if (!since) return false;
        last = (since < last ? since : last) - 1;
    }
    return true;
}

// A terminal shows each line as it is read, so there it is better not to run on into the next entry.
static bool looks_like_last_line(const Search *search) {
    const Input *input = &search->prompt->input;
    return input->editor && line_unindented(input->line).size &&
           line_indent(input->line) <= line_indent(buffer_text(search->entry));
}

// Gives false if it stopped before the entry had doubled.
static bool read_batch(Search *search, InputEvent *event) {
    Prompt *prompt = search->prompt;
    for (size_t goal = 2 * search->entry->size; search->entry->size < goal;) {
        if (looks_like_last_line(search) || !input_is_ready(&prompt->input)) return false;
        if (!prompt_read_line(prompt, true, event)) return false;
        buffer_add(search->entry, prompt->input.line);
        VEC_PUSH(search->entry->arena, &search->sizes, search->entry->size);
    }
    return true;
}

// Gives how many lines belong to the entry, of which not all are open.
static uint32_t bisect(Search *search) {
    uint32_t last = line_count(search);
    while (last - search->open > 1) {
        uint32_t middle = search->open + (last - search->open) / 2;
        if (goes_past(search, middle))
            search->open = middle;
        else
            last = middle;
    }
    return last;
}

static Search start_search(Prompt *prompt, Buffer *entry) {
    Search search = {.prompt = prompt, .entry = entry};
    VEC_PUSH(entry->arena, &search.sizes, 0);
    for (size_t size = 1; size <= entry->size; size++) {
        if (entry->bytes[size - 1] == '\n' || size == entry->size) VEC_PUSH(entry->arena, &search.sizes, size);
    }
    search.open = line_count(&search) - 1;
    return search;
}

void prompt_read_ahead(Prompt *prompt, Buffer *entry, InputEvent *event) {
    if (!input_is_ready(&prompt->input)) return;
    Search search = start_search(prompt, entry);
    for (bool has_more = true; has_more; search.open = line_count(&search)) {
        has_more = read_batch(&search, event);
        if (*event == INPUT_INTERRUPTED) return;
        *event = INPUT_LINE; // The end of the input will be met again.
        if (goes_past(&search, line_count(&search))) continue;

        size_t size = search.sizes.items[bisect(&search)];
        input_unread(&prompt->input, text_after(buffer_text(entry), size));
        entry->size = size;
        return;
    }
}
