// Source files, decoded to UTF-8 with LF line ends, and places in them.
#pragma once

#include "base/text.h"
#include "base/vec.h"

// A range of bytes. All the files of a compilation share one run of offsets, which starts at 1,
// so a span also says which file it is in, and the zeroed span is no place at all.
typedef struct {
    uint32_t start, end;
} Span;

typedef struct {
    const char *path;            // As messages show it.
    Text text;                   // Valid UTF-8, followed by a NUL. It may also hold NUL.
    uint32_t base;               // The offset of the first byte.
    VEC(uint32_t) line_starts;   // Counted from the start of `text`.
    const uint32_t *checkpoints; // Running counts of code points, for finding columns.
    bool is_carried;             // It is part of qzllvm, and its path leads to no file.
} Source;

// Start one as `(Sources){.arena = arena}`.
typedef struct {
    Arena *arena;
    VEC(Source *) files;
} Sources;

typedef struct {
    const Source *source;  // NULL for the zeroed span.
    uint32_t line, column; // From 1; columns count code points.
} Position;

// Adds a copy of text that is already decoded; base/source_file.h reads and decodes.
Source *sources_add(Sources *sources, const char *path, Text text);

// The `base` that the next file will get.
uint32_t sources_next_base(const Sources *sources);

// Takes time logarithmic in the size of the sources, however long the line is.
Position sources_position(const Sources *sources, Span span);

// One end of a span as an index into the text of `source`, clamped to it.
uint32_t source_offset(const Source *source, uint32_t place);

// What is written at a span of `source`. The rest of the source follows it, up to a NUL.
Text source_text(const Source *source, Span span);

// A line, counted from 1, without its line end.
Text source_line(const Source *source, uint32_t line);

// From the start of `first` to the end of `last`.
Span span_join(Span first, Span last);
