#include "front/map_key.h"

static bool spoils_a_key(const Type *type) {
    bool is_unknown = type == &type_poison || type == &type_any;
    return !is_unknown && type != &type_int && type != &type_bool && type != &type_string && type->kind != TYPE_TUPLE &&
           type->kind != TYPE_ENUM;
}

const Type *map_key_spoiler(Arena *arena, const Type *key) {
    return type_find(arena, key, spoils_a_key);
}
