// Finds a value that a list of patterns misses, and the patterns that no value reaches.
//
// The patterns are the rows of a table. Its first column splits the values by their form, and each part is explored
// with the rows that can fit it (Maranget, "Warnings for pattern matching", 2007). That can take exponential time, so
// the work is counted, and given up past an allowance.
#include "front/quetzal/check/patterns/pattern.h"

#include <inttypes.h>
#include <stdlib.h>

// A search has an allowance for its size, and may borrow more. What a whole program may borrow is bounded too, since a
// short `match` in a generic is searched again for each instance.
enum { ALLOWANCE_PER_SHAPE = 64, MOST_BORROWED = 1 << 20, MOST_BORROWED_IN_ALL = 8 * MOST_BORROWED };

typedef struct Cell Cell;

struct Cell {
    const Shape *shape;
    const Cell *next;
};

typedef struct {
    const Cell *cells;
    uint32_t demands; // How many of them do not fit everything.
    Candidate *candidate;
} Row;

typedef VEC(Row) Rows;

// Missed values, one for each column, as patterns. Those past the end of the list are `_`.
typedef struct Example Example;

struct Example {
    const char *text;
    const Example *next;
};

static const Example any_values = {"_", &any_values};

typedef struct {
    Arena *arena;
    int64_t allowance;
} Search;

// Forms -------------------------------------------------------------------------------------------------------------

// 0 for a type with too many to list.
static uint32_t count_forms(const Type *type) {
    if (type->kind == TYPE_ENUM) return type->fields.count;
    if (type->kind == TYPE_TUPLE) return 1;
    return type == &type_bool || type->kind == TYPE_OPTIONAL ? 2 : 0;
}

static const Example *new_example(Search *s, const char *text, const Example *next) {
    return arena_copy(s->arena, &(Example){text, next}, sizeof(Example));
}

// Puts together as many of `parts` as a value of that form has.
static const Example *example_of(Search *s, const Type *type, int64_t form, const Example *parts) {
    Buffer text = {.arena = s->arena};
    uint32_t count = type->kind == TYPE_TUPLE ? type->fields.count : 0;
    if (type->kind == TYPE_OPTIONAL && form == FORM_SOME) return parts;
    if (type->kind == TYPE_OPTIONAL) buffer_add(&text, text_of("nil"));
    if (type == &type_bool) buffer_add(&text, text_of(form ? "true" : "false"));
    if (type == &type_int) buffer_format(&text, "%" PRId64, form);
    if (type->kind == TYPE_ENUM) {
        buffer_format(&text, ".%s", type->fields.items[form].name);
        count = type_variant(type, (uint32_t)form)->fields.count;
    }
    for (uint32_t i = 0; i < count; i++, parts = parts->next) buffer_format(&text, "%s%s", i ? ", " : "(", parts->text);
    if (count) buffer_add_byte(&text, ')');
    return new_example(s, text.size ? buffer_text(&text).bytes : "_", parts);
}

// Rows --------------------------------------------------------------------------------------------------------------

// The row with its first cell replaced by `count` parts.
static Row opened(Search *s, Row row, uint32_t count) {
    const Shape *first = row.cells->shape;
    row.cells = row.cells->next;
    row.demands -= first != NULL;
    s->allowance -= count + 1;
    for (uint32_t i = count; i-- > 0;) {
        Cell cell = {first ? first->items[i] : NULL, row.cells};
        row.cells = arena_copy(s->arena, &cell, sizeof cell);
        row.demands += cell.shape != NULL;
    }
    return row;
}

static int compare_rows(const void *one, const void *other) {
    const Row *a = one, *b = other;
    if (a->cells->shape->form != b->cells->shape->form) return a->cells->shape->form < b->cells->shape->form ? -1 : 1;
    return (a->candidate > b->candidate) - (a->candidate < b->candidate);
}

// The rows that a value of one form can fit, in their order: some that ask for it, and those that take anything.
static Rows merged(Search *s, const Row *asking, uint32_t asking_count, Rows open) {
    uint32_t part_count = asking_count ? asking->cells->shape->count : 0;
    Rows rows = {0};
    for (uint32_t a = 0, o = 0; (a < asking_count || o < open.count) && s->allowance >= 0;) {
        bool asker_is_next = o == open.count || (a < asking_count && asking[a].candidate < open.items[o].candidate);
        Row row = opened(s, asker_is_next ? asking[a++] : open.items[o++], part_count);
        VEC_PUSH(s->arena, &rows, row);
        if (!row.demands && !row.candidate->is_guarded) break; // Nothing gets past it.
    }
    return rows;
}

// The search --------------------------------------------------------------------------------------------------------

static const Example *explore(Search *s, Rows rows, bool seeks_miss);

// The first form from 0 on that no row asks for. They are sorted.
static int64_t first_unasked(Rows asking) {
    int64_t form = 0;
    VEC_EACH (i, asking) form += asking.items[i].cells->shape->form == form;
    return form;
}

// One of a size that no row asks for.
static const char *unasked_string(Search *s, Rows asking) {
    bool *is_asked = ARENA_ARRAY(s->arena, bool, asking.count + 1);
    VEC_EACH (i, asking) {
        size_t size = asking.items[i].cells->shape->string_size;
        if (size < asking.count) is_asked[size] = true;
    }
    Buffer text = {.arena = s->arena};
    buffer_add_byte(&text, '"');
    for (uint32_t size = 0; is_asked[size]; size++) buffer_add_byte(&text, 'a');
    buffer_add_byte(&text, '"');
    return buffer_text(&text).bytes;
}

static const char *unasked_value(Search *s, const Type *type, int64_t form, Rows asking) {
    if (type->kind == TYPE_OPTIONAL && form == FORM_SOME) return unasked_value(s, type->element, 0, (Rows){0});
    return type == &type_string ? unasked_string(s, asking) : example_of(s, type, form, &any_values)->text;
}

static const Example *split(Search *s, Rows rows, bool seeks_miss) {
    Rows asking = {0}, open = {0};
    VEC_EACH (i, rows) VEC_PUSH(s->arena, rows.items[i].cells->shape ? &asking : &open, rows.items[i]);
    if (asking.count) qsort(asking.items, asking.count, sizeof(Row), compare_rows);
    const Type *type = asking.count ? asking.items[0].cells->shape->type : &type_void;
    int64_t unasked = first_unasked(asking);

    // If some form is not asked for, whatever is missed with another is missed with that one too.
    const Example *missed = NULL;
    if (!count_forms(type) || unasked < count_forms(type)) {
        missed = explore(s, merged(s, NULL, 0, open), seeks_miss);
        if (missed) return new_example(s, unasked_value(s, type, unasked, asking), missed);
        seeks_miss = false;
    }
    for (uint32_t start = 0, end = 0; start < asking.count; start = end) {
        const Shape *shape = asking.items[start].cells->shape;
        while (end < asking.count && asking.items[end].cells->shape->form == shape->form) end++;
        missed = explore(s, merged(s, asking.items + start, end - start, open), seeks_miss);
        if (missed) return example_of(s, type, shape->form, missed);
    }
    return NULL;
}

// Marks the rows that are reached, and if it `seeks_miss`, stops at the first values that none fits.
static const Example *explore(Search *s, Rows rows, bool seeks_miss) {
    s->allowance -= rows.count + 1;
    if (s->allowance < 0) return NULL;
    for (; rows.count && !rows.items->demands; rows.items++, rows.count--) {
        rows.items->candidate->is_reached = true;
        if (!rows.items->candidate->is_guarded) return NULL;
    }
    if (!rows.count) return seeks_miss ? &any_values : NULL;
    if (!VEC_LAST(rows).demands && !VEC_LAST(rows).candidate->is_guarded) seeks_miss = false;
    while (!seeks_miss && rows.count && VEC_LAST(rows).candidate->is_reached) rows.count--;
    return rows.count ? split(s, rows, seeks_miss) : NULL;
}

static int64_t size_of(const Shape *shape) {
    int64_t size = 1;
    for (uint32_t i = 0; shape && i < shape->count; i++) size += size_of(shape->items[i]);
    return size;
}

static Coverage search(Checker *c, Candidate *candidates, uint32_t count, bool seeks_miss) {
    Arena scratch = {.on_exhaustion = c->arena->on_exhaustion};
    int64_t *borrowed = &c->coverage_work[seeks_miss];
    int64_t loan = *borrowed < MOST_BORROWED_IN_ALL ? MOST_BORROWED : 0;
    Search s = {&scratch, loan};
    Rows rows = {0};
    for (uint32_t i = 0; i < count; i++) {
        Candidate *candidate = &candidates[i];
        candidate->is_reached = seeks_miss; // So that no time goes into finding out.
        if (seeks_miss && candidate->is_guarded) continue;
        Cell cell = {candidate->shape, NULL};
        VEC_PUSH(&scratch, &rows, ((Row){arena_copy(&scratch, &cell, sizeof cell), cell.shape != NULL, candidate}));
        s.allowance += ALLOWANCE_PER_SHAPE * size_of(cell.shape);
    }
    const Example *missed = explore(&s, rows, seeks_miss);
    Coverage coverage = {missed ? text_to_string(c->arena, text_of(missed->text)) : NULL, !missed && s.allowance < 0};
    if (s.allowance < loan) *borrowed += loan - s.allowance;
    arena_free(&scratch);
    return coverage;
}

Coverage quetzal_cover(Checker *c, Candidate *candidates, uint32_t count) {
    Coverage coverage = search(c, candidates, count, true);
    if (search(c, candidates, count, false).is_too_hard)
        for (uint32_t i = 0; i < count; i++) candidates[i].is_reached = true;
    return coverage;
}
