#include "core/op.h"

#include <string.h>

enum { NEW_TEXT = 1 };

static const OpInfo OPS[] = {
#define OP(name, operands, result, effect) {#name, operands, result, EFFECT_##effect, NULL, false},
#define CALL(name, operands, result, effect, function, traits) \
    {#name, operands, result, EFFECT_##effect, #function, (traits) & NEW_TEXT},
#include "core/op.def"
#undef OP
#undef CALL
};

static const BuiltinInfo BUILTINS[] = {
#define BUILTIN(name, function, result) {#name, #function, &(result)},
#include "core/builtin.def"
#undef BUILTIN
};

const OpInfo *op_info(Op op) {
    return &OPS[op];
}

const BuiltinInfo *builtin_info(Builtin builtin) {
    return &BUILTINS[builtin];
}

uint32_t op_arity(Op op) {
    return (uint32_t)strlen(OPS[op].operands);
}

bool op_may_fail(Op op) {
    return OPS[op].effect == EFFECT_FAILS || OPS[op].effect == EFFECT_WRITES_OR_FAILS;
}

bool op_writes(Op op) {
    return OPS[op].effect == EFFECT_WRITES || OPS[op].effect == EFFECT_WRITES_OR_FAILS;
}

// What the capitals of a signature stand for so far. N, I, O, E, V and R never meet T, so they share its place.
typedef struct {
    Types *types;
    const Type *t, *k, *list;
} Binding;

// The type that a letter stands for, or NULL while it is not bound.
static const Type *resolve(const Binding *binding, char letter) {
    const Type *t = binding->t;
    switch (letter) {
    case 'b': return &type_bool;
    case 'i': return &type_int;
    case 'w': return &type_int32;
    case 'f': return &type_float;
    case 's': return &type_string;
    case 'l': return type_list(binding->types, &type_string);
    case 'j': return type_list(binding->types, &type_int);
    case 'v': return &type_void;
    case 'n': return &type_never;
    case 'a': return &type_any;
    case 'y': return &type_array;
    case 'r': return &type_record;
    case 'c': return &type_closure;
    case 'z': return &type_bytes;
    case 'p': return &type_pointer;
    case 'K': return binding->k;
    case 'Y': return type_list(binding->types, binding->k);
    case 'L': return binding->list || !t ? binding->list : type_list(binding->types, t);
    case 'P': return type_function(binding->types, (const Type *[]){t, t}, 2, &type_bool);
    default: return t;
    }
}

static bool is_in_class(const Type *type, char letter) {
    bool integer = type == &type_int || type == &type_int32;
    bool number = integer || type == &type_float;
    switch (letter) {
    case 'I': return integer;
    case 'N': return number;
    case 'O': return type_is_ordered(type);
    case 'E': return number || type == &type_string || type == &type_bool;
    case 'V': return type_has_variants(type);
    case 'R':
        return type->kind == TYPE_LIST || type->kind == TYPE_MAP || type->kind == TYPE_STRUCT || type == &type_bytes ||
               type->kind == TYPE_POINTER;
    case 'L': return type->kind == TYPE_LIST || type == &type_bytes;
    case 'S': return type->kind == TYPE_LIST && is_in_class(type->element, 'O');
    case 'M': return type->kind == TYPE_MAP;
    case 'Q': return type->kind == TYPE_OPTIONAL;
    default: return type != &type_void;
    }
}

static bool match(Binding *binding, char letter, const Type *type) {
    const Type *wanted = resolve(binding, letter);
    if (wanted) return type == wanted;
    binding->t = strchr("LSMQ", letter) ? type->element : type;
    binding->k = type->key;
    if (letter == 'L') binding->list = type;
    return is_in_class(type, letter);
}

const Type *op_operand_type(Types *types, Op op, const Type *const *earlier, uint32_t index) {
    Binding binding = {.types = types};
    for (uint32_t i = 0; i < index; i++)
        if (!match(&binding, OPS[op].operands[i], earlier[i])) return NULL;
    return resolve(&binding, OPS[op].operands[index]);
}

const Type *op_result_type(Types *types, Op op, const Type *const *operands, uint32_t count) {
    if (count != op_arity(op)) return NULL;
    for (uint32_t i = 0; i < count; i++)
        if (operands[i] == &type_poison || operands[i] == &type_never) return operands[i];

    Binding binding = {.types = types};
    for (uint32_t i = 0; i < count; i++)
        if (!match(&binding, OPS[op].operands[i], operands[i])) return NULL;
    const char *result = OPS[op].result;
    return result[0] == '?' ? type_optional(types, resolve(&binding, result[1])) : resolve(&binding, result[0]);
}
