#include "core/passes.h"

#include "core/dynamic/dynamic.h"
#include "core/passes/steps.h"

// A later entry at a prompt may change a struct that this one has made.
static bool has_persistent_globals(const Program *program) {
    VEC_EACH (i, program->globals)
        if (program->globals.items[i]->storage == STORAGE_PERSISTENT) return true;
    return false;
}

static bool is_closed(const Program *program, PassOptions options) {
    return !options.is_open && !has_persistent_globals(program);
}

void passes_run(Program *program, PassOptions options) {
    pass_decide_is_set(program, options);
    pass_prune(program);
    pass_drop_unreachable(program, options);
    pass_follow_string_ends(program);
    pass_add_set_flags(program);
    pass_derive(program);
    pass_convert_closures(program);
    dynamic_lower(program, options);

    if (options.optimise) {
        pass_demote_references(program);
        pass_fold_globals(program, options);
    }
    pass_prune(program);
    pass_drop_unreachable(program, options);
    if (options.optimise && !has_persistent_globals(program)) pass_make_calls_direct(program);
    if (options.optimise && !options.is_debugged) {
        if (is_closed(program, options)) pass_inline_changes(program);
        pass_copy_base_cases(program);
        pass_drop_unreachable(program, options);
    }
    if (options.optimise) {
        pass_localise_globals(program);
        pass_find_shown_cycles(program, options);
        if (is_closed(program, options)) pass_split_structs(program);
    }
    if (options.optimise || !options.is_debugged) pass_outline(program);
    if (options.optimise) {
        pass_hint_effort(program);
        if (!has_persistent_globals(program)) pass_place_structs(program);
    }
    pass_box_values(program);
    if (options.optimise) {
        pass_find_read_only(program);
        pass_make_list_room(program);
    }
    pass_place_stack_checks(program);
}
