// Formats a document, as one edit of the lines between those that stay as they are.
#include "cli/lsp/request.h"
#include "driver/format.h"

static bool starts_line(Text text, size_t at) {
    return !at || text.bytes[at - 1] == '\n';
}

static json_t *edits_between(Request *request, Text old, Text new) {
    if (text_equal(old, new)) return json_array();
    size_t shorter = old.size < new.size ? old.size : new.size, head = 0, tail = 0;
    while (head < shorter && old.bytes[head] == new.bytes[head]) head++;
    while (!starts_line(old, head)) head--;
    while (head + tail < shorter && old.bytes[old.size - tail - 1] == new.bytes[new.size - tail - 1]) tail++;
    while (tail && !starts_line(old, old.size - tail)) tail--;
    return json_pack("[{s{so so} so}]", "range", "start", lsp_position(request->server, old, head), "end",
                     lsp_position(request->server, old, old.size - tail), "newText",
                     lsp_text(request, (Text){new.bytes + head, new.size - head - tail}));
}

// A document with syntax errors is left as it is. Its diagnostics already say why.
json_t *lsp_formatting(Request *request) {
    Compilation compilation;
    lsp_start_compilation(request->server, request->document, &compilation);
    Text text = {request->document->bytes, request->document->size}, formatted;
    json_t *edits = format_file(&compilation, request->document->path, text, &formatted)
                        ? edits_between(request, text, formatted)
                        : NULL;
    compilation_free(&compilation);
    return edits;
}
