// The functions of a host. A signature may name the script's own types, so each is read where it is first used.
#include "front/host.h"
#include "front/quetzal/check/generics/generic.h"

typedef struct {
    Symbol symbol; // It has no function until the signature has been read.
    uint32_t index;
} Offered;

void quetzal_declare_host_functions(Checker *c) {
    c->host_functions.arena = c->arena;
    VEC_EACH (i, c->job->host_functions) {
        Offered *offered = ARENA_NEW(c->arena, Offered);
        *offered = (Offered){{.kind = SYMBOL_PROC, .name.text = c->job->host_functions.items[i].name}, i};
        scopes_add(&c->host_functions, offered->symbol.name.text, (Span){0}, offered);
    }
}

typedef struct {
    Checker *checker;
    const char *lacking; // The first name that was not found.
} Search;

static const Type *find_type(void *context, const char *name) {
    Search *search = context;
    const Symbol *symbol = quetzal_find(&search->checker->module->procedures, name);
    if (symbol && symbol->kind == SYMBOL_TYPE && !quetzal_is_generic(symbol)) return symbol->type;
    if (!search->lacking) search->lacking = name;
    return NULL;
}

Symbol *quetzal_find_host_function(Checker *c, const char *name) {
    Offered *offered = (Offered *)quetzal_find(&c->host_functions, name);
    if (!offered || offered->symbol.function) return (Symbol *)offered;
    const Type *type = host_function_type(c->job, offered->index, find_type, &(Search){c, NULL});
    if (!type) return NULL;
    offered->symbol.function = host_declare(c->job, offered->index, type);
    return &offered->symbol;
}

bool quetzal_report_host_function(Checker *c, Name name) {
    const Offered *offered = (Offered *)quetzal_find(&c->host_functions, name.text);
    Search search = {c, NULL};
    if (!offered || offered->symbol.function || host_function_type(c->job, offered->index, find_type, &search))
        return false;
    quetzal_refuse(c, name.span, MESSAGE(MSG_HOST_TYPE_IS_LACKING, name.text, search.lacking),
                   MESSAGE(MSG_HOST_SIGNATURE_IS, c->job->host_functions.items[offered->index].signature));
    return true;
}
