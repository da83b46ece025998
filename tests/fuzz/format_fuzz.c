// Takes any bytes as a file to format, in $QZ_FUZZ_LANGUAGE. The formatter may refuse only what is not text or has a
// syntax error, and must find nothing to change in its own result.
#include "driver/format.h"
#include "fuzz.h"

// Gives false for a file that it refuses. The result lives in the compilation's arena.
static bool format(Compilation *compilation, Text bytes, Text *formatted) {
    compilation->language = fuzz_language();
    compilation->is_protected = true;
    if (format_file(compilation, "input", bytes, formatted)) return true;
    bool was_text = compilation->job.program != NULL;
    if (was_text && !compilation->diagnostics.error_count) fuzz_require_sound(compilation->failure.text);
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
