#include "base/suggest.h"

#include "base/utf8.h"
#include "runtime/sizes.h"

#include <utf8proc.h>

enum {
    LONGEST_NAME = 48,      // In code points. Longer names get no suggestion.
    ALLOWANCE = 400 * 1000, // Candidates that one compilation may weigh.
    EDIT = 2,               // The cost of adding, dropping, changing or swapping letters. A change of case costs less.
};

typedef struct {
    int32_t letters[LONGEST_NAME];
    size_t count;
} Spelling;

// False if the name is too long.
static bool spell(Text name, Spelling *spelling) {
    for (spelling->count = 0; name.size && spelling->count < LONGEST_NAME; spelling->count++)
        spelling->letters[spelling->count] = utf8proc_tolower(utf8_take(&name));
    return name.size == 0;
}

// The optimal string alignment distance, or any number over `limit` if it is more than that.
static size_t count_edits(const Spelling *a, const Spelling *b, size_t limit) {
    if (a->count > b->count + limit || b->count > a->count + limit) return limit + 1;
    size_t rows[3][LONGEST_NAME + 1] = {{0}};
    for (size_t j = 0; j <= b->count; j++) rows[0][j] = j;
    for (size_t i = 1; i <= a->count; i++) {
        size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        size_t least = row[0] = i;
        for (size_t j = 1; j <= b->count; j++) {
            const int32_t *x = &a->letters[i - 1], *y = &b->letters[j - 1];
            row[j] = qz_smaller(qz_smaller(above[j], row[j - 1]) + 1, above[j - 1] + (*x != *y));
            if (i > 1 && j > 1 && *x == y[-1] && x[-1] == *y) row[j] = qz_smaller(row[j], two_above[j - 2] + 1);
            least = qz_smaller(least, row[j]);
        }
        if (least > limit) return least;
    }
    return rows[a->count % 3][b->count];
}

Suggestion suggest_start(Diagnostics *diagnostics, Text wanted) {
    Suggestion suggestion = {.diagnostics = diagnostics, .wanted = wanted};
    Spelling spelling;
    // One slip in three letters, and at most three. Any short name resembles any other, so there only case may differ.
    if (spell(wanted, &spelling)) suggestion.distance = EDIT * (qz_smaller(spelling.count / 3, 3) + 1);
    return suggestion;
}

bool suggest_consider(Suggestion *suggestion, Text candidate) {
    if (suggestion->diagnostics) {
        if (suggestion->diagnostics->suggestions_weighed >= ALLOWANCE) return false;
        suggestion->diagnostics->suggestions_weighed++;
    }
    Spelling wanted, other;
    if (!spell(suggestion->wanted, &wanted) || !spell(candidate, &other)) return true;
    if (text_equal(suggestion->wanted, candidate)) return true;

    size_t edits = count_edits(&wanted, &other, suggestion->distance / EDIT);
    size_t distance = edits ? edits * EDIT : 1;
    if (distance < suggestion->distance) {
        suggestion->distance = distance;
        suggestion->best = candidate;
    }
    return true;
}

bool suggest_help(const Suggestion *suggestion, Diagnostic *diagnostic) {
    if (!suggestion->best.bytes) return false;
    const char *name = text_to_string(suggestion->diagnostics->arena, suggestion->best);
    diag_help(suggestion->diagnostics, diagnostic, MESSAGE(MSG_DID_YOU_MEAN, name));
    return true;
}
