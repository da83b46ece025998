// The catalogue: every message in English and Spanish. The entries are in messages/.
#pragma once

#include "base/arena.h"

typedef enum { LOCALE_ENGLISH, LOCALE_SPANISH } Locale;

typedef enum {
#define ERROR(name, code, english, spanish) MSG_##name,
#define WARNING(name, code, english, spanish) MSG_##name,
#define PHRASE(name, english, spanish) MSG_##name,
#define EXPLAIN(code, extension, english, spanish, wrong, mended)
#include "messages/all.def"
#undef ERROR
#undef WARNING
#undef PHRASE
#undef EXPLAIN
    MESSAGE_COUNT
} MessageId;

// A message and the strings for its placeholders, {0} to {3}.
typedef struct {
    MessageId id;
    const char *first, *second, *third, *fourth;
} Message;

#define MESSAGE(...) ((Message){.id = __VA_ARGS__})

const char *message_format(Arena *arena, Locale locale, Message message);
