#include "cli/assist/analysis.h"

#include <string.h>

// Checking ----------------------------------------------------------------------------------------------------------

// `name` may be NULL.
static void run(Analysis *analysis, const Setting *setting, Text text, const uint32_t *name) {
    Compilation *compilation = &analysis->compilation;
    bool is_added = setting->start(compilation, text, setting->data);
    analysis->recorder = (Recorder){.arena = &compilation->arena, .sources = &compilation->sources};
    analysis->source = is_added ? VEC_LAST(compilation->job.sources) : NULL;
    if (!is_added) return;
    if (name) analysis->recorder.probe = analysis->source->base + *name;
    compilation->job.recorder = &analysis->recorder;
    compilation_check(compilation);
}

void analysis_run(Analysis *analysis, const Setting *setting, Text text) {
    run(analysis, setting, text, NULL);
}

void analysis_free(Analysis *analysis) {
    compilation_free(&analysis->compilation);
}

const Mention *analysis_mention_at(const Analysis *analysis, uint32_t offset) {
    const Mention *found = NULL;
    VEC_EACH (i, analysis->recorder.mentions) {
        const Mention *mention = &analysis->recorder.mentions.items[i];
        uint32_t place = analysis->source->base + offset;
        if (mention->span.start > place || place > mention->span.end) continue;
        if (!found || (mention->instance && !found->instance)) found = mention;
    }
    return found;
}

// Mending -----------------------------------------------------------------------------------------------------------

// A text that is cut, with all that it takes to go on after the cut.
typedef struct {
    Text before, after;
    Buffer brackets; // The closers of those that are open in the statement,
    Buffer braces;   // of the blocks that its line has opened,
    Buffer last;     // and of those that nothing closes.
} Wound;

static const char *closer_of(const Language *language, TokenKind opener) {
    if (opener == TOKEN_STRING_HEAD)
        return language->outline.lexicon->interpolation_closer == TOKEN_RIGHT_PAREN ? ")\"" : "}\"";
    return opener == TOKEN_LEFT_PAREN ? ")" : opener == TOKEN_LEFT_BRACKET ? "]" : "}";
}

static Wound examine(const Setting *setting, Text text, uint32_t cut) {
    Arena *arena = setting->arena;
    Wound wound = {{text.bytes, cut},
                   text_after(text, text_line_end(text, cut)),
                   {.arena = arena},
                   {.arena = arena},
                   {.arena = arena}};
    Tokens tokens = tokens_of(arena, setting->language, text);
    const char *line = memrchr(text.bytes, '\n', cut);
    Buffer *closers = &wound.brackets;
    for (Openers open = tokens_open_at(arena, tokens, cut); open.count; open.count--) {
        const Token *opener = &tokens.items[VEC_LAST(open)];
        if (opener->kind == TOKEN_LEFT_BRACE) closers = &wound.braces;
        if (closers == &wound.braces && line && text.bytes + opener->span.start < line) break;
        buffer_add(closers, text_of(closer_of(setting->language, opener->kind)));
    }
    Openers open = tokens_open_at(arena, tokens, (uint32_t)text.size);
    while (open.count--) {
        const Token *opener = &tokens.items[open.items[open.count]];
        bool is_on_an_earlier_line = line && text.bytes + opener->span.start < line;
        if (opener->kind == TOKEN_LEFT_BRACE && is_on_an_earlier_line) buffer_add(&wound.last, text_of("\n}"));
    }
    return wound;
}

static Text mend(Arena *arena, const Wound *wound, const char *ending) {
    Text parts[] = {wound->before, buffer_text(&wound->brackets), text_of(ending), buffer_text(&wound->braces),
                    wound->after,  buffer_text(&wound->last)};
    Buffer out = {.arena = arena};
    for (size_t i = 0; i < COUNT_OF(parts); i++) buffer_add(&out, parts[i]);
    return buffer_text(&out);
}

static bool reaches(Analysis *analysis, const Setting *setting, Text text, uint32_t name) {
    run(analysis, setting, text, &name);
    if (analysis->recorder.is_reached) return true;
    analysis_free(analysis);
    return false;
}

void analysis_probe(Analysis *analysis, const Setting *setting, Text text, uint32_t name, uint32_t cut) {
    // A name at the end of its line could be read as the start of the next line's statement.
    bool ends_line = text_line_end(text, cut) == cut && name + strcspn(text.bytes + name, " \t\n.;(){}") >= cut;
    if (!ends_line && reaches(analysis, setting, text, name)) return;
    Wound wound = examine(setting, text, cut);
    for (const char *const *ending = setting->language->outline.endings; *ending; ending++)
        if (reaches(analysis, setting, mend(setting->arena, &wound, *ending), name)) return;
    run(analysis, setting, text, &name);
}
