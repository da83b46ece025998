#include "runtime_fixture.h"

#include "runtime/dynamic/dynamic.h"
#include "runtime/heap/heap.h"
#include "runtime/text/format.h"
#include "runtime/text/text.h"

#include <math.h>

static QzValue array_of(const QzValue *items, uint32_t count) {
    return qz_value_from_view(qz_array_append(qz_array_empty(), items, count), QZ_TAG_ARRAY);
}

static QzValue string_value(const char *text) {
    return qz_value_from_view(string_of(text), QZ_TAG_STRING);
}

enum { LONGEST = 300, POOL = 10 };

// An array and the numbers that it must hold. Those below zero are there as strings, which only the array keeps alive.
typedef struct {
    QzView view;
    int32_t numbers[LONGEST];
    uint32_t count;
} Model;

static QzValue value_for(int32_t number) {
    return number < 0 ? qz_value_from_view(qz_str_int(number), QZ_TAG_STRING) : qz_value_from_int(number);
}

static void check_against_model(const Model *model) {
    assert_int_equal(model->view.count, model->count);
    for (uint32_t i = 0; i < model->count; i++) {
        QzValue item = qz_array_items(model->view)[i];
        assert_true(qz_value_equal(item, value_for(model->numbers[i])));
        assert_false(qz_value_is_pointer(item) && qz_buffer_is_special(model->view.buffer));
    }
}

static void append_to_model(Model *model, int32_t number) {
    if (model->count == LONGEST) return;
    QzValue arguments[] = {qz_value_from_view(model->view, QZ_TAG_ARRAY), value_for(number)};
    model->view = qz_value_to_view(qz_builtin_append(NULL, arguments, 2, NULL));
    model->numbers[model->count++] = number;
}

static void extend_model(Model *model, const Model *other) {
    if (model->count + other->count > LONGEST) return;
    model->view = qz_array_extend(model->view, other->view);
    memcpy(model->numbers + model->count, other->numbers, other->count * sizeof(int32_t));
    model->count += other->count;
}

static void shorten_model(Model *model) {
    if (model->count == 0) return;
    QzValue array = qz_value_from_view(model->view, QZ_TAG_ARRAY);
    model->view = qz_value_to_view(qz_builtin_rest(NULL, &array, 1, NULL));
    memmove(model->numbers, model->numbers + 1, --model->count * sizeof(int32_t));
}

RUNTIME_TEST(arrays_that_share_buffers_behave_as_copies_would) {
    Model pool[POOL] = {0};
    for (int i = 0; i < POOL; i++) pool[i].view = qz_array_empty();
    for (int round = 0; round < 30000; round++) {
        Model *model = &pool[random_below(POOL)];
        uint32_t choice = random_below(60);
        if (choice == 0)
            *model = (Model){.view = qz_array_empty()};
        else if (choice < 4)
            *model = pool[random_below(POOL)];
        else if (choice < 6)
            extend_model(model, &pool[random_below(POOL)]);
        else if (choice < 20)
            shorten_model(model);
        else
            append_to_model(model, (int32_t)random_below(1000) - 30);
        if (round % 200 == 0) collect_all();
        check_against_model(&pool[random_below(POOL)]);
    }
}

RUNTIME_TEST(a_queue_copies_each_item_a_few_times_in_all) {
    QzView queue = qz_array_empty();
    size_t copied = 0;
    for (int32_t i = 0; i < 200000; i++) {
        QzView longer = qz_array_append(queue, &(QzValue){value_for(i % 1000 - 1)}, 1);
        if (longer.buffer != queue.buffer) copied += queue.count;
        queue = i % 2 ? (QzView){longer.buffer, longer.start + 1, longer.count - 1} : longer;
    }
    assert_in_range(copied, 1, 2 * 200000);
}

RUNTIME_TEST(equality_goes_by_kind_and_content) {
    QzValue not_a_number = array_of(&(QzValue){qz_value_from_float(NAN)}, 1);
    assert_false(qz_value_equal(not_a_number, not_a_number));
    assert_true(qz_value_equal(qz_value_from_float(0.0), qz_value_from_float(-0.0)));
    assert_false(qz_value_equal(string_value(""), qz_value_from_view(qz_array_empty(), QZ_TAG_ARRAY)));
    assert_false(qz_value_equal(array_of(&(QzValue){QZ_TRUE}, 1), array_of((QzValue[]){QZ_TRUE, QZ_TRUE}, 2)));
}

static QzValue nest(QzValue value, int depth) {
    for (int i = 0; i < depth; i++) value = array_of((QzValue[]){value, QZ_UNIT}, 2);
    return value;
}

RUNTIME_TEST(compares_and_prints_a_million_deep) {
    QzValue deep = nest(QZ_TRUE, 1000000);
    assert_true(qz_value_equal(deep, deep));
    assert_false(qz_value_equal(deep, nest(QZ_FALSE, 1000000)));
    assert_int_equal(qz_str(&deep, &qz_any_type).count, 1000000 * strlen("[, ()]") + strlen("true"));
}

RUNTIME_TEST(records_find_their_keys_and_print_in_order) {
    QzView keys[] = {string_of("bb"), string_of("z"), string_of("ab")};
    uint32_t slots[4] = {0};
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t slot = qz_key_hash(qz_string_bytes(keys[i]), keys[i].count);
        while (slots[slot % 4]) slot++;
        slots[slot % 4] = i + 1;
    }
    QzShape shape = {.keys = keys, .slots = slots, .count = 3, .slot_mask = 3};
    QzRecord *record = qz_allocate(sizeof *record + 3 * sizeof(QzValue));
    record->shape = &shape;
    memcpy(record->values, (QzValue[]){qz_value_from_int(-1), string_value("s"), qz_value_from_float(0.5)},
           3 * sizeof(QzValue));
    for (int i = 0; i < 3; i++) assert_int_equal(qz_record_find(record, keys[i]), record->values[i]);
    assert_int_equal(qz_record_find(record, string_of("b")), QZ_NOTHING);
    assert_prints_as(&(QzValue){(uintptr_t)record | QZ_TAG_RECORD}, &qz_any_type,
                     "{\"bb\": -1, \"z\": \"s\", \"ab\": 0.5}");
}

static void length_of_a_bool(void *unused) {
    qz_builtin_length(unused, &(QzValue){QZ_TRUE}, 1, NULL);
}

RUNTIME_TEST(a_built_in_fails_or_gives_nothing_as_its_site_says) {
    assert_run_fails(length_of_a_bool, NULL, "`len` cannot take a bool");
    QzSite site = {.recoverable = true};
    QzValue success[] = {array_of((QzValue[]){QZ_TRUE, QZ_FALSE}, 2), QZ_UNIT};
    QzValue failure[] = {array_of(&(QzValue){QZ_FALSE}, 1), QZ_UNIT};
    QzValue neither[] = {array_of((QzValue[]){QZ_FALSE, QZ_TRUE}, 2), QZ_UNIT};
    assert_int_equal(qz_builtin_outcome_or(NULL, success, 2, &site), QZ_FALSE);
    assert_int_equal(qz_builtin_outcome_or(NULL, failure, 2, &site), QZ_UNIT);
    assert_int_equal(qz_builtin_outcome_or(NULL, neither, 2, &site), QZ_NOTHING);
    assert_int_equal(qz_builtin_outcome_or(NULL, success, 1, &site), QZ_NOTHING);
    assert_int_equal(qz_builtin_append(NULL, success, 1, &site), QZ_NOTHING);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_that_share_buffers_behave_as_copies_would),
        cmocka_unit_test(a_queue_copies_each_item_a_few_times_in_all),
        cmocka_unit_test(equality_goes_by_kind_and_content),
        cmocka_unit_test(compares_and_prints_a_million_deep),
        cmocka_unit_test(records_find_their_keys_and_print_in_order),
        cmocka_unit_test(a_built_in_fails_or_gives_nothing_as_its_site_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
