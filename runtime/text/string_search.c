// Searching strings and taking them apart. A search never matches part of a character.
#include "runtime/calls.h"
#include "runtime/containers/list.h"
#include "runtime/context.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

static bool is_inside_character(QzView string, size_t offset) {
    return qz_utf8_start(qz_string_bytes(string), string.count, (uint32_t)offset) != offset;
}

static inline size_t search_bytes(QzView string, size_t from, QzView part) {
    const char *bytes = qz_string_bytes(string);
    const char *wanted = qz_string_bytes(part);
    size_t left = string.count - from;
    const char *found =
        part.count == 1 ? memchr(bytes + from, *wanted, left) : memmem(bytes + from, left, wanted, part.count);
    return found ? (size_t)(found - bytes) : string.count;
}

// Only a part with a stray byte at one of its ends can have its bytes in a text, and yet not its characters.
__attribute__((noinline)) static size_t skip_partial_matches(QzView string, size_t found, QzView part) {
    while (found < string.count &&
           (is_inside_character(string, found) || is_inside_character(string, found + part.count)))
        found = search_bytes(string, found + 1, part);
    return found;
}

// Where a part that is not empty next starts, or the string's size.
static inline size_t search(QzView string, size_t from, QzView part) {
    size_t found = search_bytes(string, from, part);
    return qz_buffer_is_special(part.buffer) ? skip_partial_matches(string, found, part) : found;
}

__attribute__((noinline)) static bool find_any(QzView string, QzView part, int64_t *index) {
    size_t offset = part.count ? search(string, 0, part) : 0;
    if (part.count && offset == string.count) return false;
    *index = qz_string_length(qz_string_part(string, 0, offset));
    return true;
}

// Programs look up a character's place in an alphabet for each character of a text.
bool qz_string_find(QzView string, QzView part, int64_t *index) {
    if (part.count != 1 || qz_buffer_is_special(string.buffer)) return find_any(string, part, index);
    const char *bytes = qz_string_bytes(string);
    const char *found = memchr(bytes, *qz_string_bytes(part), string.count);
    if (found) *index = found - bytes;
    return found;
}

bool qz_string_starts_with(QzView string, QzView part) {
    return part.count <= string.count && qz_bytes_equal(qz_string_bytes(string), qz_string_bytes(part), part.count) &&
           !is_inside_character(string, part.count);
}

bool qz_string_ends_with(QzView string, QzView part) {
    if (part.count > string.count) return false;
    size_t start = string.count - part.count;
    return qz_bytes_equal(qz_string_bytes(string) + start, qz_string_bytes(part), part.count) &&
           !is_inside_character(string, start);
}

QzView qz_string_replace(QzView string, QzView old, QzView replacement, const QzSite *site) {
    if (old.count == 0) qz_error_raise(site, QZ_MESSAGE(RUN_EMPTY_PATTERN, "replace"));
    size_t found = search(string, 0, old);
    if (found == string.count) return string;

    QzStringBuilder builder;
    QzWriter *writer = qz_builder_start(&builder);
    for (size_t done = 0;; found = search(string, done, old)) {
        qz_write(writer, qz_string_bytes(string) + done, found - done);
        if (found == string.count) return qz_builder_finish(&builder);
        qz_write(writer, qz_string_bytes(replacement), replacement.count);
        done = found + old.count;
    }
}

// Splitting ---------------------------------------------------------------------------------------------------------

// The edges of parts are gathered a batch at a time, so that the list for a line is made once, at its right size.
enum { BATCH = 512 };

// Each two edges make a part.
static void add_parts(QzList *list, QzView string, const uint32_t *edges, size_t count) {
    const QzState *state = qz_thread.run->state;
    qz_list_reserve(list, list->count + count / 2, &qz_string_list_type);
    for (size_t i = 0; i + 1 < count; i += 2) {
        QzView piece = qz_string_piece(string, edges[i], edges[i + 1]); // It may collect.
        QzView *item = (QzView *)list->items + list->count++;
        *item = piece;
        qz_remember_in(state, item);
    }
}

QzList *qz_string_split(QzView string, QzView separator, const QzSite *site) {
    if (separator.count == 0) qz_error_raise(site, QZ_MESSAGE(RUN_EMPTY_PATTERN, "split"));
    QzList *list = qz_list_new(0, &qz_string_list_type);
    uint32_t edges[BATCH];
    size_t count = 0;
    for (size_t from = 0; from <= string.count;) {
        size_t found = search(string, from, separator);
        edges[count++] = (uint32_t)from;
        edges[count++] = (uint32_t)found;
        from = found + separator.count;
        if (count < BATCH) continue;
        add_parts(list, string, edges, count);
        count = 0;
    }
    add_parts(list, string, edges, count);
    return list;
}

static bool is_space(char byte) {
    static const bool spaces[256] = {[' '] = true,  ['\t'] = true, ['\n'] = true,
                                     ['\v'] = true, ['\f'] = true, ['\r'] = true};
    return spaces[(unsigned char)byte];
}

// The lengths of words cannot be predicted, so this has no branch on them. An odd count means that a word is open.
static size_t find_edges(const char *bytes, uint32_t from, uint32_t to, uint32_t *edges, size_t count) {
    bool was_space = count % 2 == 0;
    for (uint32_t i = from; i < to; i++) {
        bool space = is_space(bytes[i]);
        edges[count] = i;
        count += space != was_space;
        was_space = space;
    }
    return count;
}

QzList *qz_string_fields(QzView string) {
    QzList *list = qz_list_new(0, &qz_string_list_type);
    uint32_t edges[BATCH + 2];
    size_t count = 0;
    for (uint32_t from = 0; from < string.count; from += BATCH) {
        bool last = string.count - from <= BATCH;
        count = find_edges(qz_string_bytes(string), from, last ? string.count : from + BATCH, edges, count);
        if (last && count % 2) edges[count++] = string.count;
        add_parts(list, string, edges, count);
        if (count % 2) edges[0] = edges[count - 1];
        count %= 2;
    }
    return list;
}

QzView qz_string_trim(QzView string) {
    const char *bytes = qz_string_bytes(string);
    size_t from = 0;
    size_t to = string.count;
    while (from < to && is_space(bytes[from])) from++;
    while (to > from && is_space(bytes[to - 1])) to--;
    return qz_string_piece(string, from, to);
}
