// The passes that all languages use, in the order in which passes_run takes them. Each is linear, or nearly so, in the
// size of the program.
#pragma once

#include "core/passes.h"
#include "core/walk.h"

// Turns each IS_SET whose answer is known into a constant.
void pass_decide_is_set(Program *program, PassOptions options);

// Removes the branches that a constant condition rules out, the statements that follow one that cannot finish, and the
// blocks that only wrap one node.
void pass_prune(Program *program);

// Drops the functions that nothing can call. It takes either form, and runs again after passes that remove calls.
void pass_drop_unreachable(Program *program, PassOptions options);

// Lets an append reuse the bytes that were dropped from the end of a string, where nothing else has seen them.
void pass_follow_string_ends(Program *program);

// Turns each IS_SET that is left into a read of a bool, which is set along with the variable.
void pass_add_set_flags(Program *program);

// Turns the comparisons of compound values, and the searches of maps by such keys, into calls of functions that it
// writes.
void pass_derive(Program *program);

// Removes every FUNCTION, and leaves each function using only its own variables and the globals:
//
// - A function that was a value takes its closure as a new first parameter, `self`, and FUNCTION becomes a CLOSURE of
//   the same type with that function as its entry. A named static procedure keeps its parameters, and gets a glue
//   entry that calls it. A dynamic function gets CONVENTION_DYNAMIC.
// - Each use of an outer variable is `CAPTURE(GET self)`, at the place of the use.
// - A variable that cannot change once it is captured is captured by value.
// - Any other lives in a cell: a struct of one field, of a type that no other variable has. Its LET makes the STRUCT,
//   from a NIL if the variable starts unset, GET becomes FIELD, and SET becomes SET_FIELD.
// - If a local is only ever given one FUNCTION, boxed or not, that function reads it as `GET self`. If the function
//   also captures nothing and has no identity, every read is a new CLOSURE node. Only so can two share an entry.
void pass_convert_closures(Program *program);

// The passes of core/dynamic/ run here, and leave the low form.

// Makes a plain value of each reference parameter that nothing can change during the call.
void pass_demote_references(Program *program);

// Folds the globals that only ever hold one constant.
void pass_fold_globals(Program *program, PassOptions options);

// Turns each CALL_VALUE that can reach only one function into a CALL of its entry. Where that leaves no CALL_VALUE of a
// type, its CLOSUREs lose their entries. No function value may come from another program.
void pass_make_calls_direct(Program *program);

// Inlines the small functions that change a struct of numbers through a parameter, for pass_split_structs.
void pass_inline_changes(Program *program);

// Tries the base cases of a large recursive function before each call that it makes of itself.
void pass_copy_base_cases(Program *program);

// Turns the globals that only `initialise` uses into its locals, and drops those that nothing uses.
void pass_localise_globals(Program *program);

// Sets `is_shown_in_itself` on the types that may be printed while a value of theirs is inside itself.
void pass_find_shown_cycles(Program *program, PassOptions options);

// Holds changed structs in place wherever no second reference can see them. It is only for a closed program.
void pass_split_structs(Program *program);

// Moves pieces of giant functions into functions of their own, because LLVM's time grows faster than a function's size.
void pass_outline(Program *program);

// In a large program, marks the functions that are not worth optimising, and those that inlining would make giants of.
void pass_hint_effort(Program *program);

// Sets `is_in_place` on the small struct types that nothing changes.
void pass_place_structs(Program *program);

// Decides how the other types are held: sets `is_boxed`, `words` and `has_pointer_variant`.
void pass_box_values(Program *program);

// Sets `is_read_only` on the list and struct literals whose value, with all that is in it, nothing can change,
// and `is_table` on the globals that only ever hold one.
void pass_find_read_only(Program *program);

// In loops that fill a list, turns LIST_PUSH into LIST_PUSH_ONE_OF, and may add a LIST_FILL_ROOM.
void pass_make_list_room(Program *program);

// Sets `checks_stack` on enough calls that the stack grows by less than the runtime's margin between two checks.
void pass_place_stack_checks(Program *program);
