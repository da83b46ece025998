// Checks a document as `check` does, with the editor's text for each file that it imports.
#include "base/source_file.h"
#include "cli/lsp/request.h"

#include <errno.h>
#include <sys/stat.h>

static const char *why_unreadable(const Server *server, Diagnostics *diagnostics, const char *path) {
    struct stat status = {0};
    Text ignored;
    bool may_block =
        server->is_sealed || (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
    const char *problem = may_block ? NULL : source_file_read(diagnostics, path, &ignored);
    return problem ? problem : diag_phrase(diagnostics, MESSAGE(MSG_LSP_NOT_A_PLAIN_FILE, path));
}

static const Source *load_import(FrontJob *job, const char *path, Span span, const char **problem) {
    Checking *checking = job->loader_data;
    Request *request = checking->request;
    Import import = {lsp_identity(request->server, request->arena, path), NULL, span};
    const Document *document = lsp_document_at(request, path);
    if (document)
        import.source = source_file_decode(job->diagnostics, path, lsp_document_text(request, document), problem);
    else
        *problem = why_unreadable(request->server, job->diagnostics, path);
    VEC_PUSH(request->arena, &checking->imports, import);
    return import.source;
}

void lsp_start_compilation(const Server *server, const Document *document, Compilation *compilation) {
    compilation_init(compilation, server->locale);
    compilation->arena.on_exhaustion = server->on_exhaustion;
    compilation->language = document->language;
}

static bool start(Compilation *compilation, Text text, void *data) {
    Checking *checking = data;
    const Server *server = checking->request->server;
    lsp_start_compilation(server, checking->document, compilation);
    compilation->job.is_check = true;
    compilation->job.loader = load_import;
    compilation->job.loader_data = checking;
    checking->imports.count = 0;
    if (!compilation_add(compilation, checking->document->path, text)) return false;
    VEC_LAST(compilation->sources.files)->is_carried = lsp_is_standard(server, checking->document->identity);
    return true;
}

Checking *lsp_checking(Request *request, const Document *document) {
    Checking *checking = ARENA_NEW(request->arena, Checking);
    *checking = (Checking){{document->language, request->arena, start, checking}, request, .document = document};
    return checking;
}

void lsp_analyse(Request *request, const Document *document, Analysis *analysis) {
    analysis_run(analysis, &lsp_checking(request, document)->setting, lsp_document_text(request, document));
}

const Mention *lsp_analyse_cursor(Request *request, Analysis *analysis) {
    lsp_analyse(request, request->document, analysis);
    const Mention *mention = analysis_mention_at(analysis, request->cursor);
    if (mention || !analysis->compilation.diagnostics.error_count) return mention;

    Text text = request->source->text;
    const Token *word = tokens_word_at(tokens_of(request->arena, request->document->language, text), request->cursor);
    if (!word || word->kind != TOKEN_NAME) return NULL;
    analysis_free(analysis);
    analysis_probe(analysis, &lsp_checking(request, request->document)->setting, text, word->span.start,
                   word->span.end);
    return analysis_mention_at(analysis, request->cursor);
}
