#include "driver/session/relevance.h"

typedef struct {
    VEC(RelevantEntry *) declarers;
} Word;

struct RelevantEntry {
    uint32_t number;
    VEC(const Word *) words; // With those of its imports, whose generics may call the session's procedures as methods.
};

typedef VEC(Text) Names;

// Each comes once. Those in the job's spent parts are left out.
static Names names_in(Compilation *compilation, const Source *source) {
    Arena *arena = &compilation->arena;
    Scanner scanner = scanner_new(arena, compilation->language->outline.lexicon, source);
    Names names = {0};
    Table seen = {0};
    const Span *spent = compilation->job.spent.items;
    uint32_t next = 0, count = compilation->job.spent.count;
    for (Token token = scanner_next(&scanner); token.kind != TOKEN_END; token = scanner_next(&scanner)) {
        while (next < count && spent[next].end <= token.span.start) next++;
        if (next < count && spent[next].start <= token.span.start) continue;
        if (token.kind == TOKEN_NAME && table_add(arena, &seen, token.text)) VEC_PUSH(arena, &names, token.text);
    }
    return names;
}

// Choosing ----------------------------------------------------------------------------------------------------------

typedef struct {
    Arena *arena;
    bool *is_needed;
    VEC(const RelevantEntry *) needed;
    Table followed; // The words.
} Choice;

static void need(Choice *choice, const RelevantEntry *entry) {
    if (!choice->is_needed[entry->number]) VEC_PUSH(choice->arena, &choice->needed, entry);
    choice->is_needed[entry->number] = true;
}

static void follow(Choice *choice, const Word *word) {
    if (!word || !word->declarers.count || !table_add(choice->arena, &choice->followed, KEY_OF_ADDRESS(word))) return;
    VEC_EACH (i, word->declarers) need(choice, word->declarers.items[i]);
}

void relevance_narrow(const Relevance *relevance, Compilation *compilation) {
    Arena *arena = &compilation->arena;
    FrontJob *job = &compilation->job;
    Choice choice = {arena, .is_needed = ARENA_ARRAY(arena, bool, job->sources.count)};
    Names names = names_in(compilation, VEC_LAST(job->sources));
    VEC_EACH (i, names) follow(&choice, table_get(&relevance->words, names.items[i]));
    VEC_EACH (i, relevance->far_reaching) need(&choice, relevance->far_reaching.items[i]);
    VEC_EACH (i, choice.needed) {
        const RelevantEntry *entry = choice.needed.items[i];
        VEC_EACH (j, entry->words) follow(&choice, entry->words.items[j]);
    }

    const Source **all = job->sources.items;
    uint32_t count = job->sources.count;
    job->sources.items = NULL;
    job->sources.count = job->sources.capacity = 0;
    for (uint32_t i = 0; i < count; i++)
        if (choice.is_needed[i] || i + 1 == count) VEC_PUSH(arena, &job->sources, all[i]);
}

// Learning ----------------------------------------------------------------------------------------------------------

static Word *word_of(Relevance *relevance, Text name) {
    TableEntry *entry = table_entry(relevance->arena, &relevance->words, name);
    if (!entry->value) entry->value = ARENA_NEW(relevance->arena, Word);
    return entry->value;
}

void relevance_add(Relevance *relevance, Compilation *compilation) {
    Arena *arena = relevance->arena;
    const FrontJob *job = &compilation->job;
    uint32_t start = VEC_LAST(job->sources)->base;
    RelevantEntry *entry = ARENA_NEW(arena, RelevantEntry);
    entry->number = relevance->entries.count;
    VEC_PUSH(arena, &relevance->entries, entry);
    if (job->reaches_far) VEC_PUSH(arena, &relevance->far_reaching, entry);

    VEC_EACH (i, compilation->sources.files) {
        const Source *source = compilation->sources.files.items[i];
        Names names = source->base >= start ? names_in(compilation, source) : (Names){0};
        VEC_EACH (j, names) VEC_PUSH(arena, &entry->words, word_of(relevance, names.items[j]));
    }
    VEC_EACH (i, job->recorder->entities) {
        const Entity *entity = job->recorder->entities.items[i];
        if (!entity->is_outermost || entity->name.span.start < start) continue;
        Word *word = word_of(relevance, text_of(entity->name.text));
        VEC_PUSH(arena, &word->declarers, entry);
    }
}
