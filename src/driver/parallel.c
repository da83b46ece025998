#include "driver/parallel.h"

#include "codegen/parts/merge.h"
#include "codegen/parts/parts.h"
#include "driver/stack.h"

typedef struct {
    const Parts *parts;
    uint32_t index;
    Compilation *timed; // Only for the job that runs on the compilation's own thread.
    bool verify;
    Arena arena;
    Codegen *codegen;
    Stack *stack; // NULL if it has no thread of its own.
    bool is_finished;
    const char *fault;
    Text object_file;
} Job;

static const char *compile(Job *job) {
    const char *fault = codegen_optimise(job->codegen);
    if (job->timed) compilation_end_phase(job->timed, PHASE_OPTIMISE);
    if (!fault && job->verify) fault = codegen_verify(job->codegen);
    return fault ? fault : codegen_emit(job->codegen, OUTPUT_OBJECT, &job->object_file);
}

static void run_job(void *data) {
    Job *job = data;
    jmp_buf exhausted;
    job->arena.on_exhaustion = &exhausted;
    if (!setjmp(exhausted)) {
        job->codegen = parts_new(&job->arena, job->parts, job->index);
        job->fault = parts_load(job->codegen, job->parts);
        if (!job->fault) job->fault = compile(job);
        job->is_finished = true;
    }
    if (job->codegen) codegen_dispose(job->codegen);
}

// Every part gets a thread even if there are fewer processors, since the system then evens out their unequal sizes.
static void run_jobs(Job *jobs, uint32_t count) {
    for (uint32_t i = 1; i < count && stack_is_plentiful(); i++) jobs[i].stack = stack_start(run_job, &jobs[i]);
    for (uint32_t i = 0; i < count; i++)
        if (!jobs[i].stack) run_job(&jobs[i]);
    for (uint32_t i = 0; i < count; i++)
        if (jobs[i].stack) stack_finish(jobs[i].stack);
}

static const char *join_results(Arena *arena, const Job *jobs, uint32_t count, Text *object_file) {
    Text *objects = ARENA_ARRAY(arena, Text, count);
    for (uint32_t i = 0; i < count; i++) {
        if (!jobs[i].is_finished) longjmp(*arena->on_exhaustion, 1);
        if (jobs[i].fault) return jobs[i].fault;
        objects[i] = jobs[i].object_file;
    }
    *object_file = merge_objects(arena, objects, count);
    return NULL;
}

const char *parallel_compile(Compilation *compilation, Text *object_file) {
    Parts *parts = NULL;
    const char *fault = parts_cut(compilation->codegen, &parts);
    if (fault) return fault;
    if (!parts) {
        Job whole = {.timed = compilation, .verify = compilation->verify, .codegen = compilation->codegen};
        fault = compile(&whole);
        *object_file = whole.object_file;
        return fault;
    }
    uint32_t count = parts_count(parts);
    Job *jobs = ARENA_ARRAY(&compilation->arena, Job, count);
    for (uint32_t i = 0; i < count; i++)
        jobs[i] = (Job){.parts = parts, .index = i, .timed = i ? NULL : compilation, .verify = compilation->verify};
    run_jobs(jobs, count);
    for (uint32_t i = 0; i < count; i++) arena_absorb(&compilation->arena, &jobs[i].arena);
    return join_results(&compilation->arena, jobs, count, object_file);
}
