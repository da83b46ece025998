#include "front/recorder.h"

#include <ctype.h>
#include <string.h>

enum { MOST_FORMS = 8 };

// Declarations and uses ---------------------------------------------------------------------------------------------

static Entity *entity_under(Recorder *recorder, Table *table, Text key, Name name) {
    TableEntry *entry = table_entry(recorder->arena, table, key);
    if (entry->value) return entry->value;
    Entity *entity = entry->value = ARENA_NEW(recorder->arena, Entity);
    *entity = (Entity){.name = name, .number = recorder->entities.count};
    VEC_PUSH(recorder->arena, &recorder->entities, entity);
    return entity;
}

Entity *recorder_entity(Recorder *recorder, Name declared) {
    if (!declared.text) declared.text = "";
    return declared.span.start ? entity_under(recorder, &recorder->by_place, KEY_OF(declared.span), declared)
                               : entity_under(recorder, &recorder->by_name, text_of(declared.text), declared);
}

static void add_form(Arena *arena, Entity *entity, const char *form) {
    VEC_EACH (i, entity->forms)
        if (strcmp(entity->forms.items[i], form) == 0) return;
    if (entity->forms.count < MOST_FORMS) VEC_PUSH(arena, &entity->forms, form);
}

Entity *recorder_declare(Recorder *recorder, EntityKind kind, Name name, const char *form) {
    Entity *entity = recorder_entity(recorder, name);
    entity->kind = kind;
    if (form) add_form(recorder->arena, entity, form);
    if (name.span.start && *entity->name.text) recorder_use(recorder, name.span, name);
    return entity;
}

Mention *recorder_use(Recorder *recorder, Span use, Name declared) {
    recorder_reaches(recorder, use);
    Mention mention = {.span = use, .entity = recorder_entity(recorder, declared)};
    VEC_PUSH(recorder->arena, &recorder->mentions, mention);
    return &VEC_LAST(recorder->mentions);
}

void recorder_use_builtin_type(Recorder *recorder, Name use) {
    recorder_reaches(recorder, use.span);
    Entity *type = entity_under(recorder, &recorder->builtin_types, text_of(use.text), (Name){.text = use.text});
    type->kind = ENTITY_TYPE;
    VEC_PUSH(recorder->arena, &recorder->mentions, ((Mention){.span = use.span, .entity = type}));
}

// Offers ------------------------------------------------------------------------------------------------------------

void recorder_offer(Recorder *recorder, Name declared) {
    if (!declared.text || !*declared.text) return;
    TableEntry *entry = table_entry(recorder->arena, &recorder->offered, text_of(declared.text));
    if (entry->value) return;
    entry->value = recorder_entity(recorder, declared);
    VEC_PUSH(recorder->arena, &recorder->offers, entry->value);
}

// Text --------------------------------------------------------------------------------------------------------------

const char *recorder_text(const Recorder *recorder, Span span) {
    const Source *source = sources_position(recorder->sources, span).source;
    if (!source) return "";
    Buffer out = {.arena = recorder->arena};
    Text text = source_text(source, span);
    for (size_t i = 0; i < text.size; i++) {
        char byte = text.bytes[i];
        if (!isspace((unsigned char)byte))
            buffer_add_byte(&out, byte);
        else if (out.size && out.bytes[out.size - 1] != ' ')
            buffer_add_byte(&out, ' ');
    }
    return buffer_text(&out).bytes;
}

// Comments ----------------------------------------------------------------------------------------------------------

static Text trimmed(Text text) {
    while (text.size && isspace((unsigned char)text.bytes[0])) text = text_after(text, 1);
    while (text.size && isspace((unsigned char)text.bytes[text.size - 1])) text.size--;
    return text;
}

static bool is_line_comment(const Lexicon *lexicon, Text line) {
    const char *opener = lexicon->block_comment_open;
    return text_starts_with(trimmed(line), text_of(lexicon->line_comment)) &&
           !(opener && text_starts_with(trimmed(line), text_of(opener)));
}

// Those that stand just above the line `number`.
static Text line_comments_above(const Lexicon *lexicon, const Source *source, uint32_t number) {
    uint32_t first = number;
    while (first > 1 && is_line_comment(lexicon, source_line(source, first - 1))) first--;
    const uint32_t *starts = source->line_starts.items;
    return (Text){source->text.bytes + starts[first - 1], starts[number - 1] - starts[first - 1]};
}

// The inside of one that has the lines just above to itself.
static Text block_comment_above(const Lexicon *lexicon, const Source *source, uint32_t number) {
    if (!lexicon->block_comment_open || number == 1) return text_of("");
    Text opener = text_of(lexicon->block_comment_open), closer = text_of(lexicon->block_comment_close);
    Text last = trimmed(source_line(source, number - 1));
    if (last.size < closer.size || !text_equal(text_after(last, last.size - closer.size), closer)) return text_of("");
    const char *end = last.bytes + last.size - closer.size;
    while (--number) {
        Text line = source_line(source, number);
        if (line.bytes + line.size > end) line.size = (size_t)(end - line.bytes);
        if (!memmem(line.bytes, line.size, opener.bytes, opener.size)) continue;
        if (!text_starts_with(trimmed(line), opener)) break;
        const char *start = trimmed(line).bytes + opener.size;
        return (Text){start, (size_t)(end - start)};
    }
    return text_of("");
}

// Takes the indent off each line, and then any of the characters of `marks`, and one space.
static const char *uncommented(Arena *arena, Text comment, const char *marks) {
    Buffer out = {.arena = arena};
    while (comment.size) {
        const char *end = memchr(comment.bytes, '\n', comment.size);
        size_t size = end ? (size_t)(end + 1 - comment.bytes) : comment.size;
        Text line = trimmed((Text){comment.bytes, size});
        while (line.size && line.bytes[0] && strchr(marks, line.bytes[0])) line = text_after(line, 1);
        buffer_add(&out, text_starts_with(line, text_of(" ")) ? text_after(line, 1) : line);
        buffer_add_byte(&out, '\n');
        comment = text_after(comment, size);
    }
    return text_to_string(arena, trimmed(buffer_text(&out)));
}

// A comment belongs to the first declaration of its line, and not to the parameters or fields that follow that.
static bool follows_another(const Recorder *recorder, const Entity *entity, Position place) {
    uint32_t line_start = place.source->base + place.source->line_starts.items[place.line - 1];
    VEC_EACH (i, recorder->entities) {
        uint32_t start = recorder->entities.items[i]->name.span.start;
        if (line_start <= start && start < entity->name.span.start) return true;
    }
    return false;
}

const char *recorder_comment(const Recorder *recorder, const Entity *entity, const Lexicon *lexicon) {
    Position place = sources_position(recorder->sources, entity->name.span);
    if (!place.source) return "";
    Text lines = line_comments_above(lexicon, place.source, place.line);
    Text comment = lines.size ? lines : block_comment_above(lexicon, place.source, place.line);
    if (!comment.size || (!entity->is_outermost && follows_another(recorder, entity, place))) return "";
    // A block's lines often start with the last character of its opener.
    const char *opener = lexicon->block_comment_open;
    return uncommented(recorder->arena, comment, lines.size ? lexicon->line_comment : opener + strlen(opener) - 1);
}
