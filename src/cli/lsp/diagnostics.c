// Errors and warnings as the protocol has them, and the quick fixes that they suggest.
#include "cli/lsp/request.h"
#include "driver/files.h"

enum { MOST_SENT = 100 }; // Errors, and as many warnings.
enum { SEVERITY_OF_ERRORS = 1, SEVERITY_OF_WARNINGS = 2 };

typedef struct {
    Request *request;
    Checking *checking;
    Compilation compilation;
    const Source *source; // NULL if the document is no text.
} Check;

static void run_check(Check *check, Request *request, const Document *document) {
    check->request = request;
    check->checking = lsp_checking(request, document);
    bool is_added =
        check->checking->setting.start(&check->compilation, lsp_document_text(request, document), check->checking);
    check->source = is_added ? check->compilation.job.sources.items[0] : NULL;
    if (is_added) compilation_check(&check->compilation);
}

// Places ------------------------------------------------------------------------------------------------------------

static const Source *source_of(const Check *check, Span span) {
    return sources_position(&check->compilation.sources, span).source;
}

// An error in another file is shown where this one has led to it: at the use of a generic, or else at the import.
static Span place_in_document(const Check *check, const Diagnostic *diagnostic) {
    Span span = diagnostic->span;
    if (source_of(check, span) == check->source) return span;
    VEC_EACH (i, diagnostic->notes)
        if (source_of(check, diagnostic->notes.items[i].span) == check->source) return diagnostic->notes.items[i].span;
    for (uint32_t i = check->checking->imports.count; i-- > 0;) {
        Import import = check->checking->imports.items[i];
        if (import.source && import.source == source_of(check, span)) span = import.span;
    }
    return source_of(check, span) == check->source ? span : (Span){0};
}

static void add_place(const Check *check, Buffer *out, Span span) {
    Position place = sources_position(&check->compilation.sources, span);
    if (place.source) buffer_format(out, "%s:%u:%u: ", path_file_name(place.source->path), place.line, place.column);
}

// Diagnostics -------------------------------------------------------------------------------------------------------

// A note goes in the text if it cannot be a link.
static void add_note(Check *check, Note note, json_t *related, Buffer *text) {
    Request *request = check->request;
    json_t *location =
        request->server->has_related_information ? lsp_location(request, &check->compilation.sources, note.span) : NULL;
    if (location) {
        json_array_append_new(related,
                              json_pack("{so so}", "location", location, "message", lsp_string(request, note.text)));
        return;
    }
    buffer_add_byte(text, '\n');
    add_place(check, text, note.span);
    buffer_format(text, "%s: %s", lsp_phrase(request, MESSAGE(MSG_RENDER_NOTE)), note.text);
}

static json_t *convert(Check *check, const Diagnostic *diagnostic) {
    Request *request = check->request;
    Buffer text = {.arena = request->arena};
    json_t *related = json_array();
    bool is_elsewhere = source_of(check, diagnostic->span) != check->source;
    if (is_elsewhere) add_place(check, &text, diagnostic->span);
    buffer_add(&text, text_of(diagnostic->text));
    if (is_elsewhere && request->server->has_related_information)
        add_note(check, (Note){diagnostic->span, diagnostic->text}, related, &text);
    VEC_EACH (i, diagnostic->notes) add_note(check, diagnostic->notes.items[i], related, &text);
    if (diagnostic->help)
        buffer_format(&text, "\n%s: %s", lsp_phrase(request, MESSAGE(MSG_RENDER_HELP)), diagnostic->help);
    return json_pack("{so si ss ss so so*}", "range",
                     lsp_range(request->server, check->source, place_in_document(check, diagnostic)), "severity",
                     diagnostic->severity == SEVERITY_ERROR ? SEVERITY_OF_ERRORS : SEVERITY_OF_WARNINGS, "code",
                     diagnostic->code, "source", "qzllvm", "message", lsp_text(request, buffer_text(&text)),
                     "relatedInformation", json_array_size(related) ? related : NULL);
}

static json_t *convert_failure(Request *request, const char *text) {
    json_t *start = json_pack("{si si}", "line", 0, "character", 0);
    return json_pack("{s{sO sO} si ss so}", "range", "start", start, "end", start, "severity", SEVERITY_OF_ERRORS,
                     "source", "qzllvm", "message", lsp_string(request, text));
}

static json_t *convert_all(Check *check) {
    json_t *all = json_array();
    const Compilation *compilation = &check->compilation;
    if (compilation->failure.text)
        json_array_append_new(all, convert_failure(check->request, compilation->failure.text));
    uint32_t counts[SEVERITY_WARNING + 1] = {0};
    for (uint32_t i = 0; check->source && i < compilation->diagnostics.items.count; i++) {
        const Diagnostic *diagnostic = compilation->diagnostics.items.items[i];
        bool is_shown = diagnostic->severity == SEVERITY_ERROR || source_of(check, diagnostic->span) == check->source;
        if (is_shown && counts[diagnostic->severity]++ < MOST_SENT)
            json_array_append_new(all, convert(check, diagnostic));
    }
    return all;
}

static void send_diagnostics(Request *request, const Document *document, json_t *version, json_t *all) {
    lsp_send(request, json_pack("{ss s{ss so* so}}", "method", "textDocument/publishDiagnostics", "params", "uri",
                                document->uri, "version", version, "diagnostics", all));
}

void lsp_publish(Request *request, Document *document) {
    Check check;
    run_check(&check, request, document);
    send_diagnostics(request, document, json_integer(document->version), convert_all(&check));
    compilation_free(&check.compilation);

    document->is_stale = false;
    arena_free(&document->imports_arena);
    document->imports = (Table){0};
    VEC_EACH (i, check.checking->imports)
        table_add(&document->imports_arena, &document->imports, text_of(check.checking->imports.items[i].identity));
}

void lsp_withdraw(Request *request, const Document *document) {
    send_diagnostics(request, document, NULL, json_array());
}

// Quick fixes -------------------------------------------------------------------------------------------------------

static json_t *quick_fix(Check *check, const Diagnostic *diagnostic) {
    Request *request = check->request;
    const char *uri = json_string_value(lsp_get(request->params, "textDocument.uri"));
    return json_pack("{so ss sb s[o] s{s{s[{so so}]}}}", "title",
                     lsp_string(request, lsp_phrase(request, MESSAGE(MSG_LSP_CHANGE_TO, diagnostic->meant))), "kind",
                     "quickfix", "isPreferred", true, "diagnostics", convert(check, diagnostic), "edit", "changes", uri,
                     "range", lsp_range(request->server, check->source, diagnostic->span), "newText",
                     lsp_string(request, diagnostic->meant));
}

json_t *lsp_code_actions(Request *request) {
    Span range;
    Text text = request->source->text;
    if (!lsp_offset(request->server, text, lsp_get(request->params, "range.start"), &range.start) ||
        !lsp_offset(request->server, text, lsp_get(request->params, "range.end"), &range.end))
        return lsp_invalid(request, "range");
    json_t *actions = json_array(), *only = lsp_get(request->params, "context.only");
    if (json_is_array(only) && !lsp_lists(only, "quickfix") && !lsp_lists(only, "")) return actions;

    Check check;
    run_check(&check, request, request->document);
    VEC_EACH (i, check.compilation.diagnostics.items) {
        const Diagnostic *diagnostic = check.compilation.diagnostics.items.items[i];
        Span span = diagnostic->span;
        if (!diagnostic->meant || source_of(&check, span) != check.source) continue;
        if (source_offset(check.source, span.start) <= range.end &&
            range.start <= source_offset(check.source, span.end))
            json_array_append_new(actions, quick_fix(&check, diagnostic));
    }
    compilation_free(&check.compilation);
    return actions;
}
