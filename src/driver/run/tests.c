#include "driver/run/tests.h"

#include "core/build.h"
#include "front/host.h"

static const Span nowhere = {0};

static Function *add_host_function(FrontJob *job, const char *name, const Type *type) {
    VEC_PUSH(job->program->arena, &job->host_functions, (HostFunction){.name = name});
    return host_declare(job, job->host_functions.count - 1, type);
}

// A call that is inlined leaves no trace, and a failure should name the line of the test that led to it.
static void keep_calls_apart(const Node *node, bool is_in_glue) {
    for (uint32_t i = 0; i < node->count; i++)
        if (node->operands[i]) keep_calls_apart(node->operands[i], is_in_glue);
    if (node->kind != NODE_CALL || !node->call.function->body) return;
    node->call.function->stays_apart = true;
    if (is_in_glue) keep_calls_apart(node->call.function->body, false);
}

static Node *call_chosen_test(FrontJob *job, Function *choose) {
    Program *program = job->program;
    Cases cases = {0};
    Nodes arms = {0};
    VEC_EACH (i, job->tests) {
        keep_calls_apart(job->tests.items[i].function->body, true);
        if (i + 1 < job->tests.count) VEC_PUSH(program->arena, &cases, ((Case){i, i}));
        VEC_PUSH(program->arena, &arms, build_call(program, nowhere, job->tests.items[i].function, NO_NODES));
    }
    return build_switch(program, nowhere, build_call(program, nowhere, choose, NO_NODES), cases, arms);
}

static bool make_main(Compilation *compilation, void *data) {
    (void)data;
    FrontJob *job = &compilation->job;
    Program *program = job->program;
    Types *types = &program->types;
    Function *choose = add_host_function(job, "test.choose", type_function(types, NULL, 0, &type_int));
    Function *fail =
        add_host_function(job, "test.fail", type_function(types, (const Type *[]){&type_string}, 1, &type_void));

    Function *main = function_new(program, NULL, nowhere, &type_int);
    main->is_glue = true;
    Nodes steps = {0};
    Variable *error = build_temporary(program, main, &steps, call_chosen_test(job, choose));
    Node *has_failed = build_op(program, nowhere, OP_IS_SOME, NODES(build_get(program, nowhere, error)));
    Node *message = build_op(program, nowhere, OP_UNWRAP, NODES(build_get(program, nowhere, error)));
    VEC_PUSH(program->arena, &steps,
             build_if(program, nowhere, has_failed, build_call(program, nowhere, fail, NODES(message)), NULL));
    VEC_PUSH(program->arena, &steps, build_integer(program, nowhere, &type_int, 0));
    main->body = build_block(program, nowhere, steps);
    program->main = main;
    program->named_functions.count = 0;
    return true;
}

bool tests_make_main(Compilation *compilation) {
    return compilation_protect(compilation, make_main, NULL);
}
