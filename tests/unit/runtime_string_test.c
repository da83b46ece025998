#include "runtime_fixture.h"

#include "runtime/containers/list.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

#include <utf8proc.h>

// utf8proc is the judge of what is valid.
static uint32_t reference_size(const char *bytes, size_t left) {
    utf8proc_int32_t code = 0;
    utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)bytes, (utf8proc_ssize_t)left, &code);
    return size > 0 ? (uint32_t)size : 1;
}

RUNTIME_TEST(decodes_as_utf8proc_does) {
    static const unsigned char tails[] = {0x00, 0x7f, 0x80, 0xbf, 0xc0};
    for (unsigned pair = 0; pair < 1 << 16; pair++) {
        char bytes[] = {(char)(pair >> 8), (char)pair, (char)tails[random_below(5)], (char)tails[random_below(5)]};
        for (size_t left = 1; left <= 4; left++)
            assert_int_equal(qz_utf8_size(bytes, left), reference_size(bytes, left));
    }
    for (int64_t code = 0; code <= 0x10ffff; code += code == 0xd7ff ? 0x801 : 1) {
        QzView character = qz_string_chr(code, NULL);
        assert_int_equal(reference_size(qz_string_bytes(character), character.count), character.count);
        assert_int_equal(qz_string_ord(character, NULL), code);
    }
}

enum { LONGEST = 700, POOL = 12 };

// A string, and the bytes that it must have.
typedef struct {
    QzView view;
    char bytes[LONGEST];
    uint32_t size;
} Model;

static void check_against_model(const Model *model) {
    QzView view = model->view;
    assert_int_equal(view.count, model->size);
    assert_memory_equal(qz_string_bytes(view), model->bytes, model->size);
    uint32_t starts[LONGEST + 1] = {0};
    uint32_t length = 0;
    for (; starts[length] < model->size; length++)
        starts[length + 1] =
            starts[length] + reference_size(model->bytes + starts[length], model->size - starts[length]);
    assert_int_equal(qz_string_length(view), length);

    uint32_t index = 0;
    for (int i = 0; length && i < 12; i++) {
        index = (i % 3 ? index + length * 4 + random_below(7) - 3 : random_below(length)) % length;
        QzView character = qz_string_at(view, index, NULL);
        assert_int_equal(character.count, starts[index + 1] - starts[index]);
        assert_memory_equal(qz_string_bytes(character), model->bytes + starts[index], character.count);
        QzView rest = qz_string_slice(view, index, length, NULL);
        assert_int_equal(rest.count, model->size - starts[index]);
    }
}

static void append_to_model(Model *model, QzView more) {
    if (model->size + more.count > LONGEST) return;
    model->view = qz_string_concat(model->view, more);
    memcpy(model->bytes + model->size, qz_string_bytes(more), more.count);
    model->size += more.count;
}

// At any bytes, so often through a character.
static void cut_model(Model *model) {
    uint32_t from = random_below(model->size / 3 + 1);
    uint32_t to = random_below(2) ? model->size : model->size - random_below((model->size - from) / 3 + 1);
    model->view = qz_string_part(model->view, from, to);
    model->size = to - from;
    memmove(model->bytes, model->bytes + from, model->size);
}

RUNTIME_TEST(views_that_share_buffers_behave_as_copies_would) {
    static const char *const pieces[] = {"a",    "some words", "ñ",        "€€",       "🦜",  "\xe2",
                                         "\x82", "\xac",       "\xf0\x9f", "\xa6\x9c", "\xff"};
    Model pool[POOL] = {0};
    for (int i = 0; i < POOL; i++) pool[i].view = qz_string_empty();
    for (int round = 0; round < 60000; round++) {
        Model *model = &pool[random_below(POOL)];
        uint32_t choice = random_below(40);
        if (choice == 0)
            *model = pool[random_below(POOL)];
        else if (choice == 1)
            append_to_model(model, pool[random_below(POOL)].view);
        else if (choice < 5)
            cut_model(model);
        else
            append_to_model(model, string_of(pieces[random_below(round < 2000 ? 2 : sizeof pieces / sizeof *pieces)]));
        check_against_model(model);
        check_against_model(&pool[random_below(POOL)]);
    }
}

RUNTIME_TEST(appending_copies_each_byte_a_few_times_in_all) {
    QzView text = qz_string_empty();
    QzView piece = string_of("añ");
    size_t copied = 0;
    for (int64_t i = 1; i <= 500000; i++) {
        QzView longer = qz_string_concat(text, piece);
        if (longer.buffer != text.buffer) copied += text.count;
        text = longer;
        assert_int_equal(qz_string_length(text), 2 * i);
    }
    assert_true(copied <= 2 * (size_t)text.count);
    for (int64_t low = 0, high = 999999; low < high; low++, high--) {
        assert_int_equal(qz_string_at(text, low, NULL).count, 1 + low % 2);
        assert_int_equal(qz_string_at(text, high, NULL).count, 1 + high % 2);
    }
}

static void assert_parts(const QzList *parts, const char *expected) {
    assert_prints_as(&parts, &qz_string_list_type, expected);
}

RUNTIME_TEST(splits) {
    assert_parts(qz_string_split(string_of("a,,b,"), string_of(","), NULL), "[\"a\", \"\", \"b\", \"\"]");
    assert_parts(qz_string_split(string_of(""), string_of(","), NULL), "[\"\"]");
    assert_parts(qz_string_split(string_of("aaa"), string_of("aa"), NULL), "[\"\", \"a\"]");
    assert_parts(qz_string_fields(string_of("\t one\r\n\vtwo\u00a0too \f")), "[\"one\", \"two\u00a0too\"]");
    assert_parts(qz_string_fields(string_of("  ")), "[]");
    assert_parts(qz_string_fields(string_of("")), "[]");
}

RUNTIME_TEST(splitting_undoes_joining) {
    for (int round = 0; round < 200; round++) {
        QzList *words = qz_list_new(1 + random_below(1500), &qz_string_list_type);
        for (uint32_t i = 0; i < words->count; i++)
            qz_list_set_string(words, i, qz_str_int(random_below(round % 2 ? 10 : 100000)));
        QzView line = qz_string_join(words, string_of(" "));
        const QzList *results[] = {qz_string_fields(line), qz_string_split(line, string_of(" "), NULL)};
        for (int i = 0; i < 2; i++) {
            assert_int_equal(results[i]->count, words->count);
            assert_true(qz_string_equal(qz_string_join(results[i], string_of("|")),
                                        qz_string_replace(line, string_of(" "), string_of("|"), NULL)));
        }
    }
}

RUNTIME_TEST(equality_sees_every_byte) {
    for (size_t size = 1; size < 40; size++) {
        char bytes[40];
        memset(bytes, 'x', sizeof bytes);
        QzView plain = qz_string_new(bytes, size);
        assert_true(qz_string_equal(plain, qz_string_new(bytes, size)));
        for (size_t i = 0; i < size; bytes[i++] = 'x') {
            bytes[i] = '\xe9';
            assert_false(qz_string_equal(plain, qz_string_new(bytes, size)));
            assert_true(qz_string_compare(plain, qz_string_new(bytes, size)) < 0);
            assert_true(qz_buffer_is_special(qz_string_new(bytes, size).buffer));
        }
    }
}

RUNTIME_TEST(searches_and_edits) {
    int64_t index = 0;
    assert_true(qz_string_find(string_of("año€x"), string_of("x"), &index));
    assert_int_equal(index, 4);
    assert_true(qz_string_find(string_of(""), string_of(""), &index));
    assert_int_equal(index, 0);
    assert_false(qz_string_find(string_of("ab"), string_of("abc"), &index));
    assert_true(qz_string_ends_with(string_of("año"), string_of("ño")));
    assert_false(qz_string_starts_with(string_of("a"), string_of("ab")));
    assert_view_equal(qz_string_replace_at(string_of("año"), 1, string_of("nn"), NULL), "anno");
    assert_view_equal(qz_string_replace_at(string_of("año"), 1, string_of(""), NULL), "ao");
    assert_view_equal(qz_string_trim(string_of("\n a b\t")), "a b");
    assert_view_equal(qz_string_upper(string_of("@az[`{")), "@AZ[`{");
    assert_view_equal(qz_string_upper(string_of("añß\xffı")), "AÑß\xffI");
    assert_view_equal(qz_string_lower(string_of("ÀȺZ")), "àⱥz");
}

RUNTIME_TEST(overlapping_pieces_are_copied_within_a_budget) {
    enum { SIZE = 100000 };
    QzView text = qz_string_allocate(SIZE, true);
    memset(qz_string_bytes(text), 'x', SIZE);
    assert_ptr_not_equal(qz_string_slice(text, 0, SIZE / 10, NULL).buffer, text.buffer);
    size_t copied = 0;
    for (int64_t from = 0; from < SIZE; from++) {
        QzView suffix = qz_string_slice(text, from, SIZE, NULL);
        if (suffix.buffer != text.buffer) copied += suffix.count;
    }
    assert_true(copied <= 2 * (size_t)SIZE);
    assert_ptr_not_equal(qz_string_slice(text, 5, 25, NULL).buffer, text.buffer);
}

RUNTIME_TEST(walking_by_the_rest_copies_little_and_lets_go) {
    enum { SIZE = 100000 };
    QzView rest = qz_string_allocate(SIZE, true);
    memset(qz_string_bytes(rest), 'x', SIZE);
    size_t copied = 0;
    while (rest.count > 2) {
        QzView next = qz_string_slice(rest, 1, rest.count, NULL);
        if (next.buffer != rest.buffer) copied += next.count;
        rest = next;
    }
    assert_true(copied <= SIZE / 4);
    assert_false(qz_buffer_is_long(rest.buffer));
}

static void index_past_the_end(void *string) {
    qz_string_at(*(QzView *)string, 3, NULL);
}

static void slice_backwards(void *string) {
    qz_string_slice(*(QzView *)string, 2, 1, NULL);
}

RUNTIME_TEST(errors_count_characters) {
    QzView string = string_of("año");
    assert_run_fails(index_past_the_end, &string, "index 3 is out of range for length 3");
    assert_run_fails(slice_backwards, &string, "the slice from 2 to 1 is out of range for length 3");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decodes_as_utf8proc_does),
        cmocka_unit_test(views_that_share_buffers_behave_as_copies_would),
        cmocka_unit_test(appending_copies_each_byte_a_few_times_in_all),
        cmocka_unit_test(splits),
        cmocka_unit_test(splitting_undoes_joining),
        cmocka_unit_test(equality_sees_every_byte),
        cmocka_unit_test(searches_and_edits),
        cmocka_unit_test(overlapping_pieces_are_copied_within_a_budget),
        cmocka_unit_test(walking_by_the_rest_copies_little_and_lets_go),
        cmocka_unit_test(errors_count_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
