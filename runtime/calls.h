// Everything that generated code calls. calls.def says what each function may do, and src/core/op.def which operation
// it serves.
//
// A function that takes a site may fail there. A value of any static type goes by address, with its type. An optional
// int or float comes back through a pointer, with a bool that says whether it is there. No call splits a QzView between
// registers and the stack, so generated code may pass one as two words.
#pragma once

#include "runtime/layout.h"
#include "runtime/system/stack.h"

// Failing -----------------------------------------------------------------------------------------------------------

// What generated code finds wrong by itself, and what `first`, `second` and `text` then are. A "sample" is a QzValue
// of the offending kind: only its tag means anything.
typedef enum {
    QZ_FAULT_DIVISION_BY_ZERO,
    QZ_FAULT_INDEX,           // The index, and the length.
    QZ_FAULT_FLOAT_INDEX,     // The bits of an index that is out of range or not whole, and the length.
    QZ_FAULT_REST_OF_EMPTY,   //
    QZ_FAULT_MISSING_FIELD,   // The key, as a QzValue.
    QZ_FAULT_OPERAND,         // A sample; `text` is the operator or built-in.
    QZ_FAULT_OPERANDS,        // Two samples; `text` is the operator.
    QZ_FAULT_NOT_INDEXABLE,   // Samples of what was indexed, and of the index.
    QZ_FAULT_CONDITION,       // A sample.
    QZ_FAULT_NOT_CALLABLE,    // A sample.
    QZ_FAULT_ARGUMENT_COUNT,  // The number expected, and the number given.
    QZ_FAULT_NOT_AN_OUTCOME,  // The QzValue that is neither `(true, v)` nor `(false,)`.
    QZ_FAULT_UNSET_VARIABLE,  // `text` is its name.
    QZ_FAULT_GLOBAL_TOO_SOON, // `text` is its name.
    QZ_FAULT_MAP_CHANGED,
    QZ_FAULT_FLOAT_TO_INT,  // The bits of the float.
    QZ_FAULT_NULL_FROM_C,   // `text` is the C function's name.
    QZ_FAULT_NULL_ARGUMENT, // `text` is the name of an exported procedure's parameter.
    QZ_FAULT_ASSERTION,
    QZ_FAULT_ZERO_STEP,
    QZ_FAULT_STACK_EXHAUSTED,
    QZ_FAULT_INTERRUPTED,
    QZ_FAULT_NO_VALUE, // Only at a recoverable site, and no error: a function has ended with nothing to give.
} QzFault;

// Ends the program, whatever the site says.
_Noreturn void qz_fail(const QzSite *site, QzFault fault, uint64_t first, uint64_t second, const char *text);

// For a recoverable site: shows the error if the user asked to see such errors, and returns.
void qz_report(const QzSite *site, QzFault fault, uint64_t first, uint64_t second, const char *text);

// For an assertion.
_Noreturn void qz_fail_comparison(const void *left, const void *right, const QzType *type, const QzSite *site);

// Memory ------------------------------------------------------------------------------------------------------------

// Moves a cursor that is at its end to the next run of free cells, and gives the first of them.
void *qz_refill(uint32_t size_class, bool is_scanned);

// Zeroed memory that the collector scans.
void *qz_allocate(uint64_t size);

// That, or memory that is neither zeroed nor scanned, with the place to name if there is none left.
void *qz_allocate_at(uint64_t size, const QzSite *site);
void *qz_allocate_bytes_at(uint64_t size, const QzSite *site);

// The write barrier, for pointers that have been stored anywhere in a range.
void qz_remember_range(const void *start, uint64_t size);

// Makes a fresh, changeable copy of a constant list, map or struct, and of all that is in it.
void *qz_instantiate(const void *constant, const QzType *type);

// Strings -----------------------------------------------------------------------------------------------------------

QzView qz_string_concat(QzView left, QzView right);
QzView qz_string_build(const QzPiece *pieces, uint32_t count);
int64_t qz_string_length(QzView string);
QzView qz_string_at(QzView string, int64_t index, const QzSite *site);
QzView qz_string_character_from(QzView string, int64_t byte_offset);
bool qz_string_equal(QzView left, QzView right);
int64_t qz_string_compare(QzView left, QzView right); // Negative, zero or positive.
bool qz_string_find(QzView string, QzView part, int64_t *index);
QzView qz_string_replace_at(QzView string, int64_t index, QzView replacement, const QzSite *site);
QzView qz_string_slice(QzView string, int64_t from, int64_t to, const QzSite *site);
QzView qz_string_append(QzView left, QzView right);   // Concatenates, for a result that is held in one place only.
QzView qz_string_share(QzView string);                // Gives the string, which may be held anywhere from then on.
QzView qz_string_retract(QzView old, QzView shorter); // Gives `shorter`, which takes the place of `old`.
bool qz_string_starts_with(QzView string, QzView part);
bool qz_string_ends_with(QzView string, QzView part);
QzList *qz_string_split(QzView string, QzView separator, const QzSite *site);
QzList *qz_string_fields(QzView string);
QzView qz_string_join(const QzList *parts, QzView separator);
QzView qz_string_trim(QzView string);
QzView qz_string_replace(QzView string, QzView old, QzView replacement, const QzSite *site);
QzView qz_string_upper(QzView string);
QzView qz_string_lower(QzView string);
int64_t qz_string_ord(QzView string, const QzSite *site);
QzView qz_string_chr(int64_t code_point, const QzSite *site);

// Text from values, and back ----------------------------------------------------------------------------------------

QzView qz_str(const void *value, const QzType *type); // A string at the top level is not put in quotes.
QzView qz_str_int(int64_t value);
QzView qz_fixed(double value, int64_t digits, const QzSite *site);
bool qz_parse_int(QzView string, int64_t *value);
bool qz_parse_float(QzView string, double *value);

// Lists. `type` is that of the list itself. -------------------------------------------------------------------------

typedef struct {
    void *items;
    uint32_t room;
} QzRoom;

// Moves the items of a full list to where one more fits, and perhaps as many as are expected.
QzRoom qz_list_grow(void *items, uint32_t count, int64_t expected, const QzType *type);

void *qz_list_insert(QzList *list, int64_t index, const QzType *type, const QzSite *site); // Gives the new slot.
void qz_list_remove(QzList *list, int64_t index, const QzType *type, const QzSite *site);
QzList *qz_list_slice(const QzList *list, int64_t from, int64_t to, const QzType *type, const QzSite *site);
void *qz_repeat_item(const void *item, int64_t count, const QzType *type, const QzSite *site); // Gives only the items.
void qz_list_make_room(QzList *list, int64_t count, const QzType *type, const QzSite *site);
void qz_list_sort(QzList *list, const QzType *type);

typedef bool QzLess(void *closure, const void *left, const void *right);
void qz_list_sort_by(QzList *list, const QzType *type, QzLess *less, void *closure);

QzList *qz_bytes_new(int64_t count, const QzSite *site);
QzList *qz_bytes_of_string(QzView string);
QzView qz_bytes_decode(const QzList *bytes);
bool qz_bytes_same_items(const QzList *left, const QzList *right);

// Maps. A bool or a tag goes as an int. A pointer to a value holds until the next key is added or removed. ----------

QzMapHeader *qz_map_new(const QzType *type);
void *qz_map_find_int(QzMapHeader *map, int64_t key); // The value, or NULL.
void *qz_map_find_string(QzMapHeader *map, QzView key);
void *qz_map_put_int(QzMapHeader *map, int64_t key); // Where the value goes; adds the key if it is new.
void *qz_map_put_string(QzMapHeader *map, QzView key);
void qz_map_remove_int(QzMapHeader *map, int64_t key);
void qz_map_remove_string(QzMapHeader *map, QzView key);
_Noreturn void qz_map_missing(const void *key, const QzType *key_type, const QzSite *site);
QzList *qz_map_keys(const QzMapHeader *map);
int64_t qz_map_next(const QzMapHeader *map, int64_t cursor); // The first entry at or after `cursor`, or -1.

// Any other key goes by its hash, and the caller compares it and stores it. These take and give cursors.
int64_t qz_map_hash_string(QzView string, int64_t seed);
int64_t qz_map_find_hash(QzMapHeader *map, int64_t hash); // Some entry with that hash, or -1.
int64_t qz_map_add_hash(QzMapHeader *map, int64_t hash);
void qz_map_remove_at(QzMapHeader *map, int64_t cursor);

// Dynamic values ----------------------------------------------------------------------------------------------------

// Copies an array to a buffer with room to spare, and gives the same items there. The buffer is scanned if the old one
// may hold pointers or `for_pointers` is set.
QzView qz_array_grow(QzView array, bool for_pointers, QzArrayHint *hint);
QzView qz_array_append(QzView array, const QzValue *items, uint32_t count); // They may lie in its own buffer.
QzView qz_array_extend(QzView left, QzView right);
QzValue qz_record_find(const QzRecord *record, QzView key); // QZ_NOTHING if the key is missing.
QzRecord *qz_record_like(const QzRecord *model, QzView values);
bool qz_value_equal(QzValue left, QzValue right);

QzBuiltin qz_builtin_length;       // Of one string or array, as an int.
QzBuiltin qz_builtin_append;       // An array, and one or more items.
QzBuiltin qz_builtin_rest;         // One array.
QzBuiltin qz_builtin_print;        // Nothing between or after the values. Gives the unit, as do the next two.
QzBuiltin qz_builtin_print_lines;  // A line end after each value.
QzBuiltin qz_builtin_put_joined;   // Nothing between, top-level strings bare, then a line end.
QzBuiltin qz_builtin_print_spaced; // Spaces between, then a line end if there are values. Gives the empty array.
QzBuiltin qz_builtin_put_spaced;   // Spaces between, top-level strings bare, then a line end. Gives the empty array.
QzBuiltin qz_builtin_count;        // The number of its arguments, as a float.
QzBuiltin qz_builtin_outcome_or;   // The `v` of `(true, v)`, or the second argument for `(false,)`.
QzBuiltin qz_builtin_host;         // The host's function `self->host_index`.

// The world outside -------------------------------------------------------------------------------------------------

void qz_print(const void *value, const QzType *type); // Prints what qz_str gives.
void qz_print_int(int64_t value);
void qz_print_string(QzView string);
void qz_eprintln(const void *value, const QzType *type);
void qz_printf(QzView format, const void *operands, const QzType *tuple, const QzSite *site); // %s %d %b %%
QzList *qz_args(void);
QzView qz_env(QzView name);
QzView qz_read_line(void);
QzView qz_read_file(QzView path);
bool qz_write_file(QzView path, QzView text);
double qz_clock(void);
_Noreturn void qz_exit(int64_t status);
_Noreturn void qz_panic(QzView message, const QzSite *site);

// C -----------------------------------------------------------------------------------------------------------------

const char *qz_string_to_c(QzView string);   // A copy with a NUL after it, in the heap. NULL for nil.
QzView qz_string_from_c(const char *string); // A copy. Nil for NULL.
QzList *qz_bytes_from_c(const void *start, int64_t count, const QzSite *site);
void qz_call_host(uint32_t index, QzSlot *slots, const QzSite *site); // The result replaces the first argument.

// Keeps the program's output in order with what C code prints.
void qz_before_c_call(void);

// The `main` of an executable.
int qz_main(const QzModule *module, int argc, char **argv);

// Runs an exported procedure, starting the runtime and the module if need be.
void qz_export_call(const QzModule *module, void (*procedure)(void *slots), void *slots);

// The same for a procedure that C was given a pointer to. `by_host`, which may be NULL, enters an idle script.
typedef void QzEnter(const QzModule *module, void (*procedure)(void *slots), void *slots);
void qz_callback(const QzModule *module, void (*procedure)(void *slots), void *slots, const char *name,
                 QzEnter *by_host);
const char *qz_export_string(QzView string); // As qz_string_to_c, but kept until the module's next exported string.
