#include "driver/embed/variant.h"

#include "runtime/text/format.h"

// Types and signatures ----------------------------------------------------------------------------------------------

static const struct {
    const char *name;
    const Type *core;
} types_table[] = {
    [QZ_NIL] = {"nil", &type_void},      [QZ_BOOL] = {"bool", &type_bool},       [QZ_INT] = {"int", &type_int},
    [QZ_FLOAT] = {"float", &type_float}, [QZ_STRING] = {"string", &type_string}, [QZ_OTHER] = {"other", &type_string},
};

const char *variant_type_name(QzVariantType type) {
    return (unsigned)type < COUNT_OF(types_table) ? types_table[type].name : "?";
}

static const Type *variant_type_to_core(QzVariantType type) {
    return types_table[type].core;
}

QzVariantType variant_type_from_core(const Type *type) {
    int candidate = QZ_BOOL;
    while (candidate < QZ_OTHER && types_table[candidate].core != type) candidate++;
    return (QzVariantType)candidate;
}

static bool take(const char **text, const char *token) {
    *text += strspn(*text, " \t");
    bool matches = strncmp(*text, token, strlen(token)) == 0;
    if (matches) *text += strlen(token);
    return matches;
}

// type = "bool" | "int64_t" | "int" | "double" | "float" | "string"
static bool take_type(const char **text, Passage *passage) {
    static const char *const c_names[QZ_STRING + 1] = {[QZ_INT] = "int64_t", [QZ_FLOAT] = "double"};
    for (int type = QZ_BOOL; type <= QZ_STRING; type++) {
        passage->type = (QzVariantType)type;
        if ((c_names[type] && take(text, c_names[type])) || take(text, types_table[type].name)) return true;
    }
    return false;
}

// parameters = [ "void" | type { "," type } ] ")"
static bool take_parameters(const char **text, Signature *signature) {
    if (take(text, ")")) return true;
    if (take(text, "void")) return take(text, ")");
    do {
        if (signature->parameter_count == QZ_MAX_PARAMETERS) return false;
        if (!take_type(text, &signature->parameters[signature->parameter_count++])) return false;
    } while (take(text, ","));
    return take(text, ")");
}

// signature = ( "void" | type ) "(" parameters
bool signature_parse(const char *text, Signature *signature) {
    *signature = (Signature){0};
    if (!take(&text, "void") && !take_type(&text, &signature->results[signature->result_count++])) return false;
    return take(&text, "(") && take_parameters(&text, signature) && !text[strspn(text, " \t")];
}

static bool passages_equal(const Passage *a, const Passage *b, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (a[i].type != b[i].type || a[i].is_optional != b[i].is_optional) return false;
    }
    return true;
}

bool signature_equal(const Signature *a, const Signature *b) {
    return a->parameter_count == b->parameter_count && a->result_count == b->result_count &&
           passages_equal(a->parameters, b->parameters, a->parameter_count) &&
           passages_equal(a->results, b->results, a->result_count);
}

bool signature_has_strings(const Signature *signature) {
    for (uint32_t i = 0; i < signature->parameter_count; i++) {
        if (signature->parameters[i].type == QZ_STRING) return true;
    }
    return signature->result_count && signature->results[0].type == QZ_STRING;
}

const Type *signature_to_core(Types *types, const Signature *signature) {
    const Type *parameters[QZ_MAX_PARAMETERS] = {0};
    for (uint32_t i = 0; i < signature->parameter_count; i++)
        parameters[i] = variant_type_to_core(signature->parameters[i].type);
    const Type *result = signature->result_count ? variant_type_to_core(signature->results[0].type) : &type_void;
    return type_function(types, parameters, signature->parameter_count, result);
}

// Values ------------------------------------------------------------------------------------------------------------

QzVariant variant_from_view(QzVariantType type, QzView string) {
    return (QzVariant){.type = type, .string = {qz_string_to_c(string), string.count}};
}

QzVariant variant_from_heap_value(QzValue value) {
    if (qz_value_kind(value) == QZ_KIND_STRING) return variant_from_view(QZ_STRING, qz_value_to_view(value));
    return variant_from_view(QZ_OTHER, qz_str(&value, &qz_any_type));
}
