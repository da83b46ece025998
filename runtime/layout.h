// How values lie in memory. Generated code and the runtime both depend on this, and nothing else defines it.
//
// Constant data in a program has the same layouts, but lies outside the heap.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

// 2^64 over the golden ratio. Every hash here multiplies by it, which spreads a word's bits into the high ones.
#define QZ_GOLDEN UINT64_C(0x9e3779b97f4a7c15)

// Strings and persistent arrays -------------------------------------------------------------------------------------

// Storage that only ever grows at its end, so that any number of views can share it. Its items follow it: bytes for a
// string, QzValues for an array. Appending to a view that ends at `used` takes the spare room and copies nothing.
typedef struct {
    uint32_t room; // Items it can hold, or 0 if it is full for good; with QZ_BUFFER_SPECIAL or-ed in.
    uint32_t used;
} QzBuffer;

// Set when a buffer is made, and never changed. On a string's buffer: it may hold bytes above 127, and an index of
// qz_text_index_size() bytes, zeroed at first, follows the last byte that it can hold. On an array's buffer: the
// collector does not scan it, so it takes only ints, floats, bools and the unit. Read as signed, `room` is then
// negative, so one comparison sends an append down the slow path.
#define QZ_BUFFER_SPECIAL 0x80000000U
#define QZ_BUFFER_MAX 0x7fffff00U

// A string or an array. `buffer` is NULL only in an optional string that is nil.
typedef struct {
    QzBuffer *buffer;
    uint32_t start, count; // In items, so in bytes for a string.
} QzView;

// The start of a string buffer's index from code points to bytes; the rest is the runtime's own. The rank of a byte is
// the number of characters that start before it.
typedef struct {
    uint32_t end_byte, end_rank;           // Where the view that was last measured ends.
    uint32_t run_byte, run_rank, run_size; // Some ASCII bytes, around where a walk has got to.
} QzTextIndex;

enum { QZ_LONGEST_UNINDEXED = 32, QZ_TEXT_INDEX_HEAD = 44 };

// The room for the whole index, with slack to align it.
static inline size_t qz_text_index_size(size_t bytes) {
    return bytes <= QZ_LONGEST_UNINDEXED ? 0 : QZ_TEXT_INDEX_HEAD + bytes / 32 * sizeof(uint32_t);
}

// No buffer has one of these for its address.
typedef enum { QZ_PIECE_INT, QZ_PIECE_FLOAT, QZ_PIECE_ANY } QzPieceKind;

enum { QZ_MOST_PIECES = 12 };

// What goes into a string that is being built: another string, or a value that is to be shown.
typedef union {
    QzView string;
    struct {
        uintptr_t kind; // QzPieceKind
        uint64_t bits;
    } other;
} QzPiece;

// Static types ------------------------------------------------------------------------------------------------------

typedef struct {
    void *items; // NULL while there is no room.
    uint32_t count, room;
} QzList;

// The start of a map; the rest is the runtime's own.
typedef struct {
    int64_t count;
    int64_t version; // Changes whenever a key is added or removed.
    uint64_t seed;   // For hashing.
    char *entries;   // A cursor is an index here.
    bool *holes;     // Which entries have been removed. NULL while none has.
} QzMapHeader;

// Where an entry has its key and its value, each in whole words. The hash of a hashed key comes first.
typedef struct {
    uint32_t key, value, size;
} QzEntryLayout;

static inline QzEntryLayout qz_entry_layout(bool is_hashed, uint32_t key_size, uint32_t value_size) {
    uint32_t key = is_hashed ? sizeof(int64_t) : 0;
    uint32_t value = key + (key_size + 7) / 8 * 8;
    return (QzEntryLayout){key, value, value + (value_size + 7) / 8 * 8};
}

typedef enum {
    QZ_TYPE_BOOL,        // One byte, 0 or 1.
    QZ_TYPE_INT,         // int64_t
    QZ_TYPE_FLOAT,       // double
    QZ_TYPE_STRING,      // QzView
    QZ_TYPE_BYTE,        // uint8_t; only in a list.
    QZ_TYPE_LIST,        // QzList *
    QZ_TYPE_MAP,         // QzMapHeader *
    QZ_TYPE_STRUCT,      // A pointer to its fields.
    QZ_TYPE_TUPLE,       // Its fields, in place. With a name, it prints as a struct.
    QZ_TYPE_BOXED_TUPLE, // A pointer to its fields.
    // The fields of an enum's type are its variants, each a tuple with a name. A tag counts them from 1.
    QZ_TYPE_ENUM,       // The fields of one variant, in place, and at `object_size` the tag.
    QZ_TYPE_BOXED_ENUM, // A pointer to the tag, which the fields of that variant follow.
    QZ_TYPE_LONE_ENUM,  // A pointer to the fields of the only variant that has any; or else the tag, as a pointer.
    QZ_TYPE_OPTIONAL,   // A bool, number or tuple and then a byte that is 1 if it is there; else a nil is all zeros.
    QZ_TYPE_FUNCTION,   // A pointer to a code pointer, which the captured values follow.
    QZ_TYPE_POINTER,    // A C pointer.
    QZ_TYPE_ANY,        // QzValue
} QzTypeKind;

typedef struct QzType QzType;

typedef struct {
    const char *name;
    const QzType *type;
    uint64_t offset;
} QzField;

// Describes a static type to the parts of the runtime that work on all of them.
struct QzType {
    uint32_t kind;         // QzTypeKind
    uint32_t has_pointers; // Whether the collector must scan a value of this type.
    uint32_t size;         // Of a value, as it lies in a list.
    uint32_t object_size;  // Of the fields of a struct or tuple.
    const QzType *element; // Of a list or optional; a map's values.
    const QzType *key;
    const char *name; // What a value prints before its bracket, if anything.
    const QzField *fields;
    uint64_t field_count;
};

static inline size_t qz_tag_size(uint64_t variants) {
    return variants <= UINT8_MAX ? sizeof(uint8_t) : sizeof(uint32_t);
}

// The constant form of a map, for qz_instantiate. Lists and structs have their usual layout there.
typedef struct {
    const QzList *keys, *values;
} QzMapTemplate;

// Dynamic values ----------------------------------------------------------------------------------------------------

// A value that carries its kind. Pointers keep their high bits, so the collector sees them:
//
//   0000 pppp pppp ppp.   a pointer with a QzTag in its low three bits, or one of the constants below
//   0001 0000 iiii iiii   a 32-bit int
//   0002 .... to ffff     a double, with QZ_FLOAT_OFFSET added to its bits
typedef uint64_t QzValue;

#define QZ_NOTHING ((QzValue)0) // Not a value: what a built-in gives when it has failed and the program goes on.
#define QZ_UNIT ((QzValue)8)
#define QZ_FALSE ((QzValue)16)
#define QZ_TRUE ((QzValue)24)
#define QZ_INT_TAG ((QzValue)1 << 48)
#define QZ_FLOAT_OFFSET ((QzValue)1 << 49)
#define QZ_NUMBER_MASK ((QzValue)0xffff << 48)

typedef enum {
    QZ_TAG_STRING = 1,  // QzViewCell
    QZ_TAG_ARRAY = 2,   // QzViewCell
    QZ_TAG_RECORD = 3,  // QzRecord
    QZ_TAG_WHOLE = 4,   // Or-ed into the first two: the pointer is to a QzBuffer whose `room` is 0, viewed whole.
    QZ_TAG_CLOSURE = 7, // QzClosure
    QZ_TAG_MASK = 7,
} QzTag;

// A view in the heap. It starts as a whole buffer does, whose `room` and `used` read as its start and count.
typedef struct {
    uint32_t start, count;
    QzBuffer *buffer;
} QzViewCell;

// What one function has seen of the arrays that it builds. Where they keep coming out alike, as the rows of a table do,
// each new one gets all its room at once. Zeroed at first.
typedef struct {
    uint32_t latest; // Generated code sets it to the buffer's `used` after each append.
    uint32_t before; // What that was when the latest array was begun.
    int32_t trust;
} QzArrayHint;

// The keys of a record, shared by all the records that have those keys in that order.
typedef struct {
    const QzView *keys;
    const uint32_t *slots; // A hash table with linear probing, of positions counted from 1. Some slot is 0.
    uint32_t count;
    uint32_t slot_mask;
    uint64_t number; // Counts from 0 in the module.
} QzShape;

// The slot where the search for a key starts, before it is masked. The keys in a table come from source code.
static inline uint32_t qz_key_hash(const char *bytes, size_t size) {
    uint64_t hash = size;
    uint32_t last[2] = {0};
    for (size_t i = 0; i + sizeof hash < size; i += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, bytes + i, sizeof word);
        hash = (hash ^ word) * QZ_GOLDEN;
        hash ^= hash >> 32;
    }
    if (size >= sizeof *last) {
        memcpy(&last[0], bytes + (size > sizeof last ? size - sizeof last : 0), sizeof *last);
        memcpy(&last[1], bytes + size - sizeof *last, sizeof *last);
    } else if (size) {
        const unsigned char *few = (const unsigned char *)bytes;
        last[0] = (uint32_t)few[0] << 8 | (uint32_t)few[size / 2] << 16 | (uint32_t)few[size - 1] << 24;
    }
    hash = (hash ^ last[0] ^ (uint64_t)last[1] << 32) * QZ_GOLDEN;
    return (uint32_t)(((hash ^ hash >> 32) * QZ_GOLDEN) >> 32);
}

// A map from strings that never changes.
typedef struct {
    const QzShape *shape;
    QzValue values[];
} QzRecord;

typedef struct QzSite QzSite;
typedef struct QzFunctionInfo QzFunctionInfo;

// A built-in as a value. It keeps no pointer to `arguments`.
typedef QzValue QzBuiltin(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count, const QzSite *site);

enum { QZ_ARITY_BUILTIN = -1 };

struct QzFunctionInfo {
    void (*code)(void); // A QzBuiltin, or else generated code, which only generated code can call.
    const char *text;   // As it prints: "fn(x, y)".
    int32_t arity;      // QZ_ARITY_BUILTIN for a built-in, which checks its own arguments.
    uint32_t host_index;
};

// The captured values follow.
typedef struct {
    const QzFunctionInfo *info;
} QzClosure;

// Programs ----------------------------------------------------------------------------------------------------------

// A place in the source. Offsets count bytes from the struct itself, so tables of these need no relocation.
struct QzSite {
    int32_t file_offset;     // To a C string.
    int32_t function_offset; // To a C string: empty for a function with no name. 0 at the top level.
    uint32_t line, column;
    uint32_t recoverable; // An error here ends only the call that it is in.
};

// Stands a little after each call that generated code makes of generated code, directly or through the runtime (as
// sorting does): the mark of a return address is the first one at or after it. Marks are in order of address.
typedef struct {
    int32_t code_offset; // From this field.
    int32_t site_offset; // From this field; 0 if the call has no place in the source.
} QzCallMark;

// The heap keeps small objects in cells of a few sizes. The first classes are so many granules long.
enum { QZ_GRANULE = 8, QZ_INLINE_CLASSES = 33, QZ_SIZE_CLASSES = 48 };
enum { QZ_LARGEST_INLINE = (QZ_INLINE_CLASSES - 1) * QZ_GRANULE };

// No cell is shorter than a QzViewCell.
static inline unsigned qz_inline_class(size_t size) {
    return size <= sizeof(QzViewCell) ? sizeof(QzViewCell) / QZ_GRANULE
                                      : (unsigned)(size + QZ_GRANULE - 1) / QZ_GRANULE;
}

// A run of free cells of one size.
typedef struct {
    char *next, *end;
} QzCursor;

// A card is a byte that tells whether a pointer may have been stored in some 256 bytes of memory.
enum { QZ_CARD_SHIFT = 8, QZ_CARD_DIRTY = 1 };

// The part of a running program's state that generated code reads and writes.
typedef struct {
    uint8_t *cards; // An address has the one at `address >> QZ_CARD_SHIFT & card_mask`.
    uintptr_t card_mask;
    uintptr_t stack_limit;      // A call that may recurse fails when the stack pointer is below this.
    uint64_t *spill;            // Arguments and results of tail calls that do not fit in registers.
    const QzSite *site;         // Of the latest call of the runtime that may allocate. May be NULL.
    _Atomic uint32_t interrupt; // Polled only by code that was compiled to be interruptible.

    // By whether the collector scans the cells, which are then zeroed, and by their size class.
    QzCursor cursors[2][QZ_SIZE_CLASSES];
} QzState;

typedef enum {
    QZ_NOTATION_SQUARE, // An array is `[1, 2]`, and messages call it an array.
    QZ_NOTATION_ROUND,  // It is `(1, 2)`, and messages call it a list.
} QzNotation;

// What one object file says of itself.
typedef struct {
    QzState *state;           // Zeroed at first. The modules of one prompt session share it.
    void (*initialise)(void); // Sets the globals and runs any top-level statements.
    int64_t (*main)(void);    // May be NULL. Gives the exit status.
    void *roots;              // The globals that may point into the heap.
    uint64_t roots_size;
    const char *code_start, *code_end;
    const QzCallMark *marks, *marks_end;
    uint32_t spill_words;   // What `state->spill` must hold.
    uint32_t notation;      // QzNotation
    uint64_t stack_reserve; // What giant frames may take between two checks, beyond the margin below the limit.
} QzModule;

// An argument or result of a host's function: a bool, an int, a float or a string, as the signature says.
typedef union {
    bool boolean;
    int64_t integer;
    double real;
    QzView string;
} QzSlot;
