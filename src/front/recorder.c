#include "front/recorder.h"

#include <ctype.h>
#include <string.h>

enum { MOST_FORMS = 8 };

// Declarations and uses ---------------------------------------------------------------------------------------------

Entity *recorder_entity(Recorder *recorder, Name declared) {
    Arena *arena = recorder->arena;
    if (!declared.text) declared.text = "";
    TableEntry *entry = declared.span.start ? table_entry(arena, &recorder->by_place, KEY_OF(declared.span))
                                            : table_entry(arena, &recorder->by_name, text_of(declared.text));
    if (entry->value) return entry->value;
    Entity *entity = entry->value = ARENA_NEW(arena, Entity);
    *entity = (Entity){.name = declared, .number = recorder->entities.count};
    VEC_PUSH(arena, &recorder->entities, entity);
    return entity;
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
    for (uint32_t i = source_offset(source, span.start); i < source_offset(source, span.end); i++) {
        char byte = source->text.bytes[i];
        if (!isspace((unsigned char)byte))
            buffer_add_byte(&out, byte);
        else if (out.size && out.bytes[out.size - 1] != ' ')
            buffer_add_byte(&out, ' ');
    }
    return buffer_text(&out).bytes;
}

// Takes the mark and one space off a line that holds only a comment, or gives false.
static bool uncomment(Text *line, const char *mark) {
    *line = text_after(*line, strspn(line->bytes, " \t"));
    if (!text_starts_with(*line, text_of(mark))) return false;
    *line = text_after(*line, strspn(line->bytes, mark));
    if (text_starts_with(*line, text_of(" "))) *line = text_after(*line, 1);
    return true;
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

const char *recorder_comment(const Recorder *recorder, const Entity *entity, const char *mark) {
    Position place = sources_position(recorder->sources, entity->name.span);
    if (!place.source) return "";
    uint32_t first = place.line;
    for (; first > 1; first--) {
        Text line = source_line(place.source, first - 1);
        if (!uncomment(&line, mark)) break;
    }
    if (first == place.line || (!entity->is_outermost && follows_another(recorder, entity, place))) return "";
    Buffer out = {.arena = recorder->arena};
    for (uint32_t number = first; number < place.line; number++) {
        Text line = source_line(place.source, number);
        uncomment(&line, mark);
        if (number > first) buffer_add_byte(&out, '\n');
        buffer_add(&out, line);
    }
    return buffer_text(&out).bytes;
}
