#include "base/message.h"

#include "base/text.h"
#include "runtime/errors/terminal.h"

#include <string.h>

typedef struct {
    const char *code;
    bool is_warning;
    const char *text[LOCALE_COUNT];
} Entry;

static const Entry entries[] = {
#define ERROR(name, code, english, spanish) {code, false, {english, spanish}},
#define WARNING(name, code, english, spanish) {code, true, {english, spanish}},
#define PHRASE(name, english, spanish) {NULL, false, {english, spanish}},
#define EXPLAIN(code, extension, english, spanish, wrong, mended)
#include "messages/all.def"
#undef ERROR
#undef WARNING
#undef PHRASE
#undef EXPLAIN
};

static const Explanation explanations[] = {
#define ERROR(name, code, english, spanish)
#define WARNING(name, code, english, spanish)
#define PHRASE(name, english, spanish)
#define EXPLAIN(code, extension, english, spanish, wrong, mended) {code, extension, {english, spanish}, wrong, mended},
#include "messages/all.def"
};

const char *message_format(Arena *arena, Locale locale, Message message) {
    const char *arguments[] = {message.first, message.second, message.third, message.fourth};
    Buffer buffer = {.arena = arena};
    for (const char *next = message_template(locale, message.id); *next;) {
        if (next[0] == '{' && next[1] >= '0' && next[1] <= '3' && next[2] == '}') {
            const char *argument = arguments[next[1] - '0'];
            if (argument) buffer_add(&buffer, text_of(argument));
            next += strlen("{0}");
        } else {
            size_t size = 1 + strcspn(next + 1, "{");
            buffer_add(&buffer, (Text){next, size});
            next += size;
        }
    }
    return buffer_text(&buffer).bytes;
}

const char *message_template(Locale locale, MessageId id) {
    return entries[id].text[locale];
}

const char *message_code(MessageId id) {
    return entries[id].code;
}

bool message_is_warning(MessageId id) {
    return entries[id].is_warning;
}

const Explanation *explanation_at(size_t index) {
    return index < COUNT_OF(explanations) ? &explanations[index] : NULL;
}

const Explanation *explanation_of(const char *code) {
    for (size_t i = 0; i < COUNT_OF(explanations); i++)
        if (strlen(code) == strlen(explanations[i].code) &&
            qz_same_in_any_case(explanations[i].code, code, strlen(code)))
            return &explanations[i];
    return NULL;
}

bool locale_parse(const char *name, Locale *locale) {
    static const char *const languages[] = {[LOCALE_ENGLISH] = "en", [LOCALE_SPANISH] = "es"};
    for (size_t i = 0; i < COUNT_OF(languages); i++) {
        if (!qz_locale_speaks(name, languages[i])) continue;
        *locale = (Locale)i;
        return true;
    }
    return false;
}

Locale locale_from_environment(void) {
    Locale locale = LOCALE_ENGLISH;
    locale_parse(qz_locale_name(), &locale);
    return locale;
}
