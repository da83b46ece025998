#include "front/syntax/formatter.h"

#include <string.h>

// An open group, or else the file. Indents count steps of four spaces.
typedef struct {
    uint32_t outer, inner;     // Of its closer, and of its items.
    uint32_t item;             // Of the line where the current item began. Its further lines get one step more.
    uint32_t condition;        // Of the line whose keyword the next block belongs to,
    bool has_condition;        // if there is one.
    bool is_padded, is_opened; // It has a space inside each brace; it has a line end there.
} Level;

typedef struct {
    const Transcript *transcript;
    const Piece *pieces;
    const bool *spans_lines; // By the index of an opener.
    Buffer out;
    size_t limit;
    VEC(Level) levels;
    uint32_t indent;    // Of the line being written, or of the one where a group that has ended on it began.
    bool follows_block; // The last piece closed a group that was opened out, or an empty one.
} Formatter;

// What is to stand before a piece.
typedef struct {
    enum { BREAK_AS_WRITTEN, BREAK_ALWAYS, BREAK_NEVER } line_break;
    bool has_space;                  // If it stays on the line,
    uint32_t indent, comment_indent; // and if it does not.
} Placing;

static bool has(const Piece *piece, unsigned roles) {
    return piece->roles & roles;
}

// Braces, and keywords that pair as they do.
static bool is_brace(const Piece *piece) {
    return has(piece, PIECE_OPENER) && !has(piece, PIECE_LITERAL) && piece->kind != TOKEN_LEFT_PAREN &&
           piece->kind != TOKEN_LEFT_BRACKET;
}

// A group will span lines if it did, or if it holds a statement at any depth.
static const bool *find_long_groups(Arena *arena, const Transcript *transcript) {
    bool *spans_lines = ARENA_ARRAY(arena, bool, transcript->pieces.count + 1);
    VEC(uint32_t) openers = {0};
    uint32_t last_break = 0;
    VEC_EACH (i, transcript->pieces) {
        const Piece *piece = &transcript->pieces.items[i];
        Text gap = transcript_gap(transcript, i);
        if (has(piece, PIECE_STATEMENT) || memchr(gap.bytes, '\n', gap.size)) last_break = i;
        if (has(piece, PIECE_OPENER)) VEC_PUSH(arena, &openers, i);
        if (has(piece, PIECE_CLOSER) && openers.count) {
            uint32_t opener = openers.items[--openers.count];
            spans_lines[opener] = last_break > opener;
        }
    }
    return spans_lines;
}

// Deciding ----------------------------------------------------------------------------------------------------------

// Whether two marks would be read as a longer one if nothing stood between them, as `?` and `?` would.
static bool would_fuse(const Lexicon *lexicon, Text left, Text right) {
    if (left.bytes + left.size == right.bytes) return false;
    for (const Spelling *row = lexicon->spellings; row->spelling; row++)
        if (text_starts_with(text_of(row->spelling), left) && row->spelling[left.size] == right.bytes[0]) return true;
    return false;
}

static bool is_separator(const Piece *piece) {
    return has(piece, PIECE_TERMINATOR) || piece->kind == TOKEN_COMMA || text_equal(piece->text, text_of(":"));
}

static bool wants_space(const Formatter *f, const Piece *piece) {
    const Piece *last = piece - 1;
    if (has(last, PIECE_OPENER) && has(piece, PIECE_CLOSER)) return !token_closes_bracket(piece->kind);
    if (has(last, PIECE_OPENER) || has(piece, PIECE_CLOSER)) return VEC_LAST(f->levels).is_padded;
    if (!has(piece, PIECE_TIGHT) && !is_separator(piece)) return true;
    return would_fuse(f->transcript->lexicon, last->text, piece->text);
}

// A block is indented from its keyword, however many lines the condition takes.
static uint32_t outer_indent(const Formatter *f, const Piece *opener) {
    const Level *level = &VEC_LAST(f->levels);
    return is_brace(opener) && level->has_condition ? level->condition : f->indent;
}

static bool starts_item(const Formatter *f, const Piece *piece) {
    return piece == f->pieces || has(piece, PIECE_STATEMENT | PIECE_ITEM | PIECE_ARM) || has(piece - 1, PIECE_OPENER);
}

static Placing place(const Formatter *f, const Piece *piece) {
    if (piece == f->pieces) return (Placing){.line_break = BREAK_AS_WRITTEN};
    const Level *level = &VEC_LAST(f->levels);
    bool has_space = wants_space(f, piece);
    if (has(piece, PIECE_CLOSER))
        return (Placing){level->is_opened ? BREAK_ALWAYS : BREAK_AS_WRITTEN, has_space, level->outer, level->inner};
    if (starts_item(f, piece)) {
        bool breaks = has(piece, PIECE_STATEMENT) ||
                      (level->is_opened && (has(piece, PIECE_ARM) || has(piece - 1, PIECE_OPENER)));
        return (Placing){breaks ? BREAK_ALWAYS : BREAK_AS_WRITTEN, has_space, level->inner, level->inner};
    }
    if (is_brace(piece) || (has(piece, PIECE_BRANCH) && f->follows_block))
        return (Placing){BREAK_NEVER, has_space, outer_indent(f, piece), outer_indent(f, piece)};
    return (Placing){has(piece, PIECE_TERMINATOR) ? BREAK_NEVER : BREAK_AS_WRITTEN, has_space, level->item + 1,
                     level->item + 1};
}

// Writing -----------------------------------------------------------------------------------------------------------

static void start_line(Formatter *f, uint32_t line_ends, uint32_t indent) {
    if (!f->out.size) return;
    for (uint32_t i = 0; i < line_ends; i++) buffer_add_byte(&f->out, '\n');
    for (uint32_t i = 0; i < indent; i++) buffer_add(&f->out, TEXT_LITERAL("    "));
    f->indent = indent;
}

typedef struct {
    uint32_t line_ends; // After the last comment.
    bool has_comments, has_begun_line;
} WrittenGap;

// Writes the comments before the piece at `index`, each on a line of its own if it had one.
static WrittenGap write_comments(Formatter *f, uint32_t index, uint32_t indent) {
    Text gap = transcript_gap(f->transcript, index);
    bool hugs = index && has(&f->pieces[index - 1], PIECE_OPENER) && !VEC_LAST(f->levels).is_padded;
    WrittenGap written = {0};
    for (; f->out.size <= f->limit; hugs = false) {
        Comment comment = transcript_take_comment(f->transcript, &gap);
        written.line_ends = comment.line_ends;
        if (!comment.text.size) break;
        if (comment.line_ends || !f->out.size)
            start_line(f, comment.line_ends, indent);
        else if (comment.ends_line || !hugs)
            buffer_add_byte(&f->out, ' ');
        buffer_add(&f->out, comment.text);
        written.has_comments = true;
        written.has_begun_line |= comment.line_ends > 0;
    }
    return written;
}

// Gives whether it began a line.
static bool write_gap(Formatter *f, uint32_t index) {
    const Piece *piece = &f->pieces[index];
    Placing placing = place(f, piece);
    WrittenGap gap = write_comments(f, index, placing.comment_indent);
    bool is_closer = has(piece, PIECE_CLOSER);
    if (placing.line_break == BREAK_NEVER && !gap.has_comments) gap.line_ends = 0;
    if (placing.line_break == BREAK_ALWAYS && !gap.line_ends && (is_closer || !gap.has_begun_line)) gap.line_ends = 1;
    if (gap.has_comments) placing.has_space = is_closer ? VEC_LAST(f->levels).is_padded : !is_separator(piece);
    if (gap.line_ends)
        start_line(f, gap.line_ends, placing.indent);
    else if (placing.has_space)
        buffer_add_byte(&f->out, ' ');
    return gap.line_ends || gap.has_begun_line;
}

static void open_level(Formatter *f, uint32_t index) {
    const Piece *opener = &f->pieces[index];
    uint32_t outer = outer_indent(f, opener);
    bool is_padded = is_brace(opener);
    if (is_padded) VEC_LAST(f->levels).has_condition = false;
    Level level = {outer, outer + 1, outer, .is_padded = is_padded, .is_opened = is_padded && f->spans_lines[index]};
    VEC_PUSH(f->out.arena, &f->levels, level);
}

static void write_piece(Formatter *f, uint32_t index) {
    const Piece *piece = &f->pieces[index];
    Level *level = &VEC_LAST(f->levels);
    if (has(piece, PIECE_CONDITION)) {
        level->condition = f->indent;
        level->has_condition = true;
    }
    bool has_begun_line = write_gap(f, index);
    buffer_add(&f->out, piece->text);
    if (starts_item(f, piece) && has_begun_line) level->item = level->inner;
    f->follows_block = has(piece, PIECE_CLOSER) && (level->is_opened || has(piece - 1, PIECE_OPENER));
    if (has(piece, PIECE_OPENER)) open_level(f, index);
    if (has(piece, PIECE_CLOSER)) f->indent = f->levels.items[--f->levels.count].outer;
}

Text formatter_lay_out(Arena *arena, const Transcript *transcript, size_t limit) {
    Formatter f = {
        .transcript = transcript, .pieces = transcript->pieces.items, .out = {.arena = arena}, .limit = limit};
    f.spans_lines = find_long_groups(arena, transcript);
    VEC_PUSH(arena, &f.levels, (Level){0});
    for (uint32_t i = 0; i < transcript->pieces.count && f.out.size <= limit; i++) write_piece(&f, i);
    write_comments(&f, transcript->pieces.count, 0);
    if (f.out.size) buffer_add_byte(&f.out, '\n');
    return buffer_text(&f.out);
}
