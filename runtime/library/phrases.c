// What the standard modules say. The table is apart from the runtime's own, so only a program that uses it carries it.
#include "runtime/library/world.h"

static const struct {
    const char *name, *english, *spanish;
} phrases[] = {
#define PHRASE(name, english, spanish) {&#name[sizeof "LIBRARY_" - 1], english, spanish},
#include "messages/library.def"
#undef PHRASE
};

const char *qz_phrase_named(const char *name, size_t size) {
    for (size_t i = 0; i < sizeof phrases / sizeof *phrases; i++)
        if (strlen(phrases[i].name) == size && memcmp(phrases[i].name, name, size) == 0)
            return qz_thread.run->settings.spanish ? phrases[i].spanish : phrases[i].english;
    return NULL;
}

QzView qz_phrase(QzView name, const QzList *arguments) {
    const char *at = qz_phrase_named(qz_string_bytes(name), name.count);
    if (!at) return name;
    QzStringBuilder builder;
    QzWriter *text = qz_builder_start(&builder);
    while (*at) {
        if (at[0] == '{' && (uint32_t)(at[1] - '0') < arguments->count && at[2] == '}') {
            QzView argument = ((const QzView *)arguments->items)[at[1] - '0'];
            qz_write(text, qz_string_bytes(argument), argument.count);
            at += 3;
        } else {
            qz_write(text, at++, 1);
        }
    }
    return qz_builder_finish(&builder);
}
