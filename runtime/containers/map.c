// Hash maps that keep their keys in the order they came.
//
// Entries, each a key and then its value, lie in that order in one array. A table of slots, probed linearly, leads from
// a hash to an entry. A removed key leaves a hole in the entries and a dead slot, which a new key may take. When the
// entries run out, both are rebuilt. A few keys have no table, and are searched in turn.
//
// A key that the program hashes itself lies between that hash, which counts as an int key here, and the value.
#include "runtime/containers/map.h"

#include "runtime/calls.h"
#include "runtime/containers/list.h"
#include "runtime/context.h"
#include "runtime/library/primitives.h"
#include "runtime/text/text.h"

#include <sys/auxv.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

// Each kind of key gets its own copy of the searching code.
#define SPECIALISED static inline __attribute__((always_inline))

typedef enum { INT_KEYS, STRING_KEYS } KeyKind;
typedef QzSlot Key;

// 0 if it is free. With 2^n slots, the low n - 1 bits number an entry from 1, the next is set in a dead slot, and the
// rest are those of the key's hash, which spares a search nearly every entry but the right one.
typedef uint32_t Slot;

typedef struct {
    uint32_t hash;
    uint32_t entry; // Counted from 1; 0 if the key is absent.
} Found;

// A search starts at the first slot of a group, and nearly always ends within it.
enum { GROUP = 4, FEWEST_SLOTS = 64, CACHED_SLOTS = 1 << 16 };
enum { FIRST_ROOM = 4, FEW_KEYS = 8 };
// A map of more entries than the first shrinks once fewer than one in the second has a key.
enum { MOST_NEVER_SHRUNK = 64, SPARSEST = 8 };

typedef struct {
    QzMapHeader header;
    Slot *slots; // NULL while there is room for only a few keys.
    const QzType *type;
    QzEntryLayout layout;
    uint32_t mask;
    uint32_t used, room; // In entries, holes included.
    uint32_t first;      // Only holes come before this entry.
    uint32_t last;       // The entry that was last found, from 1, or 0. `m[k] = m[k] + 1` is about to want it again.
} Map;

static KeyKind key_kind(const Map *map) {
    return map->type->key->kind == QZ_TYPE_STRING ? STRING_KEYS : INT_KEYS;
}

static size_t key_size(KeyKind kind) {
    return kind == STRING_KEYS ? sizeof(QzView) : sizeof(int64_t);
}

static char *entry_at(const Map *map, size_t index) {
    return map->header.entries + index * map->layout.size;
}

SPECIALISED Key key_of(const char *entry, KeyKind kind) {
    Key key = {0};
    memcpy(&key, entry, key_size(kind));
    return key;
}

// The kernel leaves random bytes for each process. They also guard its stack, so the seed is only made from them.
static uint64_t random_seed(void) {
    QzRun *run = qz_thread.run;
    if (run->map_seed) return run->map_seed;
    const void *random = (const void *)getauxval(AT_RANDOM); // NOLINT(performance-no-int-to-ptr)
    return run->map_seed = XXH3_64bits(random, 16);
}

static bool is_hashed(const QzType *key) {
    if (key->kind == QZ_TYPE_ENUM) return key->object_size > 0;
    return key->field_count > 0;
}

QzMapHeader *qz_map_new(const QzType *type) {
    Map *map = qz_allocate(sizeof *map);
    map->type = type;
    map->header.seed = random_seed();
    map->layout = qz_entry_layout(is_hashed(type->key), type->key->size, type->element->size);
    return &map->header;
}

// Searching ---------------------------------------------------------------------------------------------------------

// xxHash branches on the size, which for words cannot be predicted, so they are all made up to the same.
SPECIALISED uint64_t hash_string(QzView string, uint64_t seed) {
    const char *bytes = qz_string_bytes(string);
    size_t size = string.count;
    if (size < 4 || size > 16) return XXH3_64bits_withSeed(bytes, size, seed);
    size_t second = qz_second_piece(size);
    uint64_t words[] = {qz_load_32(bytes) | (uint64_t)qz_load_32(bytes + second) << 32,
                        qz_load_32(bytes + size - 4 - second) | (uint64_t)qz_load_32(bytes + size - 4) << 32};
    return XXH3_64bits_withSeed(words, sizeof words, seed * (2 * size + 1));
}

// Two multiplications mix one word well enough, and sooner than xxHash does.
static uint64_t hash_int(int64_t key, uint64_t seed) {
    __uint128_t product = (__uint128_t)((uint64_t)key ^ seed) * QZ_GOLDEN;
    return ((uint64_t)product ^ (uint64_t)(product >> 64)) * QZ_GOLDEN >> 32;
}

SPECIALISED uint32_t hash_of(const Map *map, Key key, KeyKind kind) {
    return (uint32_t)(kind == STRING_KEYS ? hash_string(key.string, map->header.seed)
                                          : hash_int(key.integer, map->header.seed));
}

static Slot slot_for(const Map *map, Found found) {
    return (found.hash & ~map->mask) | found.entry;
}

static Slot dead_bit(const Map *map) {
    return map->mask / 2 + 1;
}

static uint32_t home_of(const Map *map, uint32_t hash) {
    return hash & map->mask & ~(uint32_t)(GROUP - 1);
}

// An entry's index. It is `room` or more if the slot is free, dead, or for another hash.
static uint32_t index_in(const Map *map, Slot slot, uint32_t hash) {
    return (slot ^ (hash & ~map->mask)) - 1;
}

SPECIALISED bool keys_equal(Key left, Key right, KeyKind kind) {
    if (kind == INT_KEYS) return left.integer == right.integer;
    const char *bytes = qz_string_bytes(left.string);
    const char *others = qz_string_bytes(right.string);
    return left.string.count == right.string.count &&
           (bytes == others || qz_bytes_equal(bytes, others, left.string.count));
}

SPECIALISED bool is_entry_for(const Map *map, uint32_t index, Key key, KeyKind kind) {
    return index < map->room && keys_equal(key_of(entry_at(map, index), kind), key, kind);
}

__attribute__((noinline)) static uint32_t probe_each_slot(const Map *map, Key key, uint32_t hash, KeyKind kind) {
    for (uint32_t i = home_of(map, hash); map->slots[i]; i = (i + 1) & map->mask) {
        uint32_t index = index_in(map, map->slots[i], hash);
        if (is_entry_for(map, index, key, kind)) return index + 1;
    }
    return 0;
}

static uint32_t least(uint32_t left, uint32_t right) {
    return left < right ? left : right;
}

// Picks from the first group with no branch to mispredict, so that one search's cache misses overlap the next one's.
SPECIALISED uint32_t probe(const Map *map, Key key, uint32_t hash, KeyKind kind) {
    const Slot *group = &map->slots[home_of(map, hash)];
    uint32_t index = least(least(index_in(map, group[0], hash), index_in(map, group[1], hash)),
                           least(index_in(map, group[2], hash), index_in(map, group[3], hash)));
    if (is_entry_for(map, index, key, kind)) return index + 1;
    if (index >= map->room && !group[GROUP - 1]) return 0;
    return probe_each_slot(map, key, hash, kind);
}

SPECIALISED uint32_t search_few(const Map *map, Key key, KeyKind kind) {
    const char *entry = map->header.entries;
    for (uint32_t i = 0; i < map->used; i++, entry += map->layout.size)
        if (keys_equal(key_of(entry, kind), key, kind)) return i + 1;
    return 0;
}

SPECIALISED Found search(Map *map, Key key, KeyKind kind) {
    Found found = {0};
    if (map->slots) {
        found.hash = hash_of(map, key, kind);
        found.entry = probe(map, key, found.hash, kind);
    } else {
        found.entry = search_few(map, key, kind);
    }
    map->last = found.entry;
    return found;
}

SPECIALISED void *value_of(const Map *map, Found found, KeyKind kind) {
    return found.entry ? entry_at(map, found.entry - 1) + key_size(kind) : NULL;
}

void *qz_map_find_int(QzMapHeader *map, int64_t key) {
    return value_of((Map *)map, search((Map *)map, (Key){.integer = key}, INT_KEYS), INT_KEYS);
}

__attribute__((flatten)) void *qz_map_find_string(QzMapHeader *map, QzView key) {
    return value_of((Map *)map, search((Map *)map, (Key){.string = key}, STRING_KEYS), STRING_KEYS);
}

// Adding ------------------------------------------------------------------------------------------------------------

// Were dead slots passed over, a key that keeps coming and going would leave an ever longer trail of them to search.
static Slot *first_vacant_slot(const Map *map, uint32_t hash) {
    uint32_t i = home_of(map, hash);
    while (map->slots[i] && !(map->slots[i] & dead_bit(map))) i = (i + 1) & map->mask;
    return &map->slots[i];
}

SPECIALISED void place_last_entry(const Map *map, uint32_t hash) {
    Slot *group = &map->slots[home_of(map, hash)];
    Slot *slot = group[GROUP - 1] ? first_vacant_slot(map, hash) : group + !!group[0] + !!group[1] + !!group[2];
    *slot = slot_for(map, (Found){hash, map->used});
}

static void move_entries(Map *map, const Map *old) {
    KeyKind kind = key_kind(map);
    for (uint32_t i = old->first; i < old->used; i++) {
        if (old->header.holes && old->header.holes[i]) continue;
        qz_bytes_copy(entry_at(map, map->used++), entry_at(old, i), map->layout.size);
        if (map->slots) place_last_entry(map, hash_of(map, key_of(entry_at(old, i), kind), kind));
    }
}

// While the slots fit in the cache, what costs is a full group. After that, it is their size.
static size_t room_for_slots(size_t slots) {
    return slots / (slots <= CACHED_SLOTS ? 4 : 2) - 1;
}

// The map is not touched until its memory is in hand.
static void resize(Map *map, size_t slot_count, size_t room) {
    qz_check_buffer_size(room);
    bool has_pointers = map->type->key->has_pointers || map->type->element->has_pointers;
    Slot *slots = slot_count ? qz_allocate_zeros(slot_count * sizeof(Slot)) : NULL;
    char *entries = qz_allocate_items(room * map->layout.size, has_pointers);

    Map old = *map;
    map->header.entries = entries;
    map->slots = slots;
    map->header.holes = NULL;
    map->mask = (uint32_t)slot_count - 1;
    map->room = (uint32_t)room;
    map->used = map->first = map->last = 0;
    qz_remember_range(map, sizeof *map);
    move_entries(map, &old);
}

// Leaves room for a quarter as many keys again, at least.
static void rebuild(Map *map) {
    size_t count = (size_t)map->header.count;
    if (count < FEW_KEYS && !map->slots) {
        resize(map, 0, count < FIRST_ROOM ? FIRST_ROOM : FEW_KEYS);
        return;
    }
    size_t slot_count = FEWEST_SLOTS;
    while (room_for_slots(slot_count) <= count + count / 4) slot_count *= 2;
    resize(map, slot_count, room_for_slots(slot_count));
}

// Such maps come in their thousands and seldom grow, so their slots may be half full.
void qz_map_fit(QzMapHeader *map, int64_t count) {
    size_t slot_count = GROUP;
    while (slot_count / 2 <= (size_t)count) slot_count *= 2;
    resize((Map *)map, count > FEW_KEYS ? slot_count : 0, (size_t)count);
}

// A word that is a view of its line, or of a whole file, would keep all of that alive.
static QzView detach(QzView key) {
    bool pins = qz_buffer_capacity(key.buffer) > 2 * (size_t)key.count + sizeof key;
    return pins ? qz_string_new(qz_string_bytes(key), key.count) : key;
}

__attribute__((noinline)) static void *add(Map *map, Key key, uint32_t hash, KeyKind kind) {
    if (kind == STRING_KEYS) key.string = detach(key.string);
    if (map->used == map->room) {
        rebuild(map);
        if (map->slots) hash = hash_of(map, key, kind);
    }
    char *entry = entry_at(map, map->used++);
    if (kind == STRING_KEYS)
        memcpy(entry, &key.string, sizeof key.string);
    else
        memcpy(entry, &key.integer, sizeof key.integer);
    if (kind == STRING_KEYS) qz_remember(entry);
    if (map->slots) place_last_entry(map, hash);
    map->header.count++;
    map->header.version++;
    return entry + key_size(kind);
}

SPECIALISED void *put(Map *map, Key key, KeyKind kind) {
    Found found = search(map, key, kind);
    return found.entry ? value_of(map, found, kind) : add(map, key, found.hash, kind);
}

// These are apart so that a repeated search saves no registers.
__attribute__((noinline)) static void *put_int(Map *map, int64_t key) {
    return put(map, (Key){.integer = key}, INT_KEYS);
}

__attribute__((noinline, flatten)) static void *put_string(Map *map, QzView key) {
    return put(map, (Key){.string = key}, STRING_KEYS);
}

SPECIALISED void *value_of_last(const Map *map, Key key, KeyKind kind) {
    char *entry = map->last ? entry_at(map, map->last - 1) : NULL;
    return entry && keys_equal(key_of(entry, kind), key, kind) ? entry + key_size(kind) : NULL;
}

void *qz_map_put_int(QzMapHeader *map, int64_t key) {
    void *value = value_of_last((Map *)map, (Key){.integer = key}, INT_KEYS);
    return value ? value : put_int((Map *)map, key);
}

void *qz_map_put_string(QzMapHeader *map, QzView key) {
    void *value = value_of_last((Map *)map, (Key){.string = key}, STRING_KEYS);
    return value ? value : put_string((Map *)map, key);
}

// Removing ----------------------------------------------------------------------------------------------------------

static Slot *slot_holding(const Map *map, Found found) {
    uint32_t i = home_of(map, found.hash);
    while (map->slots[i] != slot_for(map, found)) i = (i + 1) & map->mask;
    return &map->slots[i];
}

static void close_gap(Map *map, uint32_t index) {
    size_t after = (size_t)(--map->used - index) * map->layout.size;
    memmove(entry_at(map, index), entry_at(map, index + 1), after);
    memset(entry_at(map, map->used), 0, map->layout.size);
    qz_remember_range(entry_at(map, index), after);
}

static void leave_hole(Map *map, Found found) {
    if (!map->header.holes) {
        map->header.holes = qz_allocate_zeros(map->room);
        qz_remember((const void *)&map->header.holes);
    }
    *slot_holding(map, found) |= dead_bit(map);
    map->header.holes[found.entry - 1] = true;
    memset(entry_at(map, found.entry - 1), 0, map->layout.size);
    while (map->first < map->used && map->header.holes[map->first]) map->first++;
}

static void remove_found(Map *map, Found found) {
    if (!found.entry) return;
    if (map->slots)
        leave_hole(map, found);
    else
        close_gap(map, found.entry - 1);
    map->last = 0;
    map->header.count--;
    map->header.version++;
    if (map->used > MOST_NEVER_SHRUNK && map->header.count < map->used / SPARSEST) rebuild(map);
}

void qz_map_remove_int(QzMapHeader *map, int64_t key) {
    remove_found((Map *)map, search((Map *)map, (Key){.integer = key}, INT_KEYS));
}

void qz_map_remove_string(QzMapHeader *map, QzView key) {
    remove_found((Map *)map, search((Map *)map, (Key){.string = key}, STRING_KEYS));
}

// Keys that the program hashes --------------------------------------------------------------------------------------

int64_t qz_map_hash_string(QzView string, int64_t seed) {
    return (int64_t)hash_string(string, (uint64_t)seed);
}

int64_t qz_map_find_hash(QzMapHeader *map, int64_t hash) {
    return (int64_t)search((Map *)map, (Key){.integer = hash}, INT_KEYS).entry - 1;
}

int64_t qz_map_add_hash(QzMapHeader *map, int64_t hash) {
    Map *self = (Map *)map;
    Key key = {.integer = hash};
    add(self, key, hash_of(self, key, INT_KEYS), INT_KEYS);
    return self->used - 1;
}

void qz_map_remove_at(QzMapHeader *map, int64_t cursor) {
    Map *self = (Map *)map;
    Key key = key_of(entry_at(self, (size_t)cursor), INT_KEYS);
    remove_found(self, (Found){hash_of(self, key, INT_KEYS), (uint32_t)cursor + 1});
}

// Walking -----------------------------------------------------------------------------------------------------------

int64_t qz_map_next(const QzMapHeader *map, int64_t cursor) {
    const Map *self = (const Map *)map;
    if (cursor < self->first) cursor = self->first;
    while (self->header.holes && cursor < self->used && self->header.holes[cursor]) cursor++;
    return cursor < self->used ? cursor : -1;
}

const void *qz_map_key_at(const QzMapHeader *map, int64_t cursor) {
    const Map *self = (const Map *)map;
    return entry_at(self, (size_t)cursor) + self->layout.key;
}

const void *qz_map_value_at(const QzMapHeader *map, int64_t cursor) {
    const Map *self = (const Map *)map;
    return entry_at(self, (size_t)cursor) + self->layout.value;
}

// A bool or a tag is the start of its int.
QzList *qz_map_keys(const QzMapHeader *map) {
    const QzType type = {.kind = QZ_TYPE_LIST, .element = ((const Map *)map)->type->key};
    QzList *keys = qz_list_new((size_t)map->count, &type);
    size_t index = 0;
    for (int64_t cursor = qz_map_next(map, 0); cursor >= 0; cursor = qz_map_next(map, cursor + 1))
        memcpy(qz_list_item(keys, index++, &type), qz_map_key_at(map, cursor), type.element->size);
    return keys;
}
