#include "front/syntax/transcript.h"

#include <string.h>

void transcript_add(Transcript *transcript, const Scanner *scanner, const Token *token, unsigned roles) {
    Text text = source_text(scanner->source, token->span);
    if (transcript->open_strings) {
        Text *string = &VEC_LAST(transcript->pieces).text;
        string->size = (size_t)(text.bytes - string->bytes) + text.size;
    } else {
        VEC_PUSH(scanner->arena, &transcript->pieces, ((Piece){text, token->kind, roles}));
    }
    if (token->kind == TOKEN_STRING_HEAD) transcript->open_strings++;
    if (token->kind == TOKEN_STRING_TAIL && transcript->open_strings) transcript->open_strings--;
}

Text transcript_gap(const Transcript *transcript, uint32_t index) {
    Text all = transcript->source->text;
    const Piece *pieces = transcript->pieces.items;
    const char *start = index ? pieces[index - 1].text.bytes + pieces[index - 1].text.size : all.bytes;
    const char *end = index < transcript->pieces.count ? pieces[index].text.bytes : all.bytes + all.size;
    return (Text){start, (size_t)(end - start)};
}

static Text block_comment(const Lexicon *lexicon, Text gap) {
    Text rest = text_after(gap, strlen(lexicon->block_comment_open));
    size_t closer_size = strlen(lexicon->block_comment_close);
    const char *closer = memmem(rest.bytes, rest.size, lexicon->block_comment_close, closer_size);
    return closer ? (Text){gap.bytes, (size_t)(closer - gap.bytes) + closer_size} : gap;
}

static Text line_comment(Text gap) {
    const char *end = memchr(gap.bytes, '\n', gap.size);
    Text line = {gap.bytes, end ? (size_t)(end - gap.bytes) : gap.size};
    while (line.bytes[line.size - 1] == ' ' || line.bytes[line.size - 1] == '\t') line.size--;
    return line;
}

Comment transcript_take_comment(const Transcript *transcript, Text *gap) {
    const Lexicon *lexicon = transcript->lexicon;
    Comment comment = {.text = text_of("")};
    for (; gap->size; *gap = text_after(*gap, 1)) {
        bool is_block = text_opens_with(*gap, lexicon->block_comment_open);
        if (is_block || text_opens_with(*gap, lexicon->line_comment) || text_opens_with(*gap, "#!")) {
            comment.text = is_block ? block_comment(lexicon, *gap) : line_comment(*gap);
            comment.ends_line = !is_block;
            *gap = text_after(*gap, comment.text.size);
            break;
        }
        comment.line_ends += *gap->bytes == '\n';
    }
    return comment;
}

static bool gaps_agree(const Transcript *one, const Transcript *other, uint32_t index) {
    Text gap = transcript_gap(one, index), other_gap = transcript_gap(other, index);
    while (gap.size || other_gap.size)
        if (!text_equal(transcript_take_comment(one, &gap).text, transcript_take_comment(other, &other_gap).text))
            return false;
    return true;
}

bool transcripts_agree(const Transcript *one, const Transcript *other) {
    if (one->pieces.count != other->pieces.count) return false;
    VEC_EACH (i, one->pieces) {
        Piece piece = one->pieces.items[i], twin = other->pieces.items[i];
        if (piece.roles != twin.roles || !text_equal(piece.text, twin.text) || !gaps_agree(one, other, i)) return false;
    }
    return gaps_agree(one, other, one->pieces.count);
}
