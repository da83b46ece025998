#include "base/source.h"

#include "base/utf8.h"

// A count of code points is kept at every multiple of this many bytes, so that no column needs a longer scan.
enum { CHECKPOINT_DISTANCE = 256 };

static void find_line_starts(Arena *arena, Source *source) {
    Text text = source->text;
    // Sized at once, because growing would leave as much again behind in the arena.
    uint32_t count = 1;
    for (size_t i = 0; i < text.size; i++) count += text.bytes[i] == '\n';
    source->line_starts.items = ARENA_ARRAY(arena, uint32_t, count);
    source->line_starts.capacity = count;

    VEC_PUSH(arena, &source->line_starts, 0);
    for (uint32_t i = 0; i < text.size; i++)
        if (text.bytes[i] == '\n') VEC_PUSH(arena, &source->line_starts, i + 1);
}

static const uint32_t *make_checkpoints(Arena *arena, Text text) {
    size_t last = text.size / CHECKPOINT_DISTANCE;
    uint32_t *counts = ARENA_ARRAY(arena, uint32_t, last + 1);
    for (size_t i = 0; i < last; i++)
        counts[i + 1] = counts[i] + utf8_count((Text){text.bytes + i * CHECKPOINT_DISTANCE, CHECKPOINT_DISTANCE});
    return counts;
}

Source *sources_add(Sources *sources, const char *path, Text text) {
    Arena *arena = sources->arena;
    Source *source = ARENA_NEW(arena, Source);
    source->path = text_to_string(arena, text_of(path));
    source->text = (Text){text_to_string(arena, text), text.size};
    source->base = sources_next_base(sources);
    source->checkpoints = make_checkpoints(arena, source->text);
    find_line_starts(arena, source);
    VEC_PUSH(arena, &sources->files, source);
    return source;
}

uint32_t sources_next_base(const Sources *sources) {
    if (!sources->files.count) return 1;
    // The end of a file is a place too, and has an offset of its own.
    const Source *last = VEC_LAST(sources->files);
    return last->base + (uint32_t)last->text.size + 1;
}

static const Source *find_source(const Sources *sources, uint32_t offset) {
    uint32_t low = 0, high = sources->files.count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        *(sources->files.items[middle]->base <= offset ? &low : &high) = middle;
    }
    return sources->files.items[low];
}

static uint32_t find_line(const Source *source, uint32_t offset) {
    uint32_t low = 0, high = source->line_starts.count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        *(source->line_starts.items[middle] <= offset ? &low : &high) = middle;
    }
    return low;
}

static uint32_t code_points_before(const Source *source, uint32_t offset) {
    uint32_t rest = offset % CHECKPOINT_DISTANCE;
    return source->checkpoints[offset / CHECKPOINT_DISTANCE] +
           utf8_count((Text){source->text.bytes + offset - rest, rest});
}

uint32_t source_offset(const Source *source, uint32_t place) {
    uint32_t offset = place > source->base ? place - source->base : 0;
    return offset < source->text.size ? offset : (uint32_t)source->text.size;
}

Text source_text(const Source *source, Span span) {
    uint32_t start = source_offset(source, span.start), end = source_offset(source, span.end);
    return (Text){source->text.bytes + start, end > start ? end - start : 0};
}

Position sources_position(const Sources *sources, Span span) {
    if (!span.start || !sources->files.count) return (Position){0};
    const Source *source = find_source(sources, span.start);
    uint32_t offset = source_offset(source, span.start);
    uint32_t line = find_line(source, offset);
    uint32_t column = code_points_before(source, offset) - code_points_before(source, source->line_starts.items[line]);
    return (Position){source, line + 1, column + 1};
}

Text source_line(const Source *source, uint32_t line) {
    size_t start = source->line_starts.items[line - 1];
    size_t end = line < source->line_starts.count ? source->line_starts.items[line] - 1 : source->text.size;
    return (Text){source->text.bytes + start, end - start};
}

Span span_join(Span first, Span last) {
    if (!first.start) return last;
    return last.start ? (Span){first.start, last.end} : first;
}
