#include "driver/run/procedure.h"

#include "base/suggest.h"
#include "front/outcome.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const Span nowhere = {0};

// Arguments ---------------------------------------------------------------------------------------------------------

// The C library would also take leading spaces, hexadecimal, `inf` and `nan`.
static bool is_made_of(const char *word, const char *characters) {
    return word[0] && !word[strspn(word, characters)];
}

static Node *parse_int(Program *program, const char *word) {
    char *end = NULL;
    errno = 0;
    int64_t value = strtoll(word, &end, 10);
    return is_made_of(word, "+-0123456789") && !*end && !errno ? build_integer(program, nowhere, &type_int, value)
                                                               : NULL;
}

static Node *parse_float(Program *program, const char *word) {
    char *end = NULL;
    double value = strtod(word, &end);
    return is_made_of(word, "+-.eE0123456789") && !*end && isfinite(value) ? build_float(program, nowhere, value)
                                                                           : NULL;
}

static Node *parse_bool(Program *program, const char *word) {
    bool is_true = strcmp(word, "true") == 0;
    return is_true || strcmp(word, "false") == 0 ? build_bool(program, nowhere, is_true) : NULL;
}

static bool can_be_written(const Type *type) {
    if (type->kind == TYPE_OPTIONAL) return can_be_written(type->element);
    return type == &type_int || type == &type_float || type == &type_bool || type == &type_string;
}

// NULL if the word is no value of the type.
static Node *parse_value(Program *program, const char *word, const Type *type) {
    if (type == &type_int) return parse_int(program, word);
    if (type == &type_float) return parse_float(program, word);
    if (type == &type_bool) return parse_bool(program, word);
    if (type == &type_string) return build_string(program, nowhere, text_of(word));

    if (strcmp(word, "nil") == 0) return build_nil(program, nowhere, type);
    Node *value = parse_value(program, word, type->element);
    return value ? build_op(program, nowhere, OP_SOME, NODES(value)) : NULL;
}

static Node *parse_argument(Compilation *compilation, const Variable *parameter, const char *word) {
    const char *type = type_name(&compilation->arena, parameter->type);
    if (!can_be_written(parameter->type)) {
        compilation_fail(compilation, MESSAGE(MSG_PROC_PARAMETER_TYPE, parameter->name, type));
        return NULL;
    }
    Node *value = parse_value(compilation->job.program, word, parameter->type);
    if (!value) compilation_fail(compilation, MESSAGE(MSG_PROC_BAD_ARGUMENT, word, parameter->name, type));
    return value;
}

// The procedure -----------------------------------------------------------------------------------------------------

static bool is_generic(const FrontJob *job, const char *name) {
    VEC_EACH (i, job->generics)
        if (strcmp(job->generics.items[i], name) == 0) return true;
    return false;
}

static Function *find_procedure(Compilation *compilation, const char *name) {
    const Program *program = compilation->job.program;
    Suggestion suggestion = suggest_start(NULL, text_of(name));
    VEC_EACH (i, program->named_functions) {
        Function *function = program->named_functions.items[i];
        if (strcmp(function->name, name) == 0) return function;
        suggest_consider(&suggestion, text_of(function->name));
    }
    if (is_generic(&compilation->job, name)) {
        compilation_fail_with_help(compilation, MESSAGE(MSG_PROC_IS_GENERIC, name),
                                   MESSAGE(MSG_PROC_CALL_AN_INSTANCE, name));
        return NULL;
    }
    compilation_fail(compilation, MESSAGE(MSG_PROC_NOT_FOUND, name));
    const Function *imported = compilation_imported_function(compilation, name);
    if (compilation->language->number) {
        compilation_add_help(compilation, MESSAGE(MSG_PROC_NEEDS_TYPES));
    } else if (imported) {
        const Source *source = sources_position(&compilation->sources, imported->span).source;
        compilation_add_help(compilation, MESSAGE(MSG_PROC_IS_IMPORTED, source->path));
    } else if (suggestion.best.bytes) {
        compilation_add_help(compilation, MESSAGE(MSG_DID_YOU_MEAN, suggestion.best.bytes));
    }
    return NULL;
}

static bool fail_on_count(Compilation *compilation, const Function *procedure, uint32_t count) {
    Arena *arena = &compilation->arena;
    Buffer signature = {.arena = arena};
    buffer_format(&signature, "%s(", procedure->name);
    VEC_EACH (i, procedure->parameters) {
        const Variable *parameter = procedure->parameters.items[i];
        buffer_format(&signature, "%s%s %s", i ? ", " : "", parameter->name, type_name(arena, parameter->type));
    }
    buffer_add_byte(&signature, ')');
    return compilation_fail(compilation, MESSAGE(MSG_PROC_ARGUMENT_COUNT, buffer_text(&signature).bytes,
                                                 text_format(arena, "%u", procedure->parameters.count),
                                                 text_format(arena, "%u", count)));
}

static void print_results(const FrontJob *job, Function *main, Nodes *statements, Node *call) {
    Program *program = job->program;
    if (call->type == &type_void || call->type == &type_never) {
        VEC_PUSH(program->arena, statements, call);
    } else if (call->type->kind != TYPE_TUPLE || job->has_tuples) {
        VEC_PUSH(program->arena, statements, build_print_line(program, nowhere, call));
    } else {
        Variable *results = build_temporary(program, main, statements, call);
        VEC_EACH (i, call->type->fields) {
            Node *result = build_field(program, nowhere, build_get(program, nowhere, results), i);
            VEC_PUSH(program->arena, statements, build_print_line(program, nowhere, result));
        }
    }
}

bool procedure_make_main(Compilation *compilation, const char *name, const char *const *words, uint32_t count) {
    Function *procedure = find_procedure(compilation, name);
    if (!procedure) return false;
    if (procedure->parameters.count != count) return fail_on_count(compilation, procedure, count);

    Program *program = compilation->job.program;
    Function *main = function_new(program, NULL, nowhere, &type_int);
    main->is_glue = true;
    Nodes statements = {0};
    Nodes arguments = {0};
    VEC_EACH (i, procedure->parameters) {
        const Variable *parameter = procedure->parameters.items[i];
        Node *argument = parse_argument(compilation, parameter, words[i]);
        if (!argument) return false;
        if (parameter->storage == STORAGE_REFERENCE)
            argument = build_address(program, nowhere, build_temporary(program, main, &statements, argument));
        VEC_PUSH(program->arena, &arguments, argument);
    }
    print_results(&compilation->job, main, &statements,
                  outcome_or_status(program, main, build_call(program, nowhere, procedure, arguments)));
    VEC_PUSH(program->arena, &statements, build_integer(program, nowhere, &type_int, 0));
    main->body = build_block(program, nowhere, statements);
    program->main = main;
    return true;
}
