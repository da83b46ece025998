// Takes any bytes as a session with the language server, which is sealed off from the file system. Bytes that start
// with `{` are messages, one a line. Any others are a document, which is asked all that can be asked.
#include "base/utf8.h"
#include "cli/lsp/server.h"
#include "fuzz.h"

#include <string.h>

static void require_text(Text message, void *data) {
    (void)data;
    if (utf8_valid_size(message) != message.size) fuzz_require_sound("a message that is not UTF-8");
}

static void send_lines(Server *server, Text lines) {
    while (lines.size) {
        const char *end = memchr(lines.bytes, '\n', lines.size);
        size_t size = end ? (size_t)(end + 1 - lines.bytes) : lines.size;
        server_handle(server, (Text){lines.bytes, size});
        lines = text_after(lines, size);
    }
}

static void open_document(Server *server, Arena *arena, Text text) {
    Buffer out = {.arena = arena};
    buffer_format(&out,
                  "{\"jsonrpc\":\"2.0\",\"method\":\"textDocument/didOpen\",\"params\":{\"textDocument\":"
                  "{\"uri\":\"file:///input\",\"languageId\":\"%s\",\"text\":\"",
                  fuzz_language()->name);
    for (size_t i = 0; i < text.size; i++) {
        unsigned char byte = (unsigned char)text.bytes[i];
        buffer_format(&out, byte < ' ' || byte == '"' || byte == '\\' ? "\\u%04x" : "%c", byte);
    }
    buffer_add(&out, text_of("\"}}}"));
    server_handle(server, buffer_text(&out));
}

// The size picks the place, so that programs serve as first inputs just as they are.
static void ask_all(Server *server, Arena *arena, Text text) {
    static const char *const methods[] = {"hover",          "definition", "references", "documentHighlight",
                                          "prepareRename",  "rename",     "completion", "signatureHelp",
                                          "documentSymbol", "codeAction", "formatting"};
    size_t line = 0, character = 0;
    for (size_t i = 0; i < text.size * (text.size % 16 + 1) / 16; i++) {
        line += text.bytes[i] == '\n';
        character = text.bytes[i] == '\n' ? 0 : character + 1;
    }
    const char *place = text_format(arena, "{\"line\":%zu,\"character\":%zu}", line, character);
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        server_handle(server,
                      text_of(text_format(arena,
                                          "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"textDocument/"
                                          "%s\",\"params\":{\"textDocument\":{\"uri\":\"file:///input\"},"
                                          "\"newName\":\"a\",\"position\":%s,\"range\":{\"start\":%s,\"end\":%s}}}",
                                          methods[i], place, place, place)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    Text input = {(const char *)data, size};
    Server server = {.send = require_text, .is_sealed = true};
    if (text_starts_with(input, text_of("{"))) {
        send_lines(&server, input);
    } else {
        send_lines(&server, text_of("{\"jsonrpc\":\"2.0\",\"id\":0,\"method\":\"initialize\",\"params\":{}}"));
        open_document(&server, &arena, input);
        ask_all(&server, &arena, input);
    }
    server_settle(&server);
    server_free(&server);
    arena_free(&arena);
    return 0;
}
