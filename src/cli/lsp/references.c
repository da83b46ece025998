// Finds every mention of an entity. Each program that it is part of is checked by itself, and between them an entity is
// known by its file and its offset there.
#include "cli/lsp/request.h"
#include "driver/files.h"

#include <stdlib.h>
#include <string.h>

// One program -------------------------------------------------------------------------------------------------------

static Occurrences *occurrences_in(Request *request, Search *search, const Source *source) {
    const char *identity = lsp_source_identity(request, source);
    VEC_EACH (i, search->files)
        if (strcmp(search->files.items[i]->identity, identity) == 0) return search->files.items[i];
    Occurrences file = {identity, lsp_source_uri(request, source),
                        .text = {text_to_string(request->arena, source->text), source->text.size}};
    VEC_PUSH(request->arena, &search->files, arena_copy(request->arena, &file, sizeof file));
    return VEC_LAST(search->files);
}

// The entity as this analysis knows it, or NULL.
static const Entity *find_entity(Request *request, const Search *search, Analysis *analysis) {
    Name name = search->entity.name;
    const Recorder *recorder = &analysis->recorder;
    if (!search->home)
        return table_get(search->entity.kind == ENTITY_TYPE ? &recorder->builtin_types : &recorder->by_name,
                         text_of(name.text));
    VEC_EACH (i, analysis->compilation.sources.files) {
        const Source *source = analysis->compilation.sources.files.items[i];
        Span span = {source->base + name.span.start, source->base + name.span.end};
        if (strcmp(lsp_source_identity(request, source), search->home) == 0)
            return table_get(&recorder->by_place, KEY_OF(span));
    }
    return NULL;
}

static void search_program(Request *request, Search *search, const Document *document) {
    Analysis analysis;
    lsp_analyse(request, document, &analysis);
    const Entity *entity = find_entity(request, search, &analysis);
    Root root = {document, .has_entity = entity != NULL};
    VEC_EACH (i, analysis.compilation.sources.files)
        VEC_PUSH(request->arena, &root.identities,
                 lsp_source_identity(request, analysis.compilation.sources.files.items[i]));
    VEC_PUSH(request->arena, &search->roots, root);
    const Source *latest = NULL;
    Occurrences *file = NULL;
    VEC_EACH (i, analysis.recorder.mentions) {
        Mention mention = analysis.recorder.mentions.items[i];
        const Source *source =
            mention.entity == entity ? sources_position(analysis.recorder.sources, mention.span).source : NULL;
        if (!source) continue;
        if (source != latest) file = occurrences_in(request, search, latest = source);
        Span span = {source_offset(source, mention.span.start), source_offset(source, mention.span.end)};
        VEC_PUSH(request->arena, &file->occurrences,
                 ((Occurrence){span, lsp_range(request->server, source, mention.span)}));
    }
    analysis_free(&analysis);
}

// All of them -------------------------------------------------------------------------------------------------------

// A file need not spell the name to matter: it may be what gives a generic in another file the instance that does.
static void consider(Request *request, Search *search, Table *seen, const Document *document) {
    if (!document || document->language != request->document->language) return;
    if (table_add(request->arena, seen, text_of(document->identity))) search_program(request, search, document);
}

static void search_programs(Request *request, Search *search) {
    Table seen = {0};
    if (!search->entity.is_shared) {
        search_program(request, search, request->document);
        return;
    }
    consider(request, search, &seen, request->document);
    for (const Document *open = request->server->documents; open; open = open->next)
        consider(request, search, &seen, open);
    FilePaths paths = lsp_files_near(request, lsp_is_standard(request->server, search->home) ? request->document->path
                                                                                             : search->home);
    VEC_EACH (i, paths) consider(request, search, &seen, lsp_document_at(request, paths.items[i]));
}

static int compare_occurrences(const void *one, const void *other) {
    uint32_t a = ((const Occurrence *)one)->span.start, b = ((const Occurrence *)other)->span.start;
    return (a > b) - (a < b);
}

static void put_in_order(Occurrences *file) {
    Occurrence *all = file->occurrences.items;
    qsort(all, file->occurrences.count, sizeof *all, compare_occurrences);
    uint32_t kept = 0;
    VEC_EACH (i, file->occurrences)
        if (!kept || all[i].span.start >= all[kept - 1].span.end) all[kept++] = all[i];
    file->occurrences.count = kept;
}

static bool choose_entity(Request *request, Search *search) {
    Analysis analysis;
    lsp_analyse(request, request->document, &analysis);
    const Mention *mention = analysis_mention_at(&analysis, request->cursor);
    *search = (Search){0};
    if (mention) {
        const Entity *entity = mention->entity;
        const Source *home = sources_position(analysis.recorder.sources, entity->name.span).source;
        search->entity = (Entity){.kind = entity->kind,
                                  .name.text = text_to_string(request->arena, text_of(entity->name.text)),
                                  .is_shared = home && entity->is_shared,
                                  .is_fixed = !home || home->is_carried || entity->is_fixed};
        if (home) search->home = lsp_source_identity(request, home);
        if (home)
            search->entity.name.span = (Span){entity->name.span.start - home->base, entity->name.span.end - home->base};
    }
    analysis_free(&analysis);
    return search->entity.name.text != NULL;
}

bool lsp_search(Request *request, Search *search, Reach reach) {
    if (!choose_entity(request, search)) return false;
    if (reach == REACH_DOCUMENT) search->entity.is_shared = false;
    search_programs(request, search);
    VEC_EACH (i, search->files) put_in_order(search->files.items[i]);
    return true;
}

// Requests ----------------------------------------------------------------------------------------------------------

json_t *lsp_references(Request *request) {
    Search search;
    if (!lsp_search(request, &search, REACH_WORKSPACE)) return NULL;
    bool wants_declaration = !json_is_false(lsp_get(request->params, "context.includeDeclaration"));
    json_t *locations = json_array();
    VEC_EACH (i, search.files) {
        const Occurrences *file = search.files.items[i];
        bool is_home = search.home && strcmp(file->identity, search.home) == 0;
        for (uint32_t j = 0; file->uri && j < file->occurrences.count; j++) {
            Occurrence occurrence = file->occurrences.items[j];
            if (wants_declaration || !is_home || occurrence.span.start != search.entity.name.span.start)
                json_array_append_new(locations, json_pack("{ss so}", "uri", file->uri, "range", occurrence.range));
        }
    }
    return locations;
}

json_t *lsp_highlights(Request *request) {
    Search search;
    if (!lsp_search(request, &search, REACH_DOCUMENT)) return NULL;
    json_t *highlights = json_array();
    VEC_EACH (i, search.files) {
        const Occurrences *file = search.files.items[i];
        if (strcmp(file->identity, request->document->identity) != 0) continue;
        VEC_EACH (j, file->occurrences)
            json_array_append_new(highlights, json_pack("{so}", "range", file->occurrences.items[j].range));
    }
    return highlights;
}
