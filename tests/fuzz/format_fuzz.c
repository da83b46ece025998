// Takes any bytes as a file to format. The formatter's own check must never find that it has changed the program, and
// it must find nothing to change in its own result.
#include "driver/format.h"
#include "fuzz.h"

#include <string.h>

// Gives false for a file that it refuses. The result lives in the compilation's arena.
static bool format(Compilation *compilation, Text bytes, Text *formatted) {
    compilation->language = fuzz_language();
    compilation->is_protected = true;
    if (format_file(compilation, "input", bytes, formatted)) return true;
    Failure failure = compilation->failure;
    const char *own_fault = diag_phrase(&compilation->diagnostics, MESSAGE(MSG_PLEASE_REPORT_FAULT));
    if (failure.help && strcmp(failure.help, own_fault) == 0) fuzz_require_sound(failure.text);
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Compilation first, second;
    compilation_init(&first, LOCALE_ENGLISH);
    compilation_init(&second, LOCALE_ENGLISH);
    Text once, twice;
    if (format(&first, (Text){(const char *)data, size}, &once)) {
        if (!format(&second, once, &twice)) fuzz_require_sound("the formatter refuses its own result");
        if (!text_equal(once, twice)) fuzz_require_sound("the formatter changes its own result");
    }
    compilation_free(&second);
    compilation_free(&first);
    return 0;
}
