// The addresses that the JIT gives generated code. They stand in a file of their own, which executables leave out.
#include "runtime/calls.h"
#include "runtime/run.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define SYMBOL(name) {#name, (void (*)(void))name}

// clang-format off
const QzSymbol qz_symbols[] = {
    SYMBOL(qz_fail), SYMBOL(qz_report), SYMBOL(qz_refill), SYMBOL(qz_allocate), SYMBOL(qz_instantiate),
    SYMBOL(qz_string_concat), SYMBOL(qz_string_length), SYMBOL(qz_string_at), SYMBOL(qz_string_character_from),
    SYMBOL(qz_string_equal), SYMBOL(qz_string_compare), SYMBOL(qz_string_find), SYMBOL(qz_string_replace_at),
    SYMBOL(qz_string_slice), SYMBOL(qz_string_starts_with), SYMBOL(qz_string_ends_with), SYMBOL(qz_string_split),
    SYMBOL(qz_string_fields), SYMBOL(qz_string_join), SYMBOL(qz_string_trim), SYMBOL(qz_string_replace),
    SYMBOL(qz_string_upper), SYMBOL(qz_string_lower), SYMBOL(qz_string_ord), SYMBOL(qz_string_chr), SYMBOL(qz_str),
    SYMBOL(qz_str_int), SYMBOL(qz_fixed), SYMBOL(qz_parse_int), SYMBOL(qz_parse_float), SYMBOL(qz_list_grow),
    SYMBOL(qz_list_insert), SYMBOL(qz_list_remove), SYMBOL(qz_list_slice), SYMBOL(qz_list_repeat), SYMBOL(qz_list_sort),
    SYMBOL(qz_list_sort_by), SYMBOL(qz_map_new), SYMBOL(qz_map_find_int), SYMBOL(qz_map_find_string),
    SYMBOL(qz_map_put_int), SYMBOL(qz_map_put_string), SYMBOL(qz_map_remove_int), SYMBOL(qz_map_remove_string),
    SYMBOL(qz_map_missing), SYMBOL(qz_map_keys), SYMBOL(qz_map_next), SYMBOL(qz_map_key_at), SYMBOL(qz_map_value_at),
    SYMBOL(qz_array_grow), SYMBOL(qz_array_append), SYMBOL(qz_array_extend), SYMBOL(qz_record_find),
    SYMBOL(qz_record_like), SYMBOL(qz_value_equal),
    SYMBOL(qz_builtin_length), SYMBOL(qz_builtin_append), SYMBOL(qz_builtin_rest), SYMBOL(qz_builtin_print),
    SYMBOL(qz_builtin_print_lines), SYMBOL(qz_builtin_put_joined), SYMBOL(qz_builtin_print_spaced),
    SYMBOL(qz_builtin_put_spaced), SYMBOL(qz_builtin_count), SYMBOL(qz_builtin_outcome_or), SYMBOL(qz_builtin_host),
    SYMBOL(qz_print), SYMBOL(qz_print_int), SYMBOL(qz_print_string), SYMBOL(qz_eprintln), SYMBOL(qz_printf),
    SYMBOL(qz_args), SYMBOL(qz_env), SYMBOL(qz_read_line), SYMBOL(qz_read_file), SYMBOL(qz_write_file),
    SYMBOL(qz_clock), SYMBOL(qz_exit), SYMBOL(qz_panic), SYMBOL(qz_string_to_c), SYMBOL(qz_string_from_c),
    SYMBOL(qz_before_c_call), SYMBOL(qz_call_host), SYMBOL(qz_main), SYMBOL(qz_export_enter), SYMBOL(qz_export_leave),
    SYMBOL(qz_export_string),

    // What the code generator asks for, and what LLVM may turn that into.
    SYMBOL(memcpy), SYMBOL(memmove), SYMBOL(memset), SYMBOL(memcmp), SYMBOL(bcmp), SYMBOL(memchr), SYMBOL(strlen),
    SYMBOL(pow), SYMBOL(exp), SYMBOL(exp2), SYMBOL(exp10), SYMBOL(ldexp), SYMBOL(log), SYMBOL(sin), SYMBOL(cos),
    SYMBOL(sincos), SYMBOL(sqrt), SYMBOL(floor), SYMBOL(ceil), SYMBOL(trunc), SYMBOL(fmod),
};
// clang-format on

const size_t qz_symbol_count = sizeof qz_symbols / sizeof *qz_symbols;
