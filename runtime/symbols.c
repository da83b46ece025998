// The addresses that the JIT gives generated code. They stand in a file of their own, which executables leave out.
#include "runtime/calls.h"
#include "runtime/library/primitives.h"
#include "runtime/run.h"
#include "runtime/system/output.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define SYMBOL(name) {#name, (void (*)(void))name}

// clang-format off
const QzSymbol qz_symbols[] = {
#define FUNCTION(name, memory, ending) SYMBOL(name),
#include "runtime/calls.def"
#include "runtime/library/calls.def"
#undef FUNCTION

    // What LLVM itself may call.
    SYMBOL(memcpy), SYMBOL(memmove), SYMBOL(memset), SYMBOL(bcmp), SYMBOL(memchr), SYMBOL(strlen),
    SYMBOL(exp10), SYMBOL(ldexp), SYMBOL(sincos), SYMBOL(sqrt), SYMBOL(floor), SYMBOL(ceil), SYMBOL(trunc),
};
// clang-format on

const size_t qz_symbol_count = sizeof qz_symbols / sizeof *qz_symbols;
