// The check that QZ_VERIFY makes of optimised IR, and the pass that satisfies it.

#include "base_fixture.h"

#include "codegen/optimiser/keep_alive.h"

#include <llvm-c/IRReader.h>

#define FUNCTION(body) "declare void @collect()\n define i64 @f(ptr %list, ptr %other, i64 %n, i1 %c) {\n" body "}"
#define FAR "%far = getelementptr i64, ptr %list, i64 %n\n"
#define COLLECT "call void @collect()\n"
#define KEEP(name) "call void asm sideeffect \"\", \"r\"(ptr %" name ")\n"
#define READ(name) "%item = load i64, ptr %" name "\n ret i64 %item\n"

static Codegen *parse(Arena *arena, const char *ir) {
    static const Sources none;
    Program *program = ARENA_NEW(arena, Program);
    program->arena = arena;
    Codegen *g = codegen_new(program, &none, (CodegenOptions){0});
    LLVMDisposeModule(g->module);
    char *problem = NULL;
    LLVMMemoryBufferRef text = LLVMCreateMemoryBufferWithMemoryRangeCopy(ir, strlen(ir), "test");
    if (LLVMParseIRInContext(g->context, text, &g->module, &problem)) fail_msg("%s", problem);
    g->is_optimised = true;
    return g;
}

static void unprotected_addresses_are_refused_until_the_pass_has_run(void **state) {
    static const char *const samples[] = {
        FUNCTION(FAR COLLECT READ("far")),
        FUNCTION("%far = getelementptr i8, ptr %list, i64 -8\n" COLLECT READ("far")),
        // The back end may move the sum above the call.
        FUNCTION(COLLECT FAR READ("far")),
        // What is kept is another object, is the address itself, or is let go too soon.
        FUNCTION(FAR COLLECT KEEP("other") READ("far")),
        FUNCTION(FAR COLLECT KEEP("far") READ("far")),
        FUNCTION(FAR COLLECT KEEP("list") COLLECT READ("far")),
        // Either of two objects.
        FUNCTION(FAR "%either = select i1 %c, ptr %far, ptr %other\n" COLLECT KEEP("list") READ("either")),
        // A cursor that goes round a loop.
        FUNCTION("start: br label %loop\n"
                 "loop: %at = phi ptr [%list, %start], [%next, %loop]\n"
                 "%next = getelementptr i8, ptr %at, i64 8\n" COLLECT "br i1 %c, label %loop, label %end\n"
                 "end:" READ("at")),
        // A vector of addresses.
        FUNCTION("%both = getelementptr i64, ptr %list, <2 x i64> <i64 9, i64 -9>\n"
                 "%mixed = insertelement <2 x ptr> %both, ptr %other, i32 0\n" COLLECT
                 "%one = extractelement <2 x ptr> %mixed, i64 %n\n" READ("one")),
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        Codegen *g = parse(&((Fixture *)*state)->arena, samples[i]);
        const char *problem = codegen_verify(g);
        if (!problem || !strstr(problem, "nothing keeps its object alive")) fail_msg("%s\n%s", problem, samples[i]);
        keep_alive_add(g, LLVMGetNamedFunction(g->module, "f"));
        problem = codegen_verify(g);
        if (problem) fail_msg("%s\n%s", problem, samples[i]);
        codegen_dispose(g);
    }
}

static void sound_code_is_accepted_as_it_is(void **state) {
    static const char *const samples[] = {
        FUNCTION(FAR READ("far")),
        FUNCTION(FAR COLLECT KEEP("list") READ("far")),
        FUNCTION("%field = getelementptr i8, ptr %list, i64 8\n" COLLECT READ("field")),
        FUNCTION(FAR "%item = load i64, ptr %far\n" COLLECT "ret i64 %item\n"),
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        Codegen *g = parse(&((Fixture *)*state)->arena, samples[i]);
        const char *problem = codegen_verify(g);
        if (problem) fail_msg("%s\n%s", problem, samples[i]);
        codegen_dispose(g);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(unprotected_addresses_are_refused_until_the_pass_has_run),
        FIXTURE_TEST(sound_code_is_accepted_as_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
