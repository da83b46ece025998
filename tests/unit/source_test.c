#include "base_fixture.h"

#include "base/source_file.h"

#include <string.h>
#include <unistd.h>

static void assert_place(Fixture *f, uint32_t offset, const Source *source, uint32_t line, uint32_t column) {
    Position position = sources_position(&f->sources, (Span){offset, offset});
    assert_ptr_equal(position.source, source);
    assert_int_equal(position.line, line);
    assert_int_equal(position.column, column);
}

static void a_span_tells_its_file_line_and_column(void **state) {
    Fixture *f = *state;
    const Source *first = sources_add(&f->sources, "first", text_of("año x\n\nz"));
    const Source *empty = sources_add(&f->sources, "empty", text_of(""));
    const Source *last = sources_add(&f->sources, "last", text_of("b\n"));
    assert_place(f, 0, NULL, 0, 0);
    assert_place(f, first->base + 5, first, 1, 5);
    assert_place(f, first->base + 7, first, 2, 1);
    assert_place(f, first->base + 9, first, 3, 2);
    assert_place(f, empty->base, empty, 1, 1);
    assert_place(f, last->base + 2, last, 2, 1);
}

static void columns_are_right_all_along_a_long_line(void **state) {
    Fixture *f = *state;
    const Source *source =
        sources_add(&f->sources, "a", text_of(text_format(&f->arena, "é\n%s", repeated(f, "€", 999))));
    for (uint32_t i = 0; i <= 999; i++) assert_place(f, source->base + 3 + 3 * i, source, 2, i + 1);
}

static void assert_decodes(Fixture *f, Text bytes, Text text) {
    const char *problem = "";
    const Source *source = source_file_decode(&f->diagnostics, "a", bytes, &problem);
    assert_null(problem);
    assert_int_equal(source->text.size, text.size);
    assert_memory_equal(source->text.bytes, text.bytes, text.size + 1);
}

static void unicode_encodings_and_line_ends_read_alike(void **state) {
    Fixture *f = *state;
    Text text = TEXT_LITERAL("ñ\n🦜\n");
    assert_decodes(f, TEXT_LITERAL("ñ\r\n🦜\r"), text);
    assert_decodes(f, TEXT_LITERAL("\xEF\xBB\xBFñ\r🦜\n"), text);
    assert_decodes(f, TEXT_LITERAL("\xFF\xFE\xF1\0\r\0\n\0\x3E\xD8\x9C\xDD\n\0"), text);
    assert_decodes(f, TEXT_LITERAL("\xFE\xFF\0\xF1\0\r\xD8\x3E\xDD\x9C\0\n"), text);
    assert_decodes(f, TEXT_LITERAL("\xEF\xBB\xBF\xEF\xBB\xBFñ\n🦜\n"), text);
    assert_decodes(f, TEXT_LITERAL("\xFF\xFE\xFF\xFE\xF1\0\n\0\x3E\xD8\x9C\xDD\n\0"), text);
    assert_decodes(f, TEXT_LITERAL("\r\r\n\n\r"), TEXT_LITERAL("\n\n\n\n"));
    assert_decodes(f, TEXT_LITERAL(""), TEXT_LITERAL(""));
    assert_decodes(f, TEXT_LITERAL("\xFF\xFE"), TEXT_LITERAL(""));
    assert_decodes(f, TEXT_LITERAL("print \"a\0b\x1B[0m\"."), TEXT_LITERAL("print \"a\0b\x1B[0m\"."));
    assert_int_equal(f->diagnostics.items.count, 0);
}

static void a_shebang_line_is_left_empty(void **state) {
    Fixture *f = *state;
    assert_decodes(f, TEXT_LITERAL("\xEF\xBB\xBF#!/usr/bin/env qzllvm\r\nx"), TEXT_LITERAL("\nx"));
    assert_decodes(f, TEXT_LITERAL("#!only"), TEXT_LITERAL(""));
    assert_decodes(f, TEXT_LITERAL("\n#!x"), TEXT_LITERAL("\n#!x"));
}

static void windows_1252_gets_one_warning_at_its_first_byte(void **state) {
    Fixture *f = *state;
    assert_decodes(f, TEXT_LITERAL("#!x\r\n\r\n  \xF1\x80\x93"), TEXT_LITERAL("\n\n  ñ€“"));
    assert_int_equal(f->diagnostics.items.count, 1);
    assert_int_equal(f->diagnostics.error_count, 0);
    assert_place(f, f->diagnostics.items.items[0]->span.start, f->sources.files.items[0], 3, 3);
}

static void assert_refused(Fixture *f, Text bytes, const char *words) {
    const char *problem = NULL;
    assert_null(source_file_decode(&f->diagnostics, "a", bytes, &problem));
    assert_non_null(strstr(problem, words));
}

static void what_is_not_text_is_refused_by_name(void **state) {
    Fixture *f = *state;
    assert_refused(f, TEXT_LITERAL("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0\3\0>\0"), "binary");
    assert_refused(f, TEXT_LITERAL("\x89PNG\r\n\x1A\n\0\0\0\rIHDR"), "binary");
    assert_refused(f, TEXT_LITERAL("\0\0\0\0\0\0\0\0"), "binary");
    assert_refused(f, TEXT_LITERAL("p\0r\0i\0n\0t\0"), "without a byte-order mark");
    assert_refused(f, TEXT_LITERAL("\xFF\xFE\0\0p\0\0\0"), "UTF-32");
    assert_refused(f, TEXT_LITERAL("\xFF\xFEp\0r"), "cut short");
    assert_refused(f, TEXT_LITERAL("\xFF\xFE\x3E\xD8p\0"), "damaged");
    assert_int_equal(f->sources.files.count, 0);
}

static const char *problem_with(Fixture *f, const char *path) {
    const char *problem = NULL;
    assert_null(source_file_load(&f->diagnostics, path, &problem));
    return problem;
}

static void unreadable_paths_say_why(void **state) {
    Fixture *f = *state;
    assert_string_equal(problem_with(f, "/"), "cannot read `/`: it is a folder, not a file");
    assert_non_null(strstr(problem_with(f, "/dev/zero"), "larger than 64 MiB"));
    f->diagnostics.locale = LOCALE_SPANISH;
    assert_string_equal(problem_with(f, "missing"), "no se puede leer `missing`: no existe el archivo o la carpeta");
}

static void the_size_limit_is_exact(void **state) {
    Fixture *f = *state;
    char path[] = "source-test-XXXXXX";
    int file = mkstemp(path);
    Text bytes;
    assert_int_equal(ftruncate(file, SOURCE_SIZE_LIMIT), 0);
    assert_null(source_file_read(&f->diagnostics, path, &bytes));
    assert_int_equal(bytes.size, SOURCE_SIZE_LIMIT);
    assert_int_equal(ftruncate(file, SOURCE_SIZE_LIMIT + 1), 0);
    assert_non_null(strstr(problem_with(f, path), "larger than 64 MiB"));
    close(file);
    unlink(path);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(a_span_tells_its_file_line_and_column),
        FIXTURE_TEST(columns_are_right_all_along_a_long_line),
        FIXTURE_TEST(unicode_encodings_and_line_ends_read_alike),
        FIXTURE_TEST(a_shebang_line_is_left_empty),
        FIXTURE_TEST(windows_1252_gets_one_warning_at_its_first_byte),
        FIXTURE_TEST(what_is_not_text_is_refused_by_name),
        FIXTURE_TEST(unreadable_paths_say_why),
        FIXTURE_TEST(the_size_limit_is_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
