#include "codegen/variables.h"

#include "codegen/alias.h"
#include "codegen/debug/debug.h"
#include "codegen/heap.h"
#include "codegen/layout.h"
#include "codegen/values/constants.h"
#include "runtime/sizes.h"

static bool is_root(const Variable *global) {
    return global->storage == STORAGE_GLOBAL && !global->is_table && type_has_pointers(global->type);
}

const char *codegen_persistent_symbol(Arena *arena, const Variable *variable) {
    return ir_symbol(arena, variable->name, text_format(arena, "%u.kept", variable->span.start));
}

static Value persistent_global(Codegen *g, const Variable *global) {
    LLVMTypeRef words = LLVMArrayType2(g->i64, CODEGEN_GLOBAL_SIZE / sizeof(uint64_t));
    return ir_external_data(g, codegen_persistent_symbol(g->arena, global), words);
}

// A number starts undefined, so that LLVM may fold one that is only ever set to a single constant.
static Value plain_global(Codegen *g, const Variable *global) {
    LLVMTypeRef type = layout_memory(g, global->type);
    bool is_number = type == g->i64 || type == g->i32 || type == g->f64;
    const char *name = ir_symbol(g->arena, global->name, "var");
    Value data = ir_variable_data(g, name, is_number && g->options.level ? LLVMGetUndef(type) : LLVMConstNull(type));
    LLVMSetLinkage(data, LLVMInternalLinkage);
    return data;
}

static uint64_t root_size(Codegen *g, const Variable *global) {
    return is_root(global) ? qz_round_up(layout_size(g, global->type), sizeof(uint64_t)) : 0;
}

void variables_define_globals(Codegen *g) {
    uint64_t size = 0;
    VEC_EACH (i, g->program->globals) size += root_size(g, g->program->globals.items[i]);
    g->roots = ir_variable_data(g, "qz.roots", LLVMConstNull(LLVMArrayType2(g->i64, size / sizeof(uint64_t))));
    LLVMSetLinkage(g->roots, LLVMInternalLinkage);

    uint64_t offset = 0;
    VEC_EACH (i, g->program->globals) {
        const Variable *global = g->program->globals.items[i];
        VariableInfo *info = &g->variables[global->id];
        if (global->is_table) {
            *info = (VariableInfo){.value = constant_value(g, info->table)};
            continue;
        }
        *info = (VariableInfo){.alias = alias_of_global(g, global), .in_memory = true};
        if (global->storage == STORAGE_PERSISTENT) {
            info->value = persistent_global(g, global);
        } else if (is_root(global)) {
            info->value = ir_constant_offset(g, g->roots, offset);
            debug_global(g, global, g->roots, offset);
            offset += root_size(g, global);
        } else {
            info->value = plain_global(g, global);
            debug_global(g, global, info->value, 0);
        }
    }
}

void variable_declare(Codegen *g, const Variable *variable, Value value, unsigned position) {
    VariableInfo *info = &g->variables[variable->id];
    if (variable->storage == STORAGE_REFERENCE) {
        *info = (VariableInfo){.value = value, .alias = alias_of(g, ALIAS_VARIABLE), .in_memory = true};
        ir_name(value, variable->name);
    } else if (info->in_memory || !value || (g->debug && variable->name)) {
        *info =
            (VariableInfo){.value = ir_slot(g, layout_memory(g, variable->type), variable->name), .in_memory = true};
        if (value) variable_set(g, variable, value);
    } else {
        info->value = value;
        ir_name(value, variable->name);
    }
    debug_local(g, variable, info->value, position);
}

// A value that is too wide for the session's slot lies in a cell, which is made anew for each.
static bool has_cell(Codegen *g, const Variable *variable) {
    return variable->storage == STORAGE_PERSISTENT && layout_size(g, variable->type) > CODEGEN_GLOBAL_SIZE;
}

Value variable_get(Codegen *g, const Variable *variable) {
    const VariableInfo *info = &g->variables[variable->id];
    if (has_cell(g, variable))
        return layout_load(g, variable->type, ir_load(g, g->ptr, info->value, info->alias), NULL);
    return info->in_memory ? layout_load(g, variable->type, info->value, info->alias) : info->value;
}

void variable_set(Codegen *g, const Variable *variable, Value value) {
    const VariableInfo *info = &g->variables[variable->id];
    if (has_cell(g, variable)) {
        Value cell = heap_allocate(g, layout_size(g, variable->type), type_has_pointers(variable->type));
        layout_store(g, variable->type, value, cell, NULL);
        ir_store(g, cell, info->value, info->alias);
    } else {
        layout_store(g, variable->type, value, info->value, info->alias);
    }
}
