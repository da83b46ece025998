#include "base/render.h"

#include "base/utf8.h"
#include "runtime/errors/terminal.h"

#include <stdlib.h>
#include <utf8proc.h>

enum {
    TAB_WIDTH = 4,
    WINDOW = 160,       // A line of more code points is cut to this many.
    WINDOW_BEFORE = 60, // How many of them come before the caret.
};

typedef struct {
    Buffer *out;
    const Sources *sources;
    Locale locale;
    RenderStyle style;
} Renderer;

static int32_t stand_in(int32_t c) {
    enum { CONTROL_PICTURES = 0x2400 };
    if (c >= 0 && c < ' ') return CONTROL_PICTURES + c;
    return c == UTF8_INVALID || qz_is_control((uint32_t)c) ? UTF8_REPLACEMENT : c;
}

void render_printable(Buffer *out, Text text) {
    while (text.size) utf8_add(out, stand_in(utf8_take(&text)));
}

// Text --------------------------------------------------------------------------------------------------------------

typedef struct {
    MessageId word;
    const char *colour;
} Label;

static const Label error_label = {MSG_RENDER_ERROR, "1;31"}, warning_label = {MSG_RENDER_WARNING, "1;33"},
                   note_label = {MSG_RENDER_NOTE, "1;36"}, help_label = {MSG_RENDER_HELP, "1;32"};
static const char bold[] = "1", margin_colour[] = "1;34", no_colour[] = "0";

static void paint(Renderer *r, const char *colour) {
    if (r->style == RENDER_COLOUR) buffer_format(r->out, "\x1B[%sm", colour);
}

static void repeat(Buffer *out, char byte, size_t count) {
    for (size_t i = 0; i < count; i++) buffer_add_byte(out, byte);
}

// Where the window on a line starts. It walks back from the caret, so its cost does not grow with the line.
static const char *window_start(Text line, const char *caret) {
    if (line.size / QZ_UTF8_LONGEST <= WINDOW && utf8_count(line) <= WINDOW) return line.bytes;
    const char *start = caret;
    for (unsigned count = 0; start > line.bytes && count < WINDOW_BEFORE;) count += !utf8_is_continuation(*--start);
    return start;
}

// Gives the number of terminal cells that the character takes.
static size_t add_source_character(Buffer *out, int32_t c, size_t cell) {
    if (c == '\t') {
        repeat(out, ' ', TAB_WIDTH - cell % TAB_WIDTH);
        return TAB_WIDTH - cell % TAB_WIDTH;
    }
    utf8_add(out, stand_in(c));
    return (size_t)utf8proc_charwidth(stand_in(c));
}

// In terminal cells.
typedef struct {
    size_t indent, width;
} Underline;

// Adds the part of `line` around the bytes from `start` to `end`, and gives where those came to stand.
static Underline add_window(Buffer *out, Text line, const char *start, const char *end) {
    Text rest = text_after(line, (size_t)(window_start(line, start) - line.bytes));
    Underline underline = {.indent = rest.bytes > line.bytes ? 3 : 0};
    repeat(out, '.', underline.indent);
    size_t cell = underline.indent;
    for (unsigned count = 0; rest.size && count < WINDOW; count++) {
        const char *here = rest.bytes;
        cell += add_source_character(out, utf8_take(&rest), cell);
        if (here < start) underline.indent = cell;
        if (here >= start && here < end) underline.width = cell - underline.indent;
    }
    repeat(out, '.', rest.size ? 3 : 0);
    return underline;
}

static void add_margin(Renderer *r, int width, const char *number) {
    paint(r, margin_colour);
    buffer_format(r->out, "%*s |", width, number);
    paint(r, no_colour);
    buffer_add_byte(r->out, ' ');
}

static void add_excerpt(Renderer *r, Span span, Label label) {
    Position position = sources_position(r->sources, span);
    const Source *source = position.source;
    if (!source) return;
    Text number = text_of(text_number(r->out->arena, position.line));
    int margin = number.size > 5 ? (int)number.size : 5;

    add_margin(r, margin, number.bytes);
    Text marked = source_text(source, span);
    Underline underline =
        add_window(r->out, source_line(source, position.line), marked.bytes, marked.bytes + marked.size);
    buffer_add_byte(r->out, '\n');

    add_margin(r, margin, "");
    repeat(r->out, ' ', underline.indent);
    paint(r, label.colour);
    repeat(r->out, '^', underline.width ? underline.width : 1);
    paint(r, no_colour);
    buffer_add_byte(r->out, '\n');
}

static void add_place(Renderer *r, Span span) {
    Position position = sources_position(r->sources, span);
    paint(r, bold);
    render_printable(r->out, text_of(position.source ? position.source->path : "qzllvm"));
    if (position.source) buffer_format(r->out, ":%u:%u", position.line, position.column);
    buffer_add_byte(r->out, ':');
    paint(r, no_colour);
    buffer_add_byte(r->out, ' ');
}

static void add_labelled(Renderer *r, Label label, const char *code, const char *text) {
    paint(r, label.colour);
    buffer_add(r->out, text_of(message_template(r->locale, label.word)));
    if (code) buffer_format(r->out, "[%s]", code);
    buffer_add_byte(r->out, ':');
    paint(r, no_colour);
    buffer_add_byte(r->out, ' ');
    render_printable(r->out, text_of(text));
    buffer_add_byte(r->out, '\n');
}

static void add_as_text(Renderer *r, const Diagnostic *diagnostic) {
    Label label = diagnostic->severity == SEVERITY_ERROR ? error_label : warning_label;
    add_place(r, diagnostic->span);
    add_labelled(r, label, diagnostic->code, diagnostic->text);
    add_excerpt(r, diagnostic->span, label);
    VEC_EACH (i, diagnostic->notes) {
        Note note = diagnostic->notes.items[i];
        if (note.span.start) add_place(r, note.span);
        add_labelled(r, note_label, NULL, note.text);
        add_excerpt(r, note.span, note_label);
    }
    if (diagnostic->help) add_labelled(r, help_label, NULL, diagnostic->help);
}

// JSON --------------------------------------------------------------------------------------------------------------

static void add_json_string(Buffer *out, const char *string) {
    buffer_add_byte(out, '"');
    while (*string) {
        char spelling[QZ_LONGEST_ESCAPE];
        string = qz_json_character(spelling, string);
        buffer_add(out, text_of(spelling));
    }
    buffer_add_byte(out, '"');
}

// `before` is the punctuation that precedes the member.
static void add_json_member(Buffer *out, char before, const char *name, const char *value) {
    buffer_format(out, "%c\"%s\":%s", before, name, value ? "" : "null");
    if (value) add_json_string(out, value);
}

static void add_json_place(Renderer *r, Span span) {
    Position start = sources_position(r->sources, span);
    add_json_member(r->out, ',', "file", start.source ? start.source->path : NULL);
    if (!start.source) {
        buffer_add(r->out, text_of(",\"line\":null,\"column\":null,\"end_line\":null,\"end_column\":null"));
        return;
    }
    Position end = span.end > span.start ? sources_position(r->sources, (Span){span.end, span.end}) : start;
    if (end.source != start.source) end = start;
    buffer_format(r->out, ",\"line\":%u,\"column\":%u,\"end_line\":%u,\"end_column\":%u", start.line, start.column,
                  end.line, end.column);
}

static void add_as_json(Renderer *r, const Diagnostic *diagnostic) {
    add_json_member(r->out, '{', "severity", diagnostic->severity == SEVERITY_ERROR ? "error" : "warning");
    add_json_member(r->out, ',', "code", diagnostic->code);
    add_json_member(r->out, ',', "message", diagnostic->text);
    add_json_place(r, diagnostic->span);
    add_json_member(r->out, ',', "help", diagnostic->help);
    buffer_add(r->out, text_of(",\"notes\":["));
    VEC_EACH (i, diagnostic->notes) {
        if (i > 0) buffer_add_byte(r->out, ',');
        add_json_member(r->out, '{', "message", diagnostic->notes.items[i].text);
        add_json_place(r, diagnostic->notes.items[i].span);
        buffer_add_byte(r->out, '}');
    }
    buffer_add(r->out, text_of("]}\n"));
}

// The whole list ----------------------------------------------------------------------------------------------------

typedef struct {
    uint64_t key; // The place, and then the position in the list, because qsort need not be stable.
    Diagnostic *diagnostic;
} Ranked;

static int compare_ranks(const void *first, const void *second) {
    uint64_t a = ((const Ranked *)first)->key, b = ((const Ranked *)second)->key;
    return (a > b) - (a < b);
}

// Those at one place keep their order.
static void sort_by_place(Diagnostics *diagnostics) {
    Diagnostic **items = diagnostics->items.items;
    Ranked *ranks = ARENA_ARRAY(diagnostics->arena, Ranked, diagnostics->items.count);
    VEC_EACH (i, diagnostics->items) ranks[i] = (Ranked){(uint64_t)items[i]->span.start << 32 | i, items[i]};
    qsort(ranks, diagnostics->items.count, sizeof *ranks, compare_ranks);
    VEC_EACH (i, diagnostics->items) items[i] = ranks[i].diagnostic;
}

static void add_diagnostic(Renderer *r, const Diagnostic *diagnostic) {
    (r->style == RENDER_JSON ? add_as_json : add_as_text)(r, diagnostic);
}

static void add_count(Renderer *r, Severity severity, uint32_t count) {
    if (count <= RENDER_LIMIT) return;
    Arena *arena = r->out->arena;
    Message message =
        MESSAGE(severity == SEVERITY_ERROR ? MSG_RENDER_MORE_ERRORS : MSG_RENDER_MORE_WARNINGS,
                text_number(arena, count), text_number(arena, RENDER_LIMIT), text_number(arena, count - RENDER_LIMIT));
    add_diagnostic(r, &(Diagnostic){.severity = severity, .text = message_format(arena, r->locale, message)});
}

void render_diagnostics(Buffer *out, Diagnostics *diagnostics, RenderStyle style) {
    Renderer r = {out, diagnostics->sources, diagnostics->locale, style};
    uint32_t counts[] = {[SEVERITY_ERROR] = 0, [SEVERITY_WARNING] = 0};
    sort_by_place(diagnostics);
    VEC_EACH (i, diagnostics->items) {
        const Diagnostic *diagnostic = diagnostics->items.items[i];
        if (++counts[diagnostic->severity] <= RENDER_LIMIT) add_diagnostic(&r, diagnostic);
    }
    add_count(&r, SEVERITY_WARNING, counts[SEVERITY_WARNING]);
    add_count(&r, SEVERITY_ERROR, counts[SEVERITY_ERROR]);
}

void render_failure(Buffer *out, Locale locale, const char *text, const char *help, RenderStyle style) {
    Renderer r = {out, &(Sources){0}, locale, style};
    add_diagnostic(&r, &(Diagnostic){.severity = SEVERITY_ERROR, .text = text, .help = help});
}
