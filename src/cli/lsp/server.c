// The life of a session, and the table of methods.
#include "base/source_file.h"
#include "cli/lsp/request.h"
#include "jit/cache.h"

#include <string.h>

// Starting and ending -----------------------------------------------------------------------------------------------

static const char *const ENCODING_NAMES[] = {
    [ENCODING_UTF16] = "utf-16", [ENCODING_UTF8] = "utf-8", [ENCODING_UTF32] = "utf-32"};

// The client lists them with its favourite first.
static PositionEncoding choose_encoding(json_t *offered) {
    for (size_t i = 0; i < json_array_size(offered); i++) {
        const char *name = json_string_value(json_array_get(offered, i));
        for (size_t j = 0; name && j < COUNT_OF(ENCODING_NAMES); j++)
            if (strcmp(name, ENCODING_NAMES[j]) == 0) return (PositionEncoding)j;
    }
    return ENCODING_UTF16;
}

static void note_capabilities(Server *server, json_t *all) {
    json_t *text = lsp_get(all, "textDocument");
    server->encoding = choose_encoding(lsp_get(all, "general.positionEncodings"));
    server->can_watch = json_is_true(lsp_get(all, "workspace.didChangeWatchedFiles.dynamicRegistration"));
    server->has_markdown = lsp_lists(lsp_get(text, "hover.contentFormat"), "markdown");
    server->has_symbol_trees = json_is_true(lsp_get(text, "documentSymbol.hierarchicalDocumentSymbolSupport"));
    server->has_related_information = json_is_true(lsp_get(text, "publishDiagnostics.relatedInformation"));
    server->has_label_offsets =
        json_is_true(lsp_get(text, "signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport"));
}

static void add_folder(Server *server, json_t *uri) {
    const char *path = json_is_string(uri) ? lsp_path_of_uri(&server->arena, json_string_value(uri)) : NULL;
    if (path) VEC_PUSH(&server->arena, &server->folders, path);
}

static void note_folders(Server *server, json_t *params) {
    json_t *folders = lsp_get(params, "workspaceFolders");
    for (size_t i = 0; i < json_array_size(folders); i++)
        add_folder(server, lsp_get(json_array_get(folders, i), "uri"));
    if (!server->folders.count) add_folder(server, lsp_get(params, "rootUri"));
    const char *cache = server->is_sealed ? NULL : cache_default_folder(&server->arena);
    if (cache)
        server->library_folder = lsp_identity(server, &server->arena, text_format(&server->arena, "%s/library", cache));
}

static json_t *member_marks(void) {
    json_t *marks = json_array();
    for (size_t i = 0; language_at(i); i++) {
        const char *mark = language_at(i)->outline.member_mark;
        if (mark && !lsp_lists(marks, mark)) json_array_append_new(marks, json_string(mark));
    }
    return marks;
}

static json_t *capabilities(Request *request) {
    static const char FIXED[] =
        "{\"textDocumentSync\": {\"openClose\": true, \"change\": 2, \"save\": true},"
        " \"signatureHelpProvider\": {\"triggerCharacters\": [\"(\", \",\"]},"
        " \"hoverProvider\": true, \"definitionProvider\": true, \"referencesProvider\": true,"
        " \"documentHighlightProvider\": true, \"documentSymbolProvider\": true,"
        " \"documentFormattingProvider\": true, \"codeActionProvider\": true, \"renameProvider\": true}";
    json_t *all = json_loads(FIXED, 0, NULL);
    json_object_set_new(all, "positionEncoding", json_string(ENCODING_NAMES[request->server->encoding]));
    json_object_set_new(all, "completionProvider", json_pack("{so}", "triggerCharacters", member_marks()));
    // Only a client that knows these options may be sent them.
    json_t *client = lsp_get(request->params, "capabilities.textDocument");
    if (json_is_true(lsp_get(client, "rename.prepareSupport")))
        json_object_set_new(all, "renameProvider", json_pack("{sb}", "prepareProvider", true));
    if (lsp_get(client, "codeAction.codeActionLiteralSupport"))
        json_object_set_new(all, "codeActionProvider", json_pack("{s[s]}", "codeActionKinds", "quickfix"));
    return all;
}

static json_t *initialize(Request *request) {
    Server *server = request->server;
    if (server->stage != STAGE_NEW) return lsp_fail(request, ERROR_INVALID_REQUEST, MESSAGE(MSG_LSP_INITIALIZED_TWICE));
    if (!json_is_object(request->params)) return lsp_invalid(request, "params");
    server->stage = STAGE_RUNNING;
    server->arena.on_exhaustion = server->on_exhaustion;
    const char *locale = json_string_value(lsp_get(request->params, "locale"));
    if (locale && !server->keeps_locale)
        locale_parse(text_to_string(request->arena, (Text){locale, strcspn(locale, "-")}), &server->locale);
    note_capabilities(server, lsp_get(request->params, "capabilities"));
    note_folders(server, request->params);
    return json_pack("{so s{ssss}}", "capabilities", capabilities(request), "serverInfo", "name", "qzllvm", "version",
                     QZLLVM_VERSION);
}

// Asks to be told when an imported file changes outside the editor.
static json_t *initialized(Request *request) {
    if (!request->server->can_watch) return NULL;
    request->server->can_watch = false;
    json_t *watchers = json_array();
    for (size_t i = 0; language_at(i); i++)
        json_array_append_new(watchers, json_pack("{ss+}", "globPattern", "**/*.", language_at(i)->extension));
    lsp_send(request, json_pack("{ss ss s{s[{ss ss s{so}}]}}", "id", "watch", "method", "client/registerCapability",
                                "params", "registrations", "id", "sources", "method", "workspace/didChangeWatchedFiles",
                                "registerOptions", "watchers", watchers));
    return NULL;
}

static json_t *shut_down(Request *request) {
    request->server->stage = STAGE_SHUT_DOWN;
    return NULL;
}

// Methods -----------------------------------------------------------------------------------------------------------

typedef enum { NOTIFICATION, PLAIN_REQUEST, ON_DOCUMENT, ON_POSITION } MethodKind;

typedef struct {
    const char *name;
    MethodKind kind;
    Handler *handle;
} Method;

static const Method methods[] = {
    {"initialize", PLAIN_REQUEST, initialize},
    {"initialized", NOTIFICATION, initialized},
    {"shutdown", PLAIN_REQUEST, shut_down},
    {"textDocument/didOpen", NOTIFICATION, lsp_did_open},
    {"textDocument/didChange", NOTIFICATION, lsp_did_change},
    {"textDocument/didSave", NOTIFICATION, lsp_did_save},
    {"textDocument/didClose", NOTIFICATION, lsp_did_close},
    {"workspace/didChangeWatchedFiles", NOTIFICATION, lsp_did_change_files},
    {"textDocument/codeAction", ON_DOCUMENT, lsp_code_actions},
    {"textDocument/documentSymbol", ON_DOCUMENT, lsp_symbols},
    {"textDocument/formatting", ON_DOCUMENT, lsp_formatting},
    {"textDocument/hover", ON_POSITION, lsp_hover},
    {"textDocument/definition", ON_POSITION, lsp_definition},
    {"textDocument/references", ON_POSITION, lsp_references},
    {"textDocument/documentHighlight", ON_POSITION, lsp_highlights},
    {"textDocument/prepareRename", ON_POSITION, lsp_prepare_rename},
    {"textDocument/rename", ON_POSITION, lsp_rename},
    {"textDocument/completion", ON_POSITION, lsp_completion},
    {"textDocument/signatureHelp", ON_POSITION, lsp_signature_help},
};

static const Method *method_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (strcmp(methods[i].name, name) == 0) return &methods[i];
    return NULL;
}

// There is nothing to say about a file that cannot be read, or is in no language of ours.
static json_t *handle_on_document(Request *request, const Method *method) {
    if (!json_is_string(lsp_get(request->params, "textDocument.uri"))) return lsp_invalid(request, "textDocument");
    json_t *position = lsp_get(request->params, "position");
    if (method->kind == ON_POSITION && !lsp_offset(request->server, text_of(""), position, &request->cursor))
        return lsp_invalid(request, "position");
    const Document *document = request->document = lsp_named_document(request);
    if (!document || !document->language) return NULL;
    Sources sources = {.arena = request->arena};
    Diagnostics ignored = {.arena = request->arena, .sources = &sources};
    const char *problem = NULL;
    request->source = source_file_decode(&ignored, document->path, lsp_document_text(request, document), &problem);
    if (!request->source) return NULL;
    lsp_offset(request->server, request->source->text, position, &request->cursor);
    return method->handle(request);
}

static json_t *answer(Request *request, const char *name) {
    Stage stage = request->server->stage;
    if (stage == STAGE_NEW && strcmp(name, "initialize") != 0)
        return lsp_fail(request, ERROR_NOT_INITIALIZED, MESSAGE(MSG_LSP_NOT_INITIALIZED));
    if (stage == STAGE_SHUT_DOWN) return lsp_fail(request, ERROR_INVALID_REQUEST, MESSAGE(MSG_LSP_SHUT_DOWN));
    const Method *method = method_named(name);
    if (!method || method->kind == NOTIFICATION)
        return lsp_fail(request, ERROR_METHOD_NOT_FOUND, MESSAGE(MSG_LSP_UNKNOWN_METHOD, name));
    return method->kind == PLAIN_REQUEST ? method->handle(request) : handle_on_document(request, method);
}

// A notification can have no answer, so what is wrong with one goes to the client's log.
static void take_notification(Request *request, const char *name) {
    enum { LOGGED_AS_ERROR = 1 };
    const Method *method = method_named(name);
    if (strcmp(name, "exit") == 0) request->server->has_exited = true;
    if (!method || method->kind != NOTIFICATION || request->server->stage != STAGE_RUNNING) return;
    method->handle(request);
    if (!request->error) return;
    json_t *text = lsp_string(request, text_format(request->arena, "%s: %s", name, request->error_text));
    lsp_send(request, json_pack("{ss s{si so}}", "method", "window/logMessage", "params", "type", LOGGED_AS_ERROR,
                                "message", text));
}

// Messages ----------------------------------------------------------------------------------------------------------

static void respond(Request *request, json_t *id, json_t *result) {
    json_t *response = json_pack("{sO?}", "id", id);
    if (request->error)
        json_object_set_new(
            response, "error",
            json_pack("{si so}", "code", (int)request->error, "message", lsp_string(request, request->error_text)));
    else
        json_object_set_new(response, "result", result ? result : json_null());
    lsp_send(request, response);
}

static void publish_stale(Request *request) {
    for (Document *document = request->server->documents; document; document = document->next)
        if (document->is_stale) lsp_publish(request, document);
}

static void take_message(Request *request, json_t *message) {
    json_t *id = lsp_get(message, "id");
    bool has_valid_id = json_is_string(id) || json_is_number(id);
    const char *name = json_string_value(lsp_get(message, "method"));
    const char *version = json_string_value(lsp_get(message, "jsonrpc"));
    request->params = lsp_get(message, "params");
    if (!name && id && (lsp_get(message, "result") || lsp_get(message, "error"))) return; // The client's own answer.
    if (!name || strcmp(name, "textDocument/didChange") != 0) publish_stale(request);

    if (!message)
        respond(request, NULL, lsp_fail(request, ERROR_PARSE, MESSAGE(MSG_LSP_NOT_JSON)));
    else if (!name || !version || strcmp(version, "2.0") != 0 || (id && !has_valid_id))
        respond(request, has_valid_id ? id : NULL,
                lsp_fail(request, ERROR_INVALID_REQUEST, MESSAGE(MSG_LSP_NOT_A_REQUEST)));
    else if (id)
        respond(request, id, answer(request, name));
    else
        take_notification(request, name);
}

void server_handle(Server *server, Text content) {
    Arena arena = {.on_exhaustion = server->on_exhaustion};
    lsp_use_arena(&arena);
    take_message(&(Request){.server = server, .arena = &arena}, lsp_parse(&arena, content));
    lsp_use_arena(NULL);
    arena_free(&arena);
}

void server_settle(Server *server) {
    Arena arena = {.on_exhaustion = server->on_exhaustion};
    lsp_use_arena(&arena);
    publish_stale(&(Request){.server = server, .arena = &arena});
    lsp_use_arena(NULL);
    arena_free(&arena);
}

void server_free(Server *server) {
    while (server->documents) {
        Document *document = server->documents;
        server->documents = document->next;
        lsp_free_document(document);
    }
    arena_free(&server->arena);
}
