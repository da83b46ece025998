// What the name at the cursor is, and where it is declared.
#include "cli/lsp/request.h"

static void add_forms(Buffer *out, const Mention *mention) {
    const Entity *entity = mention->entity;
    VEC_EACH (i, entity->forms) buffer_format(out, "%s%s", i ? "\n" : "", entity->forms.items[i]);
    if (!entity->forms.count) buffer_add(out, text_of(entity->name.text));
    if (mention->instance) buffer_format(out, "\n%s", mention->instance);
}

static json_t *describe(Request *request, const Analysis *analysis, const Mention *mention) {
    const Language *language = request->document->language;
    bool has_markdown = request->server->has_markdown;
    Buffer text = {.arena = request->arena};
    if (has_markdown) buffer_format(&text, "```%s\n", language->name);
    add_forms(&text, mention);
    if (has_markdown) buffer_add(&text, text_of("\n```"));
    const char *comment = mention->entity->name.span.start
                              ? recorder_comment(&analysis->recorder, mention->entity, language->outline.lexicon)
                              : lsp_phrase(request, MESSAGE(MSG_LSP_BUILT_IN));
    if (*comment) buffer_format(&text, "\n\n%s", comment);
    return json_pack("{s{ss so} so}", "contents", "kind", has_markdown ? "markdown" : "plaintext", "value",
                     lsp_text(request, buffer_text(&text)), "range",
                     lsp_range(request->server, analysis->source, mention->span));
}

json_t *lsp_hover(Request *request) {
    Analysis analysis;
    const Mention *mention = lsp_analyse_cursor(request, &analysis);
    json_t *hover = mention ? describe(request, &analysis, mention) : NULL;
    analysis_free(&analysis);
    return hover;
}

// Each entity that the place mentions: a generic has one for each instance, and they may differ.
static json_t *locate_all(Request *request, const Analysis *analysis, Span span) {
    json_t *locations = json_array();
    bool *is_listed = ARENA_ARRAY(request->arena, bool, analysis->recorder.entities.count);
    VEC_EACH (i, analysis->recorder.mentions) {
        const Mention *mention = &analysis->recorder.mentions.items[i];
        const Entity *entity = mention->entity;
        if (mention->span.start != span.start || is_listed[entity->number]) continue;
        is_listed[entity->number] = true;
        json_t *location = lsp_location(request, &analysis->compilation.sources,
                                        entity->contents.start ? entity->contents : entity->name.span);
        if (location) json_array_append_new(locations, location);
    }
    return json_array_size(locations) ? locations : NULL;
}

// The file that the import at the cursor names, or NULL.
static json_t *locate_import(Request *request) {
    Checking *checking = lsp_checking(request, request->document);
    Analysis analysis;
    analysis_run(&analysis, &checking->setting, request->source->text);
    json_t *location = NULL;
    VEC_EACH (i, checking->imports) {
        Import import = checking->imports.items[i];
        uint32_t place = analysis.source->base + request->cursor;
        if (import.source && import.span.start <= place && place <= import.span.end)
            location =
                lsp_location(request, &analysis.compilation.sources, (Span){import.source->base, import.source->base});
    }
    analysis_free(&analysis);
    return location ? json_pack("[o]", location) : NULL;
}

json_t *lsp_definition(Request *request) {
    Analysis analysis;
    const Mention *mention = lsp_analyse_cursor(request, &analysis);
    json_t *locations = mention ? locate_all(request, &analysis, mention->span) : locate_import(request);
    analysis_free(&analysis);
    return locations;
}
