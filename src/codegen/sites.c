// All of a module's sites lie in one run of bytes that needs no relocation.
#include "codegen/sites.h"

void sites_begin(Codegen *g) {
    g->sites = LLVMAddGlobal(g->module, g->i8, "");
    g->site_bytes = (Buffer){.arena = g->arena};
}

void sites_finish(Codegen *g) {
    Text bytes = buffer_text(&g->site_bytes);
    Value sites =
        ir_constant_data(g, SITES_SYMBOL, LLVMConstStringInContext2(g->context, bytes.bytes, bytes.size, true));
    LLVMSetLinkage(sites, LLVMInternalLinkage);
    LLVMReplaceAllUsesWith(g->sites, sites);
    LLVMDeleteGlobal(g->sites);
    g->sites = sites;

    // The marks will refer to it, and the barriers to the state, which the optimiser cannot know.
    Value needed[] = {sites, g->state};
    Value used = LLVMAddGlobal(g->module, LLVMArrayType2(g->ptr, COUNT_OF(needed)), "llvm.compiler.used");
    LLVMSetInitializer(used, LLVMConstArray2(g->ptr, needed, COUNT_OF(needed)));
    LLVMSetLinkage(used, LLVMAppendingLinkage);
    LLVMSetSection(used, "llvm.metadata");
}

static size_t string_offset(Codegen *g, const char *string) {
    TableEntry *entry = table_entry(g->arena, &g->site_strings, text_of(string));
    if (!entry->value) {
        entry->value = arena_copy(g->arena, &g->site_bytes.size, sizeof(size_t));
        buffer_add(&g->site_bytes, text_of(string));
        do buffer_add_byte(&g->site_bytes, '\0');
        while (g->site_bytes.size % _Alignof(QzSite));
    }
    return *(size_t *)entry->value;
}

// Gives the site's offset, which is never 0 as a file's name comes first; or 0 for no place.
static size_t add_site(Codegen *g, Span span) {
    const Function *function = g->frame->inlined ? g->frame->inlined : g->frame->function;
    if (!span.start && g->frame->handler && function) span = function->span;
    Position position = sources_position(g->sources, span);
    if (!position.source) return 0;

    bool in_function = function && !function->is_top_level;
    size_t file = string_offset(g, position.source->path);
    size_t name = in_function ? string_offset(g, function->name ? function->name : "") : 0;
    size_t offset = g->site_bytes.size;
    QzSite site = {.file_offset = -(int32_t)(offset - file),
                   .function_offset = in_function ? -(int32_t)(offset - name) : 0,
                   .line = position.line,
                   .column = position.column,
                   .recoverable = g->frame->handler != NULL};
    buffer_add(&g->site_bytes, KEY_OF(site));
    return offset;
}

Value site_at(Codegen *g, Span span) {
    if (g->frame->callers_site) return g->frame->callers_site;
    size_t offset = add_site(g, span);
    return offset ? ir_constant_offset(g, g->sites, offset) : ir_null(g);
}

void site_move_to(Codegen *g, Span span) {
    if (!span.start || span.start == g->frame->span.start) return;
    g->frame->span = span;
    g->frame->site = NULL;
}

Value site_here(Codegen *g) {
    if (!g->frame->site) g->frame->site = site_at(g, g->frame->span);
    return g->frame->site;
}

// An attribute, unlike metadata, survives the passes that rebuild a call.
void site_note_call(Codegen *g, Value call, Span span) {
    const Function *function = g->frame->function;
    size_t offset = function && !function->is_glue && span.start ? add_site(g, span) : 0;
    ir_string_attribute(g, call, SITE_NOTE, text_number(g->arena, offset));
}
