#include "core/passes.h"

#include "core/dynamic/dynamic.h"
#include "core/passes/steps.h"

// From the high form to the low. Every program needs these.
static void lower(Program *program, PassOptions options) {
    pass_decide_is_set(program, options);
    pass_prune(program);
    pass_drop_unreachable(program, options);
    pass_follow_string_ends(program);
    pass_add_set_flags(program);
    pass_derive(program);
    pass_convert_closures(program);
    dynamic_lower(program, options);
}

static void finish_plainly(Program *program, PassOptions options) {
    pass_prune(program);
    pass_drop_unreachable(program, options);
    if (!options.is_debugged) pass_outline(program);
    pass_box_values(program);
}

static void finish_optimised(Program *program, PassOptions options) {
    // Other entries at a prompt may call the functions that this one makes, and change its structs.
    bool is_alone = !program_has_persistent_globals(program);
    bool is_closed = is_alone && !options.is_open;

    pass_demote_references(program);
    pass_fold_globals(program, options);
    pass_prune(program);
    pass_drop_unreachable(program, options);
    if (is_alone) pass_make_calls_direct(program);
    if (!options.is_debugged) {
        if (is_closed) pass_inline_changes(program);
        pass_copy_base_cases(program);
        pass_drop_unreachable(program, options);
    }
    pass_localise_globals(program);
    pass_find_shown_cycles(program, options);
    if (is_closed) pass_split_structs(program);
    pass_outline(program);
    pass_hint_effort(program);
    if (is_alone) pass_place_structs(program);
    pass_box_values(program);
    pass_find_read_only(program);
    pass_make_list_room(program);
}

void passes_run(Program *program, PassOptions options) {
    lower(program, options);
    (options.optimise ? finish_optimised : finish_plainly)(program, options);
    pass_place_stack_checks(program);
}
