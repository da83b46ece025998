#include "codegen/module.h"

#include "codegen/c/entries.h"
#include "codegen/c/host.h"
#include "codegen/debug/debug.h"
#include "codegen/functions.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "codegen/survey.h"
#include "codegen/variables.h"

static void define_state(Codegen *g) {
    LLVMTypeRef type = LLVMArrayType2(g->i64, sizeof(QzState) / sizeof(uint64_t));
    if (g->options.shared_state) {
        g->state = LLVMAddGlobal(g->module, type, CODEGEN_STATE_SYMBOL);
    } else {
        g->state = ir_variable_data(g, CODEGEN_STATE_SYMBOL, LLVMConstNull(type));
        LLVMSetLinkage(g->state, LLVMInternalLinkage);
    }
}

// The QzModule. The bounds of the code and its marks stay null until marks_add.
static Value descriptor_contents(Codegen *g) {
    const Program *program = g->program;
    Value none = ir_null(g);
    Value initialise = g->functions[program->initialise->id].llvm;
    Value main = program->main ? g->functions[program->main->id].llvm : none;
    uint64_t roots_size = ir_size_of(g, LLVMGlobalGetValueType(g->roots));
    return ir_constant_struct(g, VALUES(g->state, initialise, main, g->roots, ir_i64(g, roots_size), none, none, none,
                                        none, ir_i32(g, g->spill_words), ir_i32(g, program->notation),
                                        ir_i64(g, program->stack_reserve)));
}

bool codegen_wraps_main(const Program *program, CodegenOptions options) {
    return options.debug_info && options.target == TARGET_EXECUTABLE && program->main && !options.with_c_files;
}

static void define_main(Codegen *g) {
    const char *name = codegen_wraps_main(g->program, g->options) ? "__wrap_main" : "main";
    LLVMTypeRef parameters[] = {g->i32, g->ptr};
    Frame frame;
    frame_begin(g, &frame, ir_function(g, name, LLVMFunctionType(g->i32, parameters, 2, false)));
    LLVMSetLinkage(frame.llvm, LLVMWeakAnyLinkage);
    Values arguments = VALUES(g->descriptor, LLVMGetParam(frame.llvm, 0), LLVMGetParam(frame.llvm, 1));
    ir_return(g, runtime_call(g, "qz_main", g->i32, arguments));
    frame_end(g);
}

static void define_entries(Codegen *g) {
    const Program *program = g->program;
    if (g->options.host_entries) host_define_entries(g);
    Target target = g->options.target;
    if (target == TARGET_EXECUTABLE || target == TARGET_OBJECT) define_main(g);
    if (target != TARGET_LIBRARY && target != TARGET_OBJECT && !g->options.with_c_files) return;
    VEC_EACH (i, program->functions)
        if (program->functions.items[i]->linkage == LINKAGE_EXPORT) c_define_export(g, program->functions.items[i]);
}

void module_generate(Codegen *g) {
    const Program *program = g->program;
    g->variables = ARENA_ARRAY(g->arena, VariableInfo, program->variable_ids);
    g->functions = ARENA_ARRAY(g->arena, FunctionInfo, program->function_ids);
    g->labels = ARENA_ARRAY(g->arena, Join *, program->label_ids);
    if (g->options.debug_info) debug_begin(g);
    sites_begin(g);
    define_state(g);
    survey_for_codegen(g);
    variables_define_globals(g);
    VEC_EACH (i, program->functions)
        if (program->functions.items[i]->body) function_declare(g, program->functions.items[i]);

    g->descriptor = ir_constant_data(g, CODEGEN_MODULE_SYMBOL, descriptor_contents(g));
    LLVMSetLinkage(g->descriptor, g->options.target == TARGET_JIT ? LLVMExternalLinkage : LLVMInternalLinkage);
    define_entries(g); // First, so that no declaration has taken an export's name.
    VEC_EACH (i, program->functions)
        if (program->functions.items[i]->body) function_define(g, program->functions.items[i]);

    LLVMSetInitializer(g->descriptor, descriptor_contents(g)); // Now the size of the spill area is known.
    sites_finish(g);
    debug_finish(g);
}
