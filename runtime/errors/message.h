// The run-time part of the catalogue, messages/runtime.def.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
#define ERROR(name, code, english, spanish) QZ_##name,
#define PHRASE(name, english, spanish) QZ_##name,
#define EXPLAIN(code, extension, english, spanish, wrong, mended)
#include "messages/runtime.def"
#undef ERROR
#undef PHRASE
#undef EXPLAIN
} QzMessageId;

// The `errno` values that have a phrase, which is named ERRNO_ and then the same.
#define QZ_KNOWN_ERRNOS(X) \
    X(ENOENT) X(EACCES) X(EISDIR) X(ENOTDIR) X(ENAMETOOLONG) X(ELOOP) X(ENOSPC) X(EROFS) X(EFBIG) X(EIO) X(EBADF)

// A message and the strings for its placeholders.
typedef struct {
    QzMessageId id;
    const char *first, *second, *third;
    const char *help; // For this one case, already in the user's language. Mostly NULL.
} QzMessage;

#define QZ_MESSAGE(...) ((QzMessage){.id = QZ_##__VA_ARGS__})

const char *qz_message_code(QzMessageId id);
const char *qz_message_phrase(QzMessageId id, bool spanish);

// What does not fit is cut off between characters. It needs no memory, which may be what has run out.
void qz_message_format(char *text, size_t room, QzMessage message, bool spanish);

// Copies any bytes as valid UTF-8 that is safe for a terminal, with escapes for the rest. Line ends and tabs stay if
// `keep_layout` is set. What does not fit becomes "...".
void qz_message_escape(char *text, size_t room, const char *bytes, size_t size, bool keep_layout);
