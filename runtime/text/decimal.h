// What writing and reading decimal numbers share.
#pragma once

#include "runtime/errors/error.h"

#include <locale.h>

// Those that a double holds exactly.
enum { QZ_EXACT_POWERS = 23 };
static const double qz_powers_of_ten[QZ_EXACT_POWERS] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                         1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                         1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

// A host may have chosen a locale whose point is a comma. Gives what `qz_leave_plain_locale` needs.
static inline locale_t qz_enter_plain_locale(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) qz_fail_out_of_memory();
    return uselocale(plain);
}

static inline void qz_leave_plain_locale(locale_t previous) {
    freelocale(uselocale(previous));
}
