// Formats a document, as one edit of the lines between those that stay as they are.
#include "cli/lsp/request.h"
#include "driver/format.h"

static bool starts_line(Text text, size_t at) {
    return !at || text.bytes[at - 1] == '\n';
}

static json_t *position_at(const Server *server, Text text, size_t offset) {
    json_int_t line = 0;
    size_t start = 0;
    for (size_t i = 0; i < offset; i++) {
        if (text.bytes[i] != '\n' && (text.bytes[i] != '\r' || (i + 1 < text.size && text.bytes[i + 1] == '\n')))
            continue;
        line++;
        start = i + 1;
    }
    return json_pack("{sI sI}", "line", line, "character",
                     (json_int_t)lsp_width(server, (Text){text.bytes + start, offset - start}));
}

static json_t *edits_between(Request *request, Text old, Text new) {
    if (text_equal(old, new)) return json_array();
    size_t shorter = old.size < new.size ? old.size : new.size, head = 0, tail = 0;
    while (head < shorter && old.bytes[head] == new.bytes[head]) head++;
    while (!starts_line(old, head)) head--;
    while (head + tail < shorter && old.bytes[old.size - tail - 1] == new.bytes[new.size - tail - 1]) tail++;
    while (tail && !starts_line(old, old.size - tail)) tail--;
    return json_pack("[{s{so so} so}]", "range", "start", position_at(request->server, old, head), "end",
                     position_at(request->server, old, old.size - tail), "newText",
                     lsp_text(request, (Text){new.bytes + head, new.size - head - tail}));
}

// A document with syntax errors is left as it is. Its diagnostics already say why.
json_t *lsp_formatting(Request *request) {
    Compilation compilation;
    compilation_init(&compilation, request->server->locale);
    compilation.arena.on_exhaustion = request->server->on_exhaustion;
    compilation.language = request->document->language;
    Text text = {request->document->bytes, request->document->size}, formatted;
    json_t *edits = format_file(&compilation, request->document->path, text, &formatted)
                        ? edits_between(request, text, formatted)
                        : NULL;
    compilation_free(&compilation);
    return edits;
}
