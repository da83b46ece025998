#include "runtime_fixture.h"

#include "runtime/containers/list.h"
#include "runtime/containers/map.h"
#include "runtime/text/text.h"

// Maps --------------------------------------------------------------------------------------------------------------

enum { KEYS = 600 };

// A map from the numbers below KEYS, or from their digits, beside a plain record of what it must hold.
typedef struct {
    QzMapHeader *map;
    bool strings;
    int64_t values[KEYS];
    int64_t arrivals[KEYS]; // 0 for a key that is absent.
    int64_t clock, count;
} MapModel;

static int64_t *find(const MapModel *model, int64_t key) {
    return model->strings ? qz_map_find_string(model->map, qz_str_int(key)) : qz_map_find_int(model->map, key);
}

static void put(MapModel *model, int64_t key) {
    int64_t *slot = model->strings ? qz_map_put_string(model->map, qz_str_int(key)) : qz_map_put_int(model->map, key);
    *slot = model->values[key] = ++model->clock;
    if (model->arrivals[key]) return;
    model->arrivals[key] = model->clock;
    model->count++;
}

static void drop(MapModel *model, int64_t key) {
    if (model->strings)
        qz_map_remove_string(model->map, qz_str_int(key));
    else
        qz_map_remove_int(model->map, key);
    model->count -= model->arrivals[key] != 0;
    model->arrivals[key] = 0;
}

static void check_order(const MapModel *model) {
    int64_t last = 0;
    int64_t count = 0;
    for (int64_t cursor = qz_map_next(model->map, 0); cursor >= 0;
         cursor = qz_map_next(model->map, cursor + 1), count++) {
        const void *stored = qz_map_key_at(model->map, cursor);
        int64_t key = *(const int64_t *)stored;
        if (model->strings) assert_true(qz_parse_int(*(const QzView *)stored, &key));
        assert_true(model->arrivals[key] > last);
        last = model->arrivals[key];
        assert_int_equal(*(const int64_t *)qz_map_value_at(model->map, cursor), model->values[key]);
    }
    assert_int_equal(count, model->count);
    assert_int_equal(qz_map_keys(model->map)->count, count);
}

static void exercise_map(const QzType *key_type) {
    QzType type = {.kind = QZ_TYPE_MAP, .key = key_type, .element = &int_type};
    MapModel model = {.map = qz_map_new(&type), .strings = key_type == &string_type};
    int64_t key = 0;
    for (int round = 0; round < 100000; round++) {
        if (random_below(3)) key = random_below(KEYS);
        const int64_t *found = find(&model, key);
        assert_int_equal(found ? *found : 0, model.arrivals[key] ? model.values[key] : 0);

        QzMapHeader before = *model.map;
        bool filling = round / 5000 % 2 == 0;
        if (random_below(100) < (filling ? 80U : 2U))
            put(&model, key);
        else
            drop(&model, key);
        assert_int_equal(model.map->count, model.count);
        assert_int_equal(model.map->version != before.version, model.count != before.count);
        if (round % 97 == 0) check_order(&model);
    }
}

RUNTIME_TEST(maps_hold_what_was_put_in_the_order_it_came) {
    exercise_map(&int_type);
    exercise_map(&string_type);
}

RUNTIME_TEST(keys_differ_by_any_one_byte_or_by_size) {
    QzType type = {.kind = QZ_TYPE_MAP, .key = &string_type, .element = &int_type};
    QzMapHeader *map = qz_map_new(&type);
    for (int pass = 0; pass < 2; pass++) {
        int64_t number = 0;
        for (size_t size = 0; size < 40; size++) {
            for (size_t odd = 0; odd <= size; odd++, number++) {
                char bytes[40] = {0};
                bytes[odd] = '\xff';
                if (pass == 0)
                    *(int64_t *)qz_map_put_string(map, qz_string_new(bytes, size)) = number;
                else
                    assert_int_equal(*(int64_t *)qz_map_find_string(map, qz_string_new(bytes, size)), number);
            }
        }
        assert_int_equal(map->count, number);
    }
}

RUNTIME_TEST(a_key_does_not_keep_its_line_alive) {
    QzType type = {.kind = QZ_TYPE_MAP, .key = &string_type, .element = &int_type};
    QzMapHeader *map = qz_map_new(&type);
    QzView line = string_of("a word out of a line that is a good deal longer");
    *(int64_t *)qz_map_put_string(map, qz_string_part(line, 2, 6)) = 7;
    assert_ptr_not_equal(((const QzView *)qz_map_key_at(map, 0))->buffer, line.buffer);
    assert_prints_as(&map, &type, "[\"word\": 7]");
}

RUNTIME_TEST(entries_with_one_hash_are_kept_apart) {
    enum { COUNT = 50, HASH = 7 };
    QzField field = {.type = &int_type};
    QzType key = {.kind = QZ_TYPE_TUPLE, .size = sizeof(int64_t), .fields = &field, .field_count = 1};
    QzType type = {.kind = QZ_TYPE_MAP, .key = &key, .element = &int_type};
    QzMapHeader *map = qz_map_new(&type);
    for (int64_t i = 0; i < COUNT; i++) {
        assert_int_equal(qz_map_add_hash(map, HASH), i);
        *(int64_t *)qz_map_key_at(map, i) = i;
        *(int64_t *)qz_map_value_at(map, i) = -i;
    }
    for (int64_t i = 0; i < COUNT - 1; i++) qz_map_remove_at(map, i);
    assert_int_equal(qz_map_find_hash(map, HASH), COUNT - 1);
    assert_int_equal(qz_map_find_hash(map, HASH + 1), -1);
    assert_prints_as(&map, &type, "[(49): -49]");
}

RUNTIME_TEST(a_constant_is_copied_all_the_way_down) {
    int64_t numbers[] = {1, 2};
    QzList inner = {numbers, 2, 0};
    bool keys[] = {true, false};
    const QzList *values[] = {&inner, &inner};
    QzMapTemplate constant = {&(QzList){keys, 2, 0}, &(QzList){(void *)values, 2, 0}};
    QzType type = {.kind = QZ_TYPE_MAP, .key = &bool_type, .element = &int_list_type};
    QzMapHeader *map = qz_instantiate(&constant, &type);
    *(int64_t *)qz_list_insert(*(QzList **)qz_map_find_int(map, true), 1, &int_list_type, NULL) = 9;
    qz_list_remove(*(QzList **)qz_map_find_int(map, false), 0, &int_list_type, NULL);
    assert_prints_as(&map, &type, "[true: [1, 9, 2], false: [2]]");
    map = qz_instantiate(&constant, &type);
    assert_prints_as(&map, &type, "[true: [1, 2], false: [1, 2]]");
}

// Lists -------------------------------------------------------------------------------------------------------------

static QzList *random_ints(size_t count, size_t bound) {
    QzList *list = qz_list_new(count, &int_list_type);
    for (size_t i = 0; i < count; i++) ((int64_t *)list->items)[i] = (int64_t)random_below(bound) - 9;
    return list;
}

static int compare_ints(const void *left, const void *right) {
    return (*(const int64_t *)left > *(const int64_t *)right) - (*(const int64_t *)left < *(const int64_t *)right);
}

static QzList *sorted_by_libc(const QzList *list) {
    QzList *copy = qz_list_slice(list, 0, list->count, &int_list_type, NULL);
    qsort(copy->items, copy->count, sizeof(int64_t), compare_ints);
    return copy;
}

static void assert_same_ints(const QzList *list, const QzList *expected) {
    assert_int_equal(list->count, expected->count);
    assert_memory_equal(list->items, expected->items, list->count * sizeof(int64_t));
}

RUNTIME_TEST(sorts_as_libc_does) {
    for (size_t count = 1; count < 20000; count += 1 + count / 8) {
        QzList *list = random_ints(count, (size_t)1 << random_below(33));
        if (count % 5 == 0) ((int64_t *)list->items)[0] = INT64_MAX, ((int64_t *)list->items)[1] = INT64_MIN;
        const QzList *expected = sorted_by_libc(list);
        for (int again = 0; again < 2; again++) {
            qz_list_sort(list, &int_list_type);
            assert_same_ints(list, expected);
        }
    }
}

RUNTIME_TEST(sorts_floats_and_strings) {
    double reals[] = {2.5, 0.0, -1, -0.0, -7.25};
    qz_list_sort(&(QzList){reals, 5, 5}, &(QzType){.element = &float_type});
    assert_memory_equal(reals, ((double[]){-7.25, -1, 0.0, -0.0, 2.5}), sizeof reals);
    QzList *words = qz_string_fields(string_of("é ab Z abcdefghz a abcdefgh abcdefghi"));
    qz_list_sort(words, &qz_string_list_type);
    assert_view_equal(qz_string_join(words, string_of(" ")), "Z a ab abcdefgh abcdefghi abcdefghz é");
}

static bool high_half_less(void *calls, const void *left, const void *right) {
    ++*(size_t *)calls;
    return *(const int64_t *)left >> 32 < *(const int64_t *)right >> 32;
}

RUNTIME_TEST(sorting_is_stable_and_takes_n_log_n_comparisons) {
    enum { LOG = 13, COUNT = 7001 };
    QzList *list = random_ints(COUNT, 50);
    for (int64_t i = 0; i < COUNT; i++) ((int64_t *)list->items)[i] = ((int64_t *)list->items)[i] * (1LL << 32) + i;
    const QzList *expected = sorted_by_libc(list);
    size_t calls = 0;
    qz_list_sort_by(list, &int_list_type, high_half_less, &calls);
    assert_same_ints(list, expected);
    assert_in_range(calls, COUNT, COUNT * LOG);
}

static bool lie(void *list, const void *left, const void *right) {
    (void)left, (void)right;
    if (list && ((QzList *)list)->count > 10) qz_list_remove(list, 0, &int_list_type, NULL);
    return random_below(2);
}

RUNTIME_TEST(a_comparison_that_lies_or_meddles_spoils_only_the_order) {
    QzList *list = random_ints(1000, 1000000);
    const QzList *expected = sorted_by_libc(list);
    qz_list_sort_by(list, &int_list_type, lie, NULL);
    assert_same_ints(sorted_by_libc(list), expected);
    qz_list_sort_by(list, &int_list_type, lie, list);
    assert_int_equal(list->count, 10);
    for (int i = 0; i < 10; i++)
        assert_non_null(bsearch((int64_t *)list->items + i, expected->items, 1000, sizeof(int64_t), compare_ints));
}

static void repeat_seven(void *count) {
    const int64_t *items = qz_repeat_item(&(int64_t){7}, *(int64_t *)count, &int_list_type, NULL);
    for (int64_t i = 0; i < *(int64_t *)count; i++) assert_int_equal(items[i], 7);
}

RUNTIME_TEST(repeats) {
    for (int64_t count = 0; count < 10000; count += 1 + count / 2) repeat_seven(&count);
    assert_run_fails(repeat_seven, &(int64_t){-1}, "`repeat` needs a count of 0 or more, not -1");
    assert_run_fails(repeat_seven, &(int64_t){INT64_MAX},
                     "out of memory: a string, list or map holds at most 2147483392 items");
}

// Printing ----------------------------------------------------------------------------------------------------------

typedef struct Node Node;
struct Node {
    Node *left, *right;
};

static const QzType node_type;
static const QzType maybe_node_type = {
    .kind = QZ_TYPE_OPTIONAL, .has_pointers = true, .size = sizeof(Node *), .element = &node_type};
static const QzField node_fields[] = {{"l", &maybe_node_type, offsetof(Node, left)},
                                      {"r", &maybe_node_type, offsetof(Node, right)}};
static const QzType node_type = {.kind = QZ_TYPE_STRUCT,
                                 .has_pointers = true,
                                 .size = sizeof(Node *),
                                 .name = "N",
                                 .fields = node_fields,
                                 .field_count = 2};

RUNTIME_TEST(a_shared_value_prints_in_full_and_one_inside_itself_does_not) {
    Node root;
    Node shared = {&root, NULL};
    root = (Node){&shared, &shared};
    assert_prints_as(&shared.left, &node_type, "N(l: N(l: ..., r: nil), r: N(l: ..., r: nil))");
}

RUNTIME_TEST(prints_a_ring_a_million_deep) {
    Node *last = qz_allocate(sizeof(Node));
    Node *first = last;
    for (int i = 1; i < 1000000; i++) {
        Node *node = qz_allocate(sizeof(Node));
        node->right = first;
        first = node;
    }
    last->right = first;
    assert_int_equal(qz_str(&first, &node_type).count, 1000000 * strlen("N(l: nil, r: )") + strlen("..."));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(maps_hold_what_was_put_in_the_order_it_came),
        cmocka_unit_test(keys_differ_by_any_one_byte_or_by_size),
        cmocka_unit_test(a_key_does_not_keep_its_line_alive),
        cmocka_unit_test(entries_with_one_hash_are_kept_apart),
        cmocka_unit_test(a_constant_is_copied_all_the_way_down),
        cmocka_unit_test(sorts_as_libc_does),
        cmocka_unit_test(sorts_floats_and_strings),
        cmocka_unit_test(sorting_is_stable_and_takes_n_log_n_comparisons),
        cmocka_unit_test(a_comparison_that_lies_or_meddles_spoils_only_the_order),
        cmocka_unit_test(repeats),
        cmocka_unit_test(a_shared_value_prints_in_full_and_one_inside_itself_does_not),
        cmocka_unit_test(prints_a_ring_a_million_deep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
