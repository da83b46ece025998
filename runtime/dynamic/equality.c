// Whether two dynamic values are equal.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/dynamic/value.h"
#include "runtime/host.h"

// What is left to compare of two arrays of one length.
typedef struct {
    QzView left, right;
} Pair;

// Arrays may nest deeper than a stack allows. They never contain themselves, since they never change.
typedef struct {
    Pair *pairs;
    size_t count, room;
} Agenda;

static void postpone(Agenda *agenda, Pair pair) {
    qz_run_heed_interrupt();
    if (agenda->count == agenda->room) {
        agenda->room *= 2;
        agenda->pairs = memcpy(qz_allocate(agenda->room * sizeof pair), agenda->pairs, agenda->count * sizeof pair);
    }
    agenda->pairs[agenda->count++] = pair;
}

// Each module has its own copy of a built-in, and at the prompt they meet.
static bool same_builtin(QzValue left, QzValue right) {
    const QzFunctionInfo *one = ((const QzClosure *)qz_value_pointer(left))->info;
    const QzFunctionInfo *other = ((const QzClosure *)qz_value_pointer(right))->info;
    return one->arity == QZ_ARITY_BUILTIN && one->code == other->code && one->host_index == other->host_index &&
           one->code != (void (*)(void))qz_builtin_object;
}

// Leaves the items of arrays for later.
static bool equal_so_far(Agenda *agenda, QzValue left, QzValue right) {
    QzKind kind = qz_value_kind(left);
    if (kind != qz_value_kind(right)) return false;
    if (kind == QZ_KIND_FLOAT) return qz_value_to_float(left) == qz_value_to_float(right);
    if (kind == QZ_KIND_CLOSURE) return left == right || same_builtin(left, right);
    if (kind != QZ_KIND_STRING && kind != QZ_KIND_ARRAY) return left == right;
    Pair pair = {qz_value_to_view(left), qz_value_to_view(right)};
    if (kind == QZ_KIND_STRING) return qz_string_equal(pair.left, pair.right);
    if (pair.left.count != pair.right.count) return false;
    if (pair.left.count) postpone(agenda, pair);
    return true;
}

static QzValue take_first(QzView *array) {
    QzValue first = qz_array_items(*array)[0];
    array->start++;
    array->count--;
    return first;
}

bool qz_value_equal(QzValue left, QzValue right) {
    Pair first[16];
    Agenda agenda = {first, 0, sizeof first / sizeof *first};
    while (equal_so_far(&agenda, left, right)) {
        if (agenda.count == 0) return true;
        Pair *pair = &agenda.pairs[agenda.count - 1];
        left = take_first(&pair->left);
        right = take_first(&pair->right);
        if (pair->left.count == 0) agenda.count--;
    }
    return false;
}
