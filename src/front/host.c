#include "front/host.h"

#include "core/build.h"
#include "front/map_key.h"
#include "front/syntax/scanner.h"

#include <string.h>

// Signatures --------------------------------------------------------------------------------------------------------

enum { DEEPEST = 32 };

// Whatever is wrong gives the poison type, which spreads to the whole.
typedef struct {
    Types *types;
    const char *at;
    HostTypeFinder *find;
    void *context;
    uint32_t depth;
} Reader;

static const char BLANKS[] = " \t";
static const char NAME_ENDS[] = " \t()[]:,?!";

// C's other numbers are refused, so that they are not taken for the names of a script's types.
static const Type *own_type(const char *name) {
    static const struct {
        const char *name;
        const Type *type;
    } words[] = {
        {"bool", &type_bool},       {"int", &type_int},         {"int64_t", &type_int},   {"float", &type_float},
        {"double", &type_float},    {"string", &type_string},   {"bytes", &type_bytes},   {"c_ptr", &type_pointer},
        {"void", &type_poison},     {"proc", &type_poison},     {"char", &type_poison},   {"short", &type_poison},
        {"long", &type_poison},     {"unsigned", &type_poison}, {"size_t", &type_poison}, {"int32_t", &type_poison},
        {"uint32_t", &type_poison}, {"uint64_t", &type_poison},
    };
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcmp(words[i].name, name) == 0) return words[i].type;
    return NULL;
}

bool host_is_reserved(const char *name) {
    return own_type(name) != NULL;
}

static char peek(Reader *r) {
    r->at += strspn(r->at, BLANKS);
    return *r->at;
}

static bool take(Reader *r, char mark) {
    if (peek(r) != mark) return false;
    r->at++;
    return true;
}

static bool take_word(Reader *r, const char *word) {
    if (!peek(r) || !text_equal((Text){r->at, strcspn(r->at, NAME_ENDS)}, text_of(word))) return false;
    r->at += strlen(word);
    return true;
}

static const Type *read_type(Reader *r);

typedef struct {
    const Type *items[HOST_MOST_PARAMETERS];
    uint32_t count;
} TypeList;

// list = [ "void" | type { "," type } ] ")"
static bool read_list(Reader *r, TypeList *list) {
    if (take_word(r, "void") || peek(r) == ')') return take(r, ')');
    do {
        if (list->count == HOST_MOST_PARAMETERS) return false;
        list->items[list->count++] = read_type(r);
    } while (take(r, ','));
    return take(r, ')');
}

// result = ( "void" | type ) [ "!" ] | "!"
static const Type *read_result(Reader *r) {
    const Type *type = take_word(r, "void") || peek(r) == '!' ? &type_void : read_type(r);
    return take(r, '!') ? type_fallible(r->types, type) : type;
}

// container = "[" type [ ":" type ] "]"
static const Type *read_container(Reader *r) {
    const Type *first = read_type(r);
    const Type *type = take(r, ':') ? type_map(r->types, first, read_type(r)) : type_list(r->types, first);
    bool has_bad_key = type->key && map_key_spoiler(r->types->arena, type->key);
    return take(r, ']') && !has_bad_key ? type : &type_poison;
}

// group = "(" list
static const Type *read_group(Reader *r) {
    TypeList list = {0};
    if (!read_list(r, &list) || !list.count) return &type_poison;
    return list.count == 1 ? list.items[0] : type_tuple(r->types, list.items, list.count);
}

// function = "proc" "(" list [ result ]
static const Type *read_function(Reader *r) {
    TypeList list = {0};
    if (!take(r, '(') || !read_list(r, &list)) return &type_poison;
    return type_function(r->types, list.items, list.count, strchr(",)]:?", peek(r)) ? &type_void : read_result(r));
}

static const Type *read_name(Reader *r) {
    Text word = {r->at, strcspn(r->at, NAME_ENDS)};
    r->at += word.size;
    const char *name = word.size ? scanner_name(r->types->arena, text_to_string(r->types->arena, word)) : NULL;
    const Type *type = name ? own_type(name) : &type_poison;
    if (!type && r->find) type = r->find(r->context, name);
    return type ? type : &type_poison;
}

static const Type *read_plain_type(Reader *r) {
    if (take(r, '[')) return read_container(r);
    if (take(r, '(')) return read_group(r);
    return take_word(r, "proc") ? read_function(r) : read_name(r);
}

// type = ( container | group | function | NAME ) [ "?" ]
static const Type *read_type(Reader *r) {
    const Type *type = r->depth++ < DEEPEST ? read_plain_type(r) : &type_poison;
    r->depth--;
    return take(r, '?') ? type_optional(r->types, type) : type;
}

// signature = result "(" list
const Type *host_parse_signature(Types *types, const char *text, HostTypeFinder *find, void *context) {
    Reader r = {types, text, find, context, 0};
    const Type *result = read_result(&r);
    TypeList list = {0};
    if (!take(&r, '(') || !read_list(&r, &list) || peek(&r)) return NULL;
    const Type *type = type_function(types, list.items, list.count, result);
    return type == &type_poison ? NULL : type;
}

static const Type *find_anything(void *context, const char *name) {
    (void)context, (void)name;
    return &type_any;
}

bool host_is_signature(Arena *arena, const char *text) {
    return host_parse_signature(&(Types){.arena = arena}, text, find_anything, NULL) != NULL;
}

// Types and functions -----------------------------------------------------------------------------------------------

const Type *host_type_new(Arena *arena, const char *name) {
    return arena_copy(arena, &(Type){.kind = TYPE_POINTER, .name = name}, sizeof(Type));
}

const Type *host_type_named(const FrontJob *job, const char *name) {
    VEC_EACH (i, job->host_types)
        if (strcmp(job->host_types.items[i]->name, name) == 0) return job->host_types.items[i];
    return NULL;
}

typedef struct {
    const FrontJob *job;
    HostTypeFinder *find;
    void *context;
} Finder;

static const Type *find_in_job(void *context, const char *name) {
    const Finder *finder = context;
    const Type *type = host_type_named(finder->job, name);
    return type ? type : finder->find(finder->context, name);
}

const Type *host_function_type(FrontJob *job, uint32_t index, HostTypeFinder *find, void *context) {
    Finder finder = {job, find ? find : find_anything, context};
    return host_parse_signature(&job->program->types, job->host_functions.items[index].signature, find_in_job, &finder);
}

Function *host_declare(FrontJob *job, uint32_t index, const Type *type) {
    HostFunction *host = &job->host_functions.items[index];
    Function *function = host->function = function_new(job->program, host->name, (Span){0}, type->element);
    function->linkage = LINKAGE_HOST;
    function->host_index = index;
    VEC_EACH (i, type->fields) parameter_new(job->program, function, NULL, (Span){0}, type->fields.items[i].type);
    return function;
}

// Files -------------------------------------------------------------------------------------------------------------

const char *host_file_path(Arena *arena, const char *path) {
    VEC(Text) parts = {0};
    const Text up = TEXT_LITERAL("..");
    for (const char *at = path; *at; at += strspn(at, "/")) {
        Text part = {at, strcspn(at, "/")};
        at += part.size;
        if (text_equal(part, up) && parts.count && !text_equal(VEC_LAST(parts), up))
            parts.count--;
        else if (part.size && !text_equal(part, TEXT_LITERAL(".")))
            VEC_PUSH(arena, &parts, part);
    }
    Buffer key = {.arena = arena};
    VEC_EACH (i, parts) {
        if (i || *path == '/') buffer_add_byte(&key, '/');
        buffer_add(&key, parts.items[i]);
    }
    return buffer_text(&key).bytes;
}

static bool is_offered(const FrontJob *job, const char *name) {
    VEC_EACH (i, job->host_functions)
        if (strcmp(job->host_functions.items[i].name, name) == 0) return true;
    return host_type_named(job, name) != NULL;
}

// `line` has no blanks at either end.
static void read_offer(FrontJob *job, const char *line, Span span) {
    Arena *arena = job->diagnostics->arena;
    const char *first = text_to_string(arena, (Text){line, strcspn(line, BLANKS)});
    const char *rest = line + strlen(first) + strspn(line + strlen(first), BLANKS);
    bool is_type = strcmp(first, "type") == 0 && !strchr(rest, '(');
    const char *name = *rest ? scanner_name(arena, is_type ? rest : first) : NULL;
    if (!name || (is_type ? host_is_reserved(name) : !host_is_signature(arena, rest))) {
        diag_report_with(job->diagnostics, span, MESSAGE(MSG_HOST_BAD_OFFER), MESSAGE(MSG_HOST_OFFER_FORM));
    } else if (is_offered(job, name)) {
        diag_report(job->diagnostics, span, MESSAGE(MSG_HOST_REPEATED_OFFER, name));
    } else if (is_type) {
        VEC_PUSH(arena, &job->host_types, host_type_new(arena, name));
    } else {
        VEC_PUSH(arena, &job->host_functions, ((HostFunction){.name = name, .signature = rest}));
    }
}

void host_read_offers(FrontJob *job, const Source *source) {
    const char *text = text_to_string(job->diagnostics->arena, source->text);
    for (const char *at = text; *(at += strspn(at, " \t\n")); at += strcspn(at, "\n")) {
        Text line = {at, strcspn(at, "#\n")};
        while (line.size && strchr(BLANKS, at[line.size - 1])) line.size--;
        uint32_t start = source->base + (uint32_t)(at - text);
        if (line.size)
            read_offer(job, text_to_string(job->diagnostics->arena, line), (Span){start, start + (uint32_t)line.size});
    }
}
