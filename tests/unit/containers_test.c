#include "base_fixture.h"

#include "base/table.h"
#include "base/utf8.h"

#include <string.h>

static void allocations_are_zeroed_aligned_and_apart(void **state) {
    Fixture *f = *state;
    const size_t sizes[] = {1, 7, 8, 9, 16384, 16385, 3, 100000, 5};
    unsigned char *blocks[COUNT_OF(sizes)];
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        blocks[i] = arena_alloc(&f->arena, sizes[i]);
        assert_int_equal((uintptr_t)blocks[i] % 8, 0);
        for (size_t j = 0; j < sizes[i]; j++) assert_int_equal(blocks[i][j], 0);
        memset(blocks[i], (int)i + 1, sizes[i]);
    }
    for (size_t i = 0; i < COUNT_OF(sizes); i++) assert_int_equal(blocks[i][sizes[i] - 1], i + 1);
}

static void an_arena_that_cannot_grow_jumps_out(void **state) {
    Fixture *f = *state;
    jmp_buf exhausted;
    f->arena.on_exhaustion = &exhausted;
    if (setjmp(exhausted) == 0) {
        arena_alloc(&f->arena, SIZE_MAX / 4);
        fail();
    }
    assert_string_equal(text_format(&f->arena, "%s", "still usable"), "still usable");
}

static void a_vector_keeps_its_items_as_it_grows(void **state) {
    Fixture *f = *state;
    VEC(uint32_t) squares = {0};
    for (uint32_t i = 0; i < 1000; i++) VEC_PUSH(&f->arena, &squares, i * i);
    assert_int_equal(squares.count, 1000);
    VEC_EACH (i, squares) assert_int_equal(squares.items[i], i * i);
}

static void a_table_finds_what_was_put_in_it(void **state) {
    Fixture *f = *state;
    Table table = {0};
    static char values[5000];
    assert_null(table_get(&table, text_of("")));
    for (size_t i = 0; i < sizeof values; i++) table_entry(&f->arena, &table, KEY_OF(i))->value = &values[i];
    for (size_t i = 0; i < 2 * sizeof values; i++)
        assert_ptr_equal(table_get(&table, KEY_OF(i)), i < sizeof values ? &values[i] : NULL);

    table_entry(&f->arena, &table, text_of(""))->value = values;
    assert_ptr_equal(table_entry(&f->arena, &table, text_of(""))->value, values);
    assert_int_equal(table.count, sizeof values + 1);
}

static void a_buffer_holds_nul_and_ends_with_one(void **state) {
    Fixture *f = *state;
    Buffer buffer = {.arena = &f->arena};
    assert_string_equal(buffer_text(&buffer).bytes, "");
    buffer_add(&buffer, (Text){"a\0b", 3});
    buffer_format(&buffer, "%03d", 7);
    utf8_add(&buffer, 0x1F99C);
    assert_int_equal(buffer.size, 10);
    assert_memory_equal(buffer.bytes, "a\0b007🦜", 11);
}

static void invalid_utf8_is_found(void **state) {
    (void)state;
    assert_int_equal(utf8_valid_size(text_of("añ🦜")), 7);
    // Overlong, a surrogate, past U+10FFFF, cut short, and a stray continuation.
    const char *invalid[] = {"ab\xC0\x80", "ab\xED\xA0\x80", "ab\xF4\x90\x80\x80", "ab\xE2\x82", "ab\x80"};
    for (size_t i = 0; i < COUNT_OF(invalid); i++) assert_int_equal(utf8_valid_size(text_of(invalid[i])), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(allocations_are_zeroed_aligned_and_apart), FIXTURE_TEST(an_arena_that_cannot_grow_jumps_out),
        FIXTURE_TEST(a_vector_keeps_its_items_as_it_grows),     FIXTURE_TEST(a_table_finds_what_was_put_in_it),
        FIXTURE_TEST(a_buffer_holds_nul_and_ends_with_one),     FIXTURE_TEST(invalid_utf8_is_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
