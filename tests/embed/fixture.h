// What the tests of the embedding interface share. They use include/qzllvm.h and nothing else of the project.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <qzllvm.h>
#include <stdio.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

// Some values and their count, as two arguments.
#define VALUES(...) (QzVariant[]){__VA_ARGS__}, sizeof((QzVariant[]){__VA_ARGS__}) / sizeof(QzVariant)
#define NO_VALUES NULL, 0
#define ITEMS(...) qz_items(VALUES(__VA_ARGS__))
#define PAIRS(...) qz_pairs(VALUES(__VA_ARGS__))

#define assert_ok(script, status)                                        \
    do {                                                                 \
        if ((status) != QZ_OK) fail_msg("%s", qz_script_report(script)); \
    } while (0)

#define assert_contains(text, part)                                         \
    do {                                                                    \
        const char *whole = (text);                                         \
        if (!strstr(whole, part)) fail_msg("no `%s` in `%s`", part, whole); \
    } while (0)

// The call gives that status, and the script's error has those words.
#define assert_fails(script, call, status, words)                 \
    do {                                                          \
        assert_int_equal(call, status);                           \
        assert_contains(qz_script_error(script)->message, words); \
    } while (0)

typedef struct {
    char text[256];
} Output;

static inline void collect(const char *bytes, size_t size, void *data) {
    Output *output = data;
    size_t used = strlen(output->text);
    (void)snprintf(output->text + used, sizeof output->text - used, "%.*s", (int)size, bytes);
}

static inline QzScript *compile_with(const QzOptions *options, const char *name, const char *source) {
    QzScript *script = qz_script_new(options);
    assert_ok(script, qz_script_compile(script, name, source));
    return script;
}

static inline QzScript *compile(const char *name, const char *source) {
    return compile_with(NULL, name, source);
}

typedef struct {
    const char *name, *source;
} Sample;

static inline QzScript *compile_offering(const char *name, const char *signature, QzHostFunction *function, void *data,
                                         Sample sample) {
    QzScript *script = qz_script_new(NULL);
    assert_ok(script, qz_script_offer(script, name, signature, function, data));
    assert_ok(script, qz_script_compile(script, sample.name, sample.source));
    return script;
}

// A function to offer, which gives its first argument back.
static inline QzStatus echo(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    (void)script, (void)data;
    *result = arguments[0];
    return QZ_OK;
}

// Each gives the result of a call that must succeed.
static inline QzVariant call(QzScript *script, const char *name, const QzVariant *arguments, size_t count) {
    QzVariant result = qz_nil();
    if (qz_script_call(script, name, arguments, count, &result, 1) != QZ_OK)
        fail_msg("%s: %s", name, qz_script_report(script));
    return result;
}

static inline QzVariant invoke(QzScript *script, const char *name, const QzVariant *arguments, size_t count) {
    QzVariant result = qz_nil();
    assert_ok(script, qz_script_invoke(script, name, arguments, count, &result));
    return result;
}

static inline QzVariant part(QzScript *script, QzVariant container, QzVariant key) {
    QzVariant item = qz_nil();
    assert_ok(script, qz_value_get(script, container, key, &item));
    return item;
}

static inline size_t count_of(QzScript *script, QzVariant container) {
    size_t count = 0;
    assert_ok(script, qz_value_count(script, container, &count));
    return count;
}

static inline int64_t whole(QzVariant number) {
    if (number.type == QZ_FLOAT) return (int64_t)number.real; // From Boomerang.
    assert_int_equal(number.type, QZ_INT);
    return number.integer;
}

static inline int64_t call_int(QzScript *script, const char *name, const QzVariant *arguments, size_t count) {
    return whole(call(script, name, arguments, count));
}

static inline QzStatus try_call(QzScript *script, const char *name, const QzVariant *arguments, size_t count) {
    return qz_script_call(script, name, arguments, count, NULL, 0);
}

static inline void assert_text(QzVariant value, QzVariantType type, const char *text) {
    assert_int_equal(value.type, type);
    assert_int_equal(value.string.size, strlen(text));
    assert_string_equal(value.string.bytes, text);
}

static inline void assert_shows(QzScript *script, QzVariant value, const char *text) {
    assert_ok(script, qz_value_text(script, value, &value));
    assert_text(value, QZ_STRING, text);
}
