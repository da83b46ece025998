// The collector, against a plain model of the graph of objects; and its checks, against faults made on purpose.
#include "runtime_fixture.h"

#include "runtime/containers/list.h"
#include "runtime/context.h"
#include "runtime/system/sanitizer.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROOTS = 24, MOST_OBJECTS = 6000, LINKS = 3, MIB = 1 << 20 };

static QzHeap *this_heap(void) {
    return &qz_thread.run->heap;
}

// The model ---------------------------------------------------------------------------------------------------------

// An object holds its number in its first and last words, and its links spread between them. Number 0 is none.
typedef struct {
    uintptr_t *words;
    size_t count;
    bool is_scanned;
    uint32_t links[LINKS];
    uint64_t visit;
} Object;

// It lies in memory that the collector does not scan, but for `pointers`.
typedef struct {
    Object objects[MOST_OBJECTS];
    uint32_t roots[ROOTS], count;
    uintptr_t pointers[ROOTS];
    uint64_t visit;
} Model;

static uintptr_t *link_slot(const Object *object, size_t link) {
    return &object->words[1 + link * (object->count - 2) / LINKS];
}

// Anywhere inside it.
static uintptr_t pointer_to(const Model *model, uint32_t number) {
    const Object *object = &model->objects[number];
    return number ? (uintptr_t)object->words + random_below(object->count * sizeof(uintptr_t)) : 0;
}

static void set_root(Model *model, uint32_t root, uint32_t number) {
    model->roots[root] = number;
    model->pointers[root] = pointer_to(model, number);
}

// Of every size of cell, and some that take blocks or an area of their own.
static size_t random_word_count(void) {
    uint32_t kind = random_below(400);
    if (kind == 0) return 2 + LINKS + random_below(80000);
    return 2 + LINKS + random_below(kind < 10 ? 5000 : kind < 80 ? 500 : 12);
}

static uint32_t new_object(Model *model) {
    Object object = {.count = random_word_count(), .is_scanned = random_below(5) > 0};
    object.words = qz_allocate_items(object.count * sizeof(uintptr_t), object.is_scanned);
    for (size_t i = 0; object.is_scanned && i < object.count; i++)
        if (object.words[i]) fail_msg("a new object is not zeroed");
    object.words[0] = object.words[object.count - 1] = ++model->count;
    model->objects[model->count] = object;
    return model->count;
}

static uint32_t random_reachable(const Model *model) {
    uint32_t number = model->roots[random_below(ROOTS)];
    for (uint32_t steps = random_below(12); steps > 0; steps--) {
        uint32_t next = model->objects[number].links[random_below(LINKS)];
        if (next) number = next;
    }
    return number;
}

static void set_link(Model *model, uint32_t from, size_t link, uint32_t to) {
    Object *object = &model->objects[from];
    if (!from || !object->is_scanned) return;
    object->links[link] = to;
    *link_slot(object, link) = pointer_to(model, to);
    qz_remember(link_slot(object, link));
}

// Checks all that an object leads to, and gives its size.
static size_t check_from(Model *model, uint32_t number) {
    Object *object = &model->objects[number];
    if (!number || object->visit == model->visit) return 0;
    object->visit = model->visit;
    QzIndex index = qz_space_index(&this_heap()->space);
    const QzBlock *block = qz_index_find(&index, (uintptr_t)object->words);
    assert_non_null(block);
    assert_true(qz_block_holds_object(block, qz_block_cell_at(block, (uintptr_t)object->words)));
    assert_int_equal(object->words[0], number);
    assert_int_equal(object->words[object->count - 1], number);
    size_t size = block->cell_size;
    for (size_t link = 0; link < LINKS; link++) size += check_from(model, object->links[link]);
    return size;
}

static size_t check_model(Model *model) {
    model->visit++;
    size_t size = 0;
    for (size_t root = 0; root < ROOTS; root++) size += check_from(model, model->roots[root]);
    return size;
}

// Moving a link is what could hide an object from a collection in slices.
static void change_model(Model *model) {
    uint32_t choice = random_below(100);
    uint32_t holder = random_reachable(model);
    size_t link = random_below(LINKS);
    if (choice < 5) {
        set_root(model, random_below(ROOTS), new_object(model));
    } else if (choice < 55) {
        uint32_t added = new_object(model);
        set_link(model, added, link, model->objects[holder].links[link]);
        set_link(model, holder, link, added);
    } else if (choice < 65) {
        new_object(model);
    } else if (choice < 92) {
        uint32_t moved = model->objects[holder].links[link];
        set_link(model, random_reachable(model), random_below(LINKS), moved);
        set_link(model, holder, link, 0);
    } else if (choice < 94) {
        set_root(model, random_below(ROOTS), holder);
    } else {
        QzCollection kind = choice < 98 ? QZ_COLLECT_YOUNG : QZ_COLLECT_START;
        qz_heap_collect(this_heap(), random_below(40) ? kind : QZ_COLLECT_ALL, random_below(2000));
        check_model(model);
    }
}

static void build_model(void *data) {
    Model *model = data;
    while (model->count + 1 < MOST_OBJECTS) change_model(model);
}

static void collect_on_a_clean_stack(void *unused) {
    (void)unused;
    collect_all();
}

// A stale word there would keep some garbage alive.
__attribute__((noinline)) static void wipe_stack(void) {
    char below[64 << 10];
    explicit_bzero(below, sizeof below);
}

static void count_survivors(void *data) {
    assert_int_equal(this_heap()->old.bytes, check_model(data));
}

static void what_the_model_reaches_survives_and_nothing_else(void **state) {
    (void)state;
    for (int round = 0; round < 12; round++) {
        Model *model = calloc(1, sizeof *model);
        TestProgram program;
        test_program_open(&program, (QzSettings){0});
        assert_true(qz_run_add_roots(program.run, model->pointers, sizeof model->pointers));
        program.run->heap.is_stressed = round % 4 == 1;
        program.run->heap.most_work = round % 3 == 2 ? 1 : 0;
        assert_int_equal(qz_run_call(program.run, build_model, model), QZ_RETURNED);
        wipe_stack();
        assert_int_equal(qz_run_call(program.run, collect_on_a_clean_stack, NULL), QZ_RETURNED);
        assert_int_equal(qz_run_call(program.run, count_survivors, model), QZ_RETURNED);
        qz_run_free(program.run);
        free(model);
    }
}

// Large objects, and memory that goes back --------------------------------------------------------------------------

static void store_number(uintptr_t **items, size_t index) {
    uintptr_t *number = qz_allocate_bytes(sizeof *number);
    *number = index;
    items[index] = number;
    qz_remember((const void *)&items[index]);
}

RUNTIME_TEST(a_large_object_keeps_its_young_items_as_it_grows) {
    enum { STEP = 40000, STEPS = 12 };
    uintptr_t **items = NULL;
    for (size_t count = 0; count < (size_t)STEP * STEPS; count += STEP) {
        items = qz_reallocate((void *)items, count * sizeof *items, (count + STEP) * sizeof *items, true);
        assert_null(items[count + STEP - 1]);
        qz_heap_collect(this_heap(), count / STEP % 4 ? QZ_COLLECT_YOUNG : QZ_COLLECT_START, 1);
        for (size_t i = count; i < count + STEP; i++) store_number(items, i);
    }
    for (size_t i = 0; i < (size_t)STEP * STEPS; i++) assert_int_equal(*items[i], i);
}

static bool is_remembered(const void *address) {
    const QzState *state = qz_thread.run->state;
    return state->cards[(uintptr_t)address >> QZ_CARD_SHIFT & state->card_mask] == QZ_CARD_DIRTY;
}

// The first comparison cleans the cards. Of four items, the first two comparisons see them where they started.
static bool compare_moved_items(void *comparisons, const void *left, const void *right) {
    size_t earlier = (*(size_t *)comparisons)++;
    if (earlier == 0) collect_all();
    if (earlier == 0) assert_false(is_remembered(left));
    if (earlier >= 2) assert_true(is_remembered(left) && is_remembered(right));
    return **(uintptr_t *const *)left > **(uintptr_t *const *)right;
}

RUNTIME_TEST(a_sort_remembers_the_pointers_that_it_moves_between_comparisons) {
    enum { COUNT = 4 };
    const QzType type = {.kind = QZ_TYPE_LIST, .element = &int_list_type};
    QzList *list = qz_list_new(COUNT, &type);
    uintptr_t **items = (uintptr_t **)list->items;
    for (size_t i = 0; i < COUNT; i++) store_number(items, i);
    size_t comparisons = 0;
    qz_list_sort_by(list, &type, compare_moved_items, &comparisons);
    assert_true(comparisons > 2);
    for (size_t i = 0; i < COUNT; i++) assert_int_equal(*items[i], COUNT - 1 - i);
}

static void make_peak(void *data) {
    void **roots = data;
    for (size_t i = 0; i < 40 * MIB / 64; i++) {
        void **link = qz_allocate(i % 20000 ? 64 : MIB);
        *link = roots[0];
        roots[0] = (void *)link;
    }
}

static void make_garbage(void *unused) {
    (void)unused;
    for (size_t i = 0; i < 400 * MIB / 256; i++) qz_allocate_bytes(256);
}

static void memory_goes_back_after_a_peak_though_nothing_more_gets_old(void **state) {
    (void)state;
    TestProgram program;
    test_program_open(&program, (QzSettings){0});
    assert_int_equal(qz_run_call(program.run, make_peak, (void *)program.globals), QZ_RETURNED);
    assert_in_range(program.run->heap.space.mapped, 70 * MIB, 90 * MIB);
    program.globals[0] = NULL;
    wipe_stack();
    assert_int_equal(qz_run_call(program.run, make_garbage, NULL), QZ_RETURNED);
    assert_in_range(program.run->heap.space.mapped, 0, 8 * MIB);
    qz_run_free(program.run);
}

// The checks --------------------------------------------------------------------------------------------------------

static void forget_barrier(void *unused) {
    (void)unused;
    void *volatile *holder = qz_allocate(sizeof(void *));
    qz_heap_collect(this_heap(), QZ_COLLECT_YOUNG, 0);
    *holder = qz_allocate(sizeof(void *));
    qz_heap_collect(this_heap(), QZ_COLLECT_YOUNG, 0);
    *holder = NULL;
}

// Moves the end of an old chain to its start, which a collection in slices has passed.
static void hide_from_slices(void *data) {
    void **roots = data;
    for (int i = 0; i < 100; i++) {
        void **link = qz_allocate(2 * sizeof(void *));
        *link = roots[0];
        roots[0] = (void *)link;
    }
    collect_all();
    qz_heap_collect(this_heap(), QZ_COLLECT_START, 200);
    void **first = roots[0];
    void **link = first;
    for (int i = 0; i < 50; i++) link = *link;
    first[1] = *link;
    *link = NULL;
    wipe_stack();
    qz_heap_collect(this_heap(), QZ_COLLECT_YOUNG, MIB);
}

static void assert_aborts(void (*body)(void *data), const char *words) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        (void)signal(SIGABRT, SIG_DFL);
        TestProgram program;
        test_program_open(&program, (QzSettings){0});
        program.run->heap.is_stressed = true;
        qz_run_call(program.run, body, (void *)program.globals);
        _exit(0);
    }
    close(ends[1]);
    char said[256] = "";
    assert_true(read(ends[0], said, sizeof said - 1) > 0);
    close(ends[0]);
    int status = 0;
    waitpid(child, &status, 0);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    assert_non_null(strstr(said, words));
}

static void stress_mode_finds_a_missing_barrier(void **state) {
    (void)state;
    assert_aborts(forget_barrier, "no write barrier");
    assert_aborts(hide_from_slices, "about to be freed");
}

// The address goes where the collector does not look.
static void make_doomed(void *data) {
    qz_allocate_bytes(32);
    *(char **)data = memset(qz_allocate_bytes(32), 0, 32);
}

static void what_is_freed_is_spoilt(void **state) {
    (void)state;
    TestProgram program;
    test_program_open(&program, (QzSettings){0});
    program.run->heap.is_stressed = true;
    char **doomed = malloc(sizeof *doomed);
    qz_run_call(program.run, make_doomed, (void *)doomed);
    wipe_stack();
    qz_run_call(program.run, collect_on_a_clean_stack, NULL);
#ifdef QZ_ADDRESS_SANITIZER
    assert_true(__asan_address_is_poisoned(*doomed + 31));
#else
    assert_int_equal((unsigned char)(*doomed)[31], 0xdb);
#endif
    free((void *)doomed);
    qz_run_free(program.run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_the_model_reaches_survives_and_nothing_else),
        cmocka_unit_test(a_large_object_keeps_its_young_items_as_it_grows),
        cmocka_unit_test(a_sort_remembers_the_pointers_that_it_moves_between_comparisons),
        cmocka_unit_test(memory_goes_back_after_a_peak_though_nothing_more_gets_old),
        cmocka_unit_test(stress_mode_finds_a_missing_barrier),
        cmocka_unit_test(what_is_freed_is_spoilt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
