// Sums on sizes that C lacks, for the runtime and the compiler alike.
#pragma once

#include <stddef.h>

static inline size_t qz_smaller(size_t left, size_t right) {
    return left < right ? left : right;
}

static inline size_t qz_larger(size_t left, size_t right) {
    return left > right ? left : right;
}

// To a multiple of `step`. A step of 0 asks for nothing, as an alignment of 0 does in an object file.
static inline size_t qz_round_up(size_t size, size_t step) {
    return step ? (size + step - 1) / step * step : size;
}
