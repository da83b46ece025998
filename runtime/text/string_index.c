// From code points to bytes in text that is not ASCII.
//
// The rank of a position in a buffer is the number of characters that start before it. A buffer's index keeps the rank
// of every 32nd byte, worked out when first needed, and the last few positions that were asked for, so that a walk
// takes one step a character. Where the text is ASCII for a while it also keeps that run, in which generated code finds
// a character by itself. It serves every view of the buffer.
#include "runtime/calls.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

enum { BLOCK = QZ_LONGEST_UNINDEXED, NEAR = 8, CURSORS = 2, RUN_AHEAD = 512, RUN_BEHIND = 64 };

// A byte at which a character starts, or the end. All zero is the start, which is true of any buffer.
typedef struct {
    uint32_t byte, rank;
} Position;

typedef struct {
    QzTextIndex head;
    Position cursors[CURSORS]; // The latest first.
    uint32_t known_blocks;
    uint32_t ranks[]; // Of the end of each block.
} Index;

_Static_assert(sizeof(Index) + _Alignof(Index) - 1 <= QZ_TEXT_INDEX_HEAD, "qz_text_index_size allows for this much");

typedef struct {
    const char *bytes;
    uint32_t size;
    Index *index;
} Text;

static Text text_of(QzBuffer *buffer) {
    char *bytes = (char *)(buffer + 1);
    char *after = bytes + qz_buffer_capacity(buffer);
    return (Text){bytes, buffer->used, (Index *)(void *)(after + (-(uintptr_t)after & (_Alignof(Index) - 1)))};
}

static uint32_t size_at(const Text *text, uint32_t byte) {
    return qz_utf8_size(text->bytes + byte, text->size - byte);
}

static uint32_t start_of(const Text *text, uint32_t byte) {
    return qz_utf8_start(text->bytes, text->size, byte);
}

// Goes on to the first character that starts at or after a byte.
static Position walk_to_byte(const Text *text, Position at, uint32_t byte) {
    for (; at.byte < byte; at.rank++) at.byte += size_at(text, at.byte);
    return at;
}

static inline Position walk_to_rank(const Text *text, Position at, uint32_t rank) {
    for (; at.rank < rank; at.rank++) at.byte += size_at(text, at.byte);
    for (; at.rank > rank; at.rank--) at.byte = start_of(text, at.byte - 1);
    return at;
}

static Position first_in_block(const Text *text, uint32_t block) {
    if (block == 0) return (Position){0};
    uint32_t byte = block * BLOCK;
    uint32_t start = start_of(text, byte);
    return (Position){start == byte ? byte : start + size_at(text, start), text->index->ranks[block - 1]};
}

static void index_blocks(const Text *text, uint32_t count) {
    Index *index = text->index;
    if (count <= index->known_blocks) return;
    Position at = first_in_block(text, index->known_blocks);
    for (uint32_t block = index->known_blocks; block < count; block++) {
        at = walk_to_byte(text, at, (block + 1) * BLOCK);
        index->ranks[block] = at.rank;
    }
    index->known_blocks = count;
}

static Position measured_end(const Text *text) {
    return (Position){text->index->head.end_byte, text->index->head.end_rank};
}

static Position at_byte(const Text *text, uint32_t byte) {
    index_blocks(text, byte / BLOCK);
    Position from = first_in_block(text, byte / BLOCK);
    Position end = measured_end(text);
    return walk_to_byte(text, end.byte <= byte && end.byte > from.byte ? end : from, byte);
}

// The blocks up to that rank are known.
static Position search_blocks(const Text *text, uint32_t rank) {
    uint32_t low = 0;
    for (uint32_t count = text->index->known_blocks; count > 0; count /= 2) {
        uint32_t half = count / 2;
        if (text->index->ranks[low + half] <= rank) low += count - half;
    }
    return first_in_block(text, low);
}

static bool is_near(Position cursor, uint32_t rank) {
    return rank - cursor.rank + NEAR <= 2 * NEAR;
}

// By whole words, and then by bytes up to what stopped it.
static void note_run(const Text *text, Position at) {
    uint32_t limit = text->size - at.byte < RUN_AHEAD ? text->size : at.byte + RUN_AHEAD;
    uint32_t end = at.byte;
    while (limit - end >= sizeof(uint64_t) && qz_bytes_are_ascii(text->bytes + end, sizeof(uint64_t)))
        end += sizeof(uint64_t);
    while (end < limit && qz_bytes_are_ascii(text->bytes + end, 1)) end++;
    uint32_t start = at.byte;
    bool goes_back = at.rank < text->index->head.run_rank;
    while (goes_back && start > 0 && at.byte - start < RUN_BEHIND && qz_bytes_are_ascii(text->bytes + start - 1, 1))
        start--;
    QzTextIndex *head = &text->index->head;
    *head = (QzTextIndex){head->end_byte, head->end_rank, start, at.rank - (at.byte - start), end - start};
}

// The nearest place in the run to a rank.
static Position in_run(const QzTextIndex *head, uint32_t rank) {
    uint32_t steps = rank < head->run_rank ? 0 : rank - head->run_rank;
    if (steps > head->run_size) steps = head->run_size;
    return (Position){head->run_byte + steps, head->run_rank + steps};
}

static inline Position at_rank(const Text *text, uint32_t rank) {
    Index *index = text->index;
    Position from = in_run(&index->head, rank);
    if (rank - index->head.run_rank < index->head.run_size) return from;
    if (!is_near(from, rank)) from = index->cursors[0];
    bool is_walk = is_near(from, rank);
    if (!is_walk) {
        from = is_near(index->cursors[1], rank) ? index->cursors[1] : search_blocks(text, rank);
        index->cursors[1] = index->cursors[0];
    }
    Position at = index->cursors[0] = walk_to_rank(text, from, rank);
    if (is_walk && at.byte < text->size && qz_bytes_are_ascii(text->bytes + at.byte, 1)) note_run(text, at);
    return at;
}

void qz_text_index_forget_end(QzBuffer *buffer) {
    if (qz_text_index_size(qz_buffer_capacity(buffer)) == 0) return;
    Index *index = text_of(buffer).index;
    uint32_t settled = buffer->used < QZ_UTF8_LONGEST ? 0 : (buffer->used - QZ_UTF8_LONGEST) / BLOCK;
    *index = (Index){.known_blocks = index->known_blocks < settled ? index->known_blocks : settled};
}

// Views -------------------------------------------------------------------------------------------------------------

// A view may cut a character of its buffer at either end, and the bytes that it has of those count one each. This is
// the part between, where the view and the buffer agree.
typedef struct {
    Position first, last;
} Body;

static Body body_of(const Text *text, QzView string) {
    uint32_t first = string.start;
    while (first - string.start < QZ_UTF8_LONGEST - 1 && qz_utf8_continues(text->bytes[first])) first++;
    uint32_t last = start_of(text, string.start + string.count);
    Position end = measured_end(text).byte == last ? measured_end(text) : at_byte(text, last);
    text->index->head.end_byte = end.byte;
    text->index->head.end_rank = end.rank;
    return (Body){first ? at_byte(text, first) : (Position){0}, end};
}

// The usual case in a walk: ranks in the buffer are indexes in the view, and its length is at hand.
static bool is_measured_prefix(const Text *text, QzView string) {
    return string.start == 0 && measured_end(text).byte == string.count;
}

int64_t qz_string_length(QzView string) {
    if (!qz_buffer_is_special(string.buffer)) return string.count;
    if (string.count <= BLOCK) {
        Text alone = {qz_string_bytes(string), string.count, NULL};
        return walk_to_byte(&alone, (Position){0}, string.count).rank;
    }
    Text text = text_of(string.buffer);
    if (is_measured_prefix(&text, string)) return measured_end(&text).rank;
    Body body = body_of(&text, string);
    return string.count - (body.last.byte - body.first.byte) + (body.last.rank - body.first.rank);
}

uint32_t qz_string_offset(QzView string, uint32_t index) {
    if (!qz_buffer_is_special(string.buffer)) return index;
    if (string.count <= BLOCK) {
        Text alone = {qz_string_bytes(string), string.count, NULL};
        return walk_to_rank(&alone, (Position){0}, index).byte;
    }
    Text text = text_of(string.buffer);
    if (is_measured_prefix(&text, string)) return at_rank(&text, index).byte;
    Body body = body_of(&text, string);
    uint32_t head = body.first.byte - string.start;
    if (index <= head) return index;
    uint32_t rank = body.first.rank + (index - head);
    uint32_t byte = rank < body.last.rank ? at_rank(&text, rank).byte : body.last.byte + (rank - body.last.rank);
    return byte - string.start;
}
