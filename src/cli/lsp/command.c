// `lsp`: carries the server's messages on standard input and output, each after a header that gives its length.
#include "cli/commands.h"
#include "cli/lsp/server.h"
#include "driver/files.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_HEADER_LINE = 1024, LONGEST_CONTENT = 512 << 20, STATUS_NOT_SHUT_DOWN = 1 };

typedef struct {
    Server server;
    char bytes[1 << 16];
    size_t start, end;
    bool is_broken; // The client takes no more output.
} Connection;

static void send_message(Text message, void *data) {
    Connection *connection = data;
    char header[64];
    (void)snprintf(header, sizeof header, "Content-Length: %zu\r\n\r\n", message.size);
    if (file_write(STDOUT_FILENO, text_of(header)) || file_write(STDOUT_FILENO, message)) connection->is_broken = true;
}

// Gives false at the end of the input. The server gets the time in which the client has nothing to say.
static bool fill(Connection *connection) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    while (connection->start == connection->end) {
        if (poll(&input, 1, 0) == 0) {
            server_settle(&connection->server);
            poll(&input, 1, -1);
        }
        ssize_t size = read(STDIN_FILENO, connection->bytes, sizeof connection->bytes);
        if (size < 0 && (errno == EINTR || errno == EAGAIN)) continue;
        if (size <= 0) return false;
        connection->start = 0;
        connection->end = (size_t)size;
    }
    return true;
}

// Keeps only the end of a line that is too long, for that is where a header stands after stray text.
static bool read_line(Connection *connection, char line[LONGEST_HEADER_LINE]) {
    for (size_t size = 0; fill(connection);) {
        char byte = connection->bytes[connection->start++];
        if (size == LONGEST_HEADER_LINE - 1) {
            memmove(line, line + size / 2, size - size / 2);
            size -= size / 2;
        }
        line[size] = '\0';
        if (byte == '\n') return true;
        if (byte != '\r') line[size++] = (char)(byte ? byte : ' ');
    }
    return false;
}

// A header without a usable length gives 0. Its content then reads as the start of the next header, and is passed over.
static bool read_header(Connection *connection, size_t *length) {
    static const char FIELD[] = "Content-Length:";
    char line[LONGEST_HEADER_LINE];
    *length = 0;
    for (bool has_begun = false; read_line(connection, line); has_begun |= line[0] != '\0') {
        if (!line[0] && has_begun) return true;
        const char *field = strcasestr(line, FIELD);
        if (!field) continue;
        char *end = NULL;
        long long value = strtoll(field + strlen(FIELD), &end, 10);
        *length = value > 0 && value <= LONGEST_CONTENT && !end[strspn(end, " \t")] ? (size_t)value : 0;
    }
    return false;
}

static bool read_content(Connection *connection, size_t length, Buffer *content) {
    while (content->size < length) {
        if (!fill(connection)) return false;
        size_t size = connection->end - connection->start;
        if (size > length - content->size) size = length - content->size;
        buffer_add(content, (Text){connection->bytes + connection->start, size});
        connection->start += size;
    }
    return true;
}

static bool take_next(Connection *connection) {
    Arena arena = {.on_exhaustion = connection->server.on_exhaustion};
    Buffer content = {.arena = &arena};
    size_t length = 0;
    bool is_whole = read_header(connection, &length) && read_content(connection, length, &content);
    if (is_whole) server_handle(&connection->server, buffer_text(&content));
    arena_free(&arena);
    return is_whole;
}

int command_lsp(const Arguments *arguments) {
    Connection *connection = ARENA_NEW(arguments->arena, Connection);
    Server *server = &connection->server;
    *server = (Server){.send = send_message,
                       .data = connection,
                       .locale = arguments->locale,
                       .keeps_locale = arguments->has_chosen_locale,
                       .on_exhaustion = arguments->arena->on_exhaustion};
    while (!server->has_exited && !connection->is_broken && take_next(connection)) continue;
    server_settle(server);
    Status status = server->stage == STAGE_SHUT_DOWN ? STATUS_OK : STATUS_NOT_SHUT_DOWN;
    server_free(server);
    return status;
}
