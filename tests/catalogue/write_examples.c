// Writes the two programs of each explanation into the working folder, as CODE.wrong.EXT and CODE.mended.EXT.
#include "base/message.h"
#include "base/text.h"

#include <stdio.h>

static bool write_program(Arena *arena, const Explanation *explanation, const char *role, const char *program) {
    FILE *file = fopen(text_format(arena, "%s.%s.%s", explanation->code, role, explanation->extension), "w");
    if (!file) return false;
    bool written = fputs(program, file) >= 0;
    return fclose(file) == 0 && written;
}

int main(void) {
    Arena arena = {0};
    bool written = true;
    const Explanation *explanation;
    for (size_t i = 0; written && (explanation = explanation_at(i)); i++)
        written = write_program(&arena, explanation, "wrong", explanation->wrong) &&
                  write_program(&arena, explanation, "mended", explanation->mended);
    if (!written) perror("write_examples");
    arena_free(&arena);
    return !written;
}
