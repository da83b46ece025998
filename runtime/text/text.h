// How the runtime makes strings and finds its way in them.
#pragma once

#include "runtime/dynamic/value.h"
#include "runtime/run.h"
#include "runtime/text/writer.h"

#define QZ_NIL_STRING ((QzView){0})

static inline bool qz_buffer_is_special(const QzBuffer *buffer) {
    return buffer->room & QZ_BUFFER_SPECIAL;
}

static inline uint32_t qz_buffer_room(const QzBuffer *buffer) {
    return buffer->room & ~QZ_BUFFER_SPECIAL;
}

static inline uint32_t qz_buffer_capacity(const QzBuffer *buffer) {
    return qz_buffer_room(buffer) ? qz_buffer_room(buffer) : buffer->used;
}

// Whether the view is the one that its buffer has been growing for.
static inline bool qz_view_is_growing(QzView view) {
    return view.start + view.count == view.buffer->used && qz_buffer_room(view.buffer);
}

static inline bool qz_view_can_take(QzView view, uint32_t more) {
    return qz_view_is_growing(view) && more <= qz_buffer_room(view.buffer) - view.buffer->used;
}

// Fails if no buffer can hold so many items.
void qz_check_buffer_size(size_t count);

// For use on the spot. What a program is given, and may keep, is a qz_string_piece.
static inline QzView qz_string_part(QzView string, size_t from, size_t to) {
    return (QzView){string.buffer, string.start + (uint32_t)from, (uint32_t)(to - from)};
}

static inline bool qz_string_is_ascii(QzView string) {
    return !qz_buffer_is_special(string.buffer) || qz_bytes_are_ascii(qz_string_bytes(string), string.count);
}

// Negative, zero or positive, by bytes.
static inline int qz_string_order(QzView left, QzView right) {
    if (left.count >= 8 && right.count >= 8) {
        uint64_t first = __builtin_bswap64(qz_load_64(qz_string_bytes(left)));
        uint64_t second = __builtin_bswap64(qz_load_64(qz_string_bytes(right)));
        if (first != second) return 1 - 2 * (first < second);
    }
    int order =
        memcmp(qz_string_bytes(left), qz_string_bytes(right), left.count < right.count ? left.count : right.count);
    return order ? order : (left.count > right.count) - (left.count < right.count);
}

// Each ASCII character in turn, so that the shortest strings need no memory. Nothing writes to a buffer with no room.
typedef struct {
    _Alignas(8) QzBuffer buffer;
    char bytes[128];
} QzAsciiTable;

extern const QzAsciiTable qz_ascii_table;

static inline QzView qz_string_empty(void) {
    return (QzView){(QzBuffer *)&qz_ascii_table.buffer, 0, 0};
}

static inline QzView qz_string_of_ascii(char character) {
    return (QzView){(QzBuffer *)&qz_ascii_table.buffer, (uint32_t)character, 1};
}

// A buffer in the heap with room for more than this many bytes is long, and has a ledger after its bytes and any index.
enum { QZ_LONGEST_SHORT_BUFFER = 256 };

// Zeroed at first.
typedef struct {
    uint32_t copied; // The bytes of the larger pieces that have been copied out of it.
    uint32_t unseen; // So many of its last bytes lie in one view alone. See string_end.c.
} QzLedger;

static inline bool qz_buffer_is_long(const QzBuffer *buffer) {
    return qz_buffer_room(buffer) > QZ_LONGEST_SHORT_BUFFER;
}

static inline QzLedger *qz_buffer_ledger(QzBuffer *buffer) {
    size_t room = qz_buffer_room(buffer);
    char *after = (char *)(buffer + 1) + room + (qz_buffer_is_special(buffer) ? qz_text_index_size(room) : 0);
    return (QzLedger *)(void *)(after + (-(uintptr_t)after & (_Alignof(QzLedger) - 1)));
}

// The same text as a view of a long buffer has, but not keeping that alive for the sake of a small share of it.
QzView qz_string_detach(QzView part);

// The bytes between two offsets. It may allocate.
static inline QzView qz_string_piece(QzView string, size_t from, size_t to) {
    QzView part = qz_string_part(string, from, to);
    return qz_buffer_is_long(part.buffer) ? qz_string_detach(part) : part;
}

// As qz_string_to_c, but NULL if it holds a NUL, where C would take it for some other name.
const char *qz_name_for_c(QzView name);

// A string whose bytes the caller fills in.
QzView qz_string_allocate(size_t size, bool ascii);

// The string with `more` bytes after it, for the caller to fill in. `ascii` says whether those are.
QzView qz_string_extend(QzView left, size_t more, bool ascii);

// Builds a string whose size is not known beforehand. It must stay where it is, on the stack.
typedef struct {
    QzWriter writer;
    char first[256];
} QzStringBuilder;

QzWriter *qz_builder_start(QzStringBuilder *builder);
QzView qz_builder_finish(QzStringBuilder *builder);

// The byte offset of the character at an index, which may be anything from 0 to the length.
uint32_t qz_string_offset(QzView string, uint32_t index);

// For a buffer that is not ASCII: to be called before appending a byte that may complete its last character, and after
// taking bytes back.
void qz_text_index_forget_end(QzBuffer *buffer);
