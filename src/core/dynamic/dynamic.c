#include "core/dynamic/dynamic.h"

#include "core/dynamic/inference.h"

static void require_roots(Inference *inference) {
    const Program *program = inference->program;
    VEC_EACH (i, program->named_functions)
        instance_require(inference, instance_fixed(inference, program->named_functions.items[i]));
    if (program->main) instance_require(inference, instance_fixed(inference, program->main));
    instance_require(inference, instance_fixed(inference, program->initialise));
}

// Later programs of a session may set a persistent global to anything.
static void seed_globals(Inference *inference) {
    VEC_EACH (i, inference->program->globals) {
        const Variable *global = inference->program->globals.items[i];
        if (!inference->infers || global->storage == STORAGE_PERSISTENT || global->type != &type_any)
            inference->globals[global->id].fact = fact_of_type(&inference->facts, global->type);
    }
}

static void narrow_globals(Inference *inference) {
    VEC_EACH (i, inference->program->globals) {
        Variable *global = inference->program->globals.items[i];
        global->type = fact_storage(slot_read(inference, &inference->globals[global->id], NULL));
    }
}

// False if inference would take more than linear time.
static bool infer(Inference *inference) {
    seed_globals(inference);
    require_roots(inference);
    if (!inference_settle(inference)) return false;
    inference_find_tail_cycles(inference);
    if (!inference->is_open) narrow_globals(inference);
    return true;
}

// Replaces the program's functions with the instances that can run.
static void keep_instances(Inference *inference) {
    Program *program = inference->program;
    inference->is_final = true;
    require_roots(inference);
    program->functions.count = 0;
    VEC_EACH (i, inference->needed) {
        Instance *instance = inference->needed.items[i];
        if (instance->kind != INSTANCE_FIXED) instance->function->id = program->function_ids++;
        VEC_PUSH(program->arena, &program->functions, instance->function);
        lower_instance(inference, instance);
    }
}

void dynamic_lower(Program *program, PassOptions options) {
    if (options.optimise) loop_prepare(program);
    Survey survey = survey_program(program);
    if (!survey.is_dynamic) return;
    Inference inference = inference_new(program, &survey, options.optimise, options.is_open);
    if (!options.optimise || !infer(&inference)) {
        inference = inference_new(program, &survey, false, options.is_open);
        seed_globals(&inference);
    }
    keep_instances(&inference);
}
