// The catalogue: every message in English and Spanish. The entries are in messages/.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

typedef enum { LOCALE_ENGLISH, LOCALE_SPANISH } Locale;
enum { LOCALE_COUNT = LOCALE_SPANISH + 1 };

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

// The entry's own text, with its placeholders unfilled.
const char *message_template(Locale locale, MessageId id);

// Such as "E0107", or NULL for a phrase.
const char *message_code(MessageId id);
bool message_is_warning(MessageId id);

typedef struct {
    const char *code;
    const char *extension; // Of the two programs, without the dot.
    const char *text[LOCALE_COUNT];
    const char *wrong, *mended;
} Explanation;

// The explanations in turn, and then NULL.
const Explanation *explanation_at(size_t index);

// Ignores letter case. NULL if there is no such code.
const Explanation *explanation_of(const char *code);

// Takes "en" and "es", alone or as the start of a name such as "es_MX.UTF-8". Gives false for any other.
bool locale_parse(const char *name, Locale *locale);

// By the first of LC_ALL, LC_MESSAGES and LANG that is set. The locale need not be installed.
Locale locale_from_environment(void);
