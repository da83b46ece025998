// A mark is typed at the cursor, so that there is surely a name there, and the front end says what it looked for it in.
#include "cli/assist/completion.h"

#include <ctype.h>
#include <string.h>

static const char MARK[] = "_typed_here_";

static Text splice(Arena *arena, Text before, Text middle, Text after) {
    Buffer out = {.arena = arena};
    buffer_add(&out, before);
    buffer_add(&out, middle);
    buffer_add(&out, after);
    return buffer_text(&out);
}

static const char *keep(Arena *arena, const char *string) {
    return text_to_string(arena, text_of(string));
}

static void add_offers(const Setting *setting, const Recorder *recorder, Completions *all) {
    Arena *arena = setting->arena;
    VEC_EACH (i, recorder->offers) {
        const Entity *entity = recorder->offers.items[i];
        if (strstr(entity->name.text, MARK)) continue;
        const char *comment = recorder_comment(recorder, entity, setting->language->outline.lexicon);
        Completion item = {keep(arena, entity->name.text), entity->kind,
                           entity->forms.count ? keep(arena, entity->forms.items[0]) : NULL, keep(arena, comment)};
        VEC_PUSH(arena, &all->items, item);
    }
}

static void add_keyword(Arena *arena, const Recorder *recorder, Completions *all, const char *word) {
    if (!isalpha((unsigned char)word[0]) || table_get(&recorder->offered, text_of(word))) return;
    VEC_PUSH(arena, &all->items, ((Completion){word, ENTITY_KEYWORD, NULL, ""}));
}

static void add_keywords(const Setting *setting, const Recorder *recorder, Completions *all) {
    const Outline *outline = &setting->language->outline;
    for (const Spelling *row = outline->lexicon->spellings; row->spelling; row++)
        add_keyword(setting->arena, recorder, all, row->spelling);
    for (const char *const *word = outline->soft_keywords; word && *word; word++)
        add_keyword(setting->arena, recorder, all, *word);
}

// Where no ending mends the statement, a name alone on its line still shows what is in scope.
static void probe_bare_line(Analysis *analysis, const Setting *setting, Text text, uint32_t start) {
    uint32_t line = text_line_start(text, start);
    uint32_t name = (uint32_t)(line + strspn(text.bytes + line, " \t"));
    Text bare =
        splice(setting->arena, (Text){text.bytes, name}, text_of(MARK), text_after(text, text_line_end(text, start)));
    analysis_probe(analysis, setting, bare, name, name + (uint32_t)strlen(MARK));
}

static bool follows_dot(Text text, uint32_t start) {
    return start && text.bytes[start - 1] == '.' && (start == 1 || text.bytes[start - 2] != '.');
}

// Gives the word that the mark is part of, or NULL. A string that is not closed is one token, even in an
// interpolation, so its line is tried with the usual ways to close one.
static const Token *type_mark(const Setting *setting, Text text, uint32_t cursor, Text *marked) {
    static const char *const closers[] = {"", ")\"", "}\"", "))\"", ")}\"", "])\""};
    Arena *arena = setting->arena;
    for (size_t i = 0; i < COUNT_OF(closers); i++) {
        *marked = splice(arena, (Text){text.bytes, cursor}, text_of(text_format(arena, "%s%s", MARK, closers[i])),
                         text_after(text, i ? text_line_end(text, cursor) : cursor));
        const Token *word = tokens_word_at(tokens_of(arena, setting->language, *marked), cursor + 1);
        if (word && word->span.start <= cursor) return word;
    }
    return NULL;
}

Completions complete(const Setting *setting, Text text, uint32_t cursor) {
    Text marked;
    const Token *word = type_mark(setting, text, cursor, &marked);
    if (!word) return (Completions){.start = cursor}; // In a comment, string or number.

    Completions all = {.start = word->span.start};
    Analysis analysis;
    const Recorder *recorder = &analysis.recorder;
    analysis_probe(&analysis, setting, marked, all.start, word->span.end);
    all.is_guess = !recorder->is_reached;
    if (all.is_guess && !follows_dot(marked, all.start)) {
        analysis_free(&analysis);
        probe_bare_line(&analysis, setting, marked, all.start);
    }
    all.is_for_members = recorder->is_reached ? !recorder->is_open : follows_dot(marked, all.start);
    add_offers(setting, recorder, &all);
    if (!all.is_for_members) add_keywords(setting, recorder, &all);
    analysis_free(&analysis);
    return all;
}
