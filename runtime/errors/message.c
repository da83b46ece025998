#include "runtime/errors/message.h"

#include "runtime/errors/terminal.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *code, *english, *spanish;
} Entry;

static const Entry catalogue[] = {
#define ERROR(name, code, english, spanish) {code, english, spanish},
#define PHRASE(name, english, spanish) {NULL, english, spanish},
#define EXPLAIN(code, extension, english, spanish, wrong, mended)
#include "messages/runtime.def"
#undef ERROR
#undef PHRASE
#undef EXPLAIN
};

const char *qz_message_code(QzMessageId id) {
    return catalogue[id].code;
}

const char *qz_message_phrase(QzMessageId id, bool spanish) {
    return spanish ? catalogue[id].spanish : catalogue[id].english;
}

static size_t append(char *text, size_t used, size_t room, const char *bytes, size_t size) {
    if (size >= room - used) {
        size = room - used - 1;
        while (size && qz_utf8_continues(bytes[size])) size--;
    }
    memcpy(text + used, bytes, size);
    text[used + size] = '\0';
    return used + size;
}

void qz_message_format(char *text, size_t room, QzMessage message, bool spanish) {
    const char *arguments[] = {message.first, message.second, message.third};
    size_t used = 0;
    for (const char *at = qz_message_phrase(message.id, spanish); *at;) {
        bool placeholder = at[0] == '{' && at[1] >= '0' && at[1] <= '2' && at[2] == '}';
        const char *part = placeholder ? arguments[at[1] - '0'] : at;
        size_t size = placeholder ? strlen(part) : 1 + strcspn(at + 1, "{");
        used = append(text, used, room, part, size);
        at += placeholder ? 3 : size;
    }
}

static void escape_character(char text[QZ_LONGEST_ESCAPE], const char *bytes, size_t size, bool keep_layout) {
    uint32_t code = qz_utf8_decode(bytes, size);
    bool layout = code == '\n' || code == '\t';
    bool invalid = qz_utf8_is_stray(code, size);
    if (layout ? keep_layout : !invalid && !qz_is_control(code))
        (void)snprintf(text, QZ_LONGEST_ESCAPE, "%.*s", (int)size, bytes);
    else if (layout)
        (void)snprintf(text, QZ_LONGEST_ESCAPE, "\\%c", code == '\n' ? 'n' : 't');
    else if (size == 1)
        (void)snprintf(text, QZ_LONGEST_ESCAPE, "\\x%02x", code & 0xff);
    else
        (void)snprintf(text, QZ_LONGEST_ESCAPE, "\\u%04x", code & 0xffff);
}

void qz_message_escape(char *text, size_t room, const char *bytes, size_t size, bool keep_layout) {
    size_t used = 0;
    size_t done = 0;
    text[0] = '\0';
    while (done < size && used + QZ_LONGEST_ESCAPE + sizeof "..." <= room) {
        size_t step = qz_utf8_size(bytes + done, size - done);
        escape_character(text + used, bytes + done, step, keep_layout);
        used += strlen(text + used);
        done += step;
    }
    if (done < size) append(text, used, room, "...", 3);
}
