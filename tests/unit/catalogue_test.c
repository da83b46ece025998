#include "base_fixture.h"

#include "base/utf8.h"

#include <string.h>

// A bit for each placeholder that the text uses.
static unsigned placeholders(const char *text) {
    const char *marks[] = {"{0}", "{1}", "{2}", "{3}"};
    unsigned used = 0;
    for (unsigned i = 0; i < COUNT_OF(marks); i++) used |= strstr(text, marks[i]) ? 1U << i : 0;
    return used;
}

static bool is_sound(const char *text) {
    return text && *text && utf8_valid_size(text_of(text)) == strlen(text);
}

static void both_languages_have_each_entry_with_the_same_placeholders(void **state) {
    (void)state;
    for (MessageId id = 0; id < MESSAGE_COUNT; id++) {
        const char *english = message_template(LOCALE_ENGLISH, id), *spanish = message_template(LOCALE_SPANISH, id);
        if (!is_sound(english) || !is_sound(spanish)) fail_msg("entry %u lacks a text", id);
        if (placeholders(english) != placeholders(spanish)) fail_msg("the placeholders differ: %s", english);
        if (message_code(id) && strcmp(english, spanish) == 0 && strchr(english, ' '))
            fail_msg("not translated: %s", english);
    }
}

static void each_code_is_well_formed_and_explained(void **state) {
    (void)state;
    for (MessageId id = 0; id < MESSAGE_COUNT; id++) {
        const char *code = message_code(id);
        if (!code) continue;
        if (code[0] != (message_is_warning(id) ? 'W' : 'E') || strspn(code + 1, "0123456789") != 4 || code[5])
            fail_msg("%s is not a code of its kind", code);
        if (!explanation_of(code)) fail_msg("%s has no explanation", code);
    }
}

static bool is_in_use(const char *code) {
    for (MessageId id = 0; id < MESSAGE_COUNT; id++)
        if (message_code(id) && strcmp(message_code(id), code) == 0) return true;
    return false;
}

static void each_explanation_is_whole_and_belongs_to_one_code(void **state) {
    (void)state;
    const Explanation *explanation;
    for (size_t i = 0; (explanation = explanation_at(i)); i++) {
        const char *code = explanation->code;
        const char *english = explanation->text[LOCALE_ENGLISH], *spanish = explanation->text[LOCALE_SPANISH];
        if (!is_in_use(code)) fail_msg("no message has the code %s", code);
        if (explanation_of(code) != explanation) fail_msg("%s is explained twice", code);
        if (!is_sound(english) || !is_sound(spanish) || strcmp(english, spanish) == 0)
            fail_msg("%s is not explained in both languages", code);
    }
    assert_ptr_equal(explanation_of("w0001"), explanation_of("W0001"));
    assert_null(explanation_of("E9999"));
}

static void arguments_are_not_searched_for_placeholders(void **state) {
    Fixture *f = *state;
    assert_string_equal(message_format(&f->arena, LOCALE_SPANISH, MESSAGE(MSG_SOURCE_UNREADABLE, "{1}", "%s {")),
                        "no se puede leer `{1}`: %s {");
}

static Locale locale_with(const char *all, const char *messages, const char *lang) {
    setenv("LC_ALL", all, 1);
    setenv("LC_MESSAGES", messages, 1);
    setenv("LANG", lang, 1);
    return locale_from_environment();
}

static void the_first_variable_that_is_set_picks_the_locale(void **state) {
    (void)state;
    assert_int_equal(locale_with("", "", ""), LOCALE_ENGLISH);
    assert_int_equal(locale_with("", "", "es_MX.UTF-8"), LOCALE_SPANISH);
    assert_int_equal(locale_with("", "es", "en_GB"), LOCALE_SPANISH);
    assert_int_equal(locale_with("C", "es", "es"), LOCALE_ENGLISH);
    assert_int_equal(locale_with("", "", "estonian"), LOCALE_ENGLISH);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(both_languages_have_each_entry_with_the_same_placeholders),
        FIXTURE_TEST(each_code_is_well_formed_and_explained),
        FIXTURE_TEST(each_explanation_is_whole_and_belongs_to_one_code),
        FIXTURE_TEST(arguments_are_not_searched_for_placeholders),
        FIXTURE_TEST(the_first_variable_that_is_set_picks_the_locale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
