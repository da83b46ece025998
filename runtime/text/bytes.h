// Copying and comparing bytes. Most strings are a word or two long, where a call of the C library costs more than the
// work does.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the runtime takes the first byte of a word for its lowest");

static inline uint64_t qz_load_64(const char *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static inline uint32_t qz_load_32(const char *bytes) {
    uint32_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

// Four pieces of four bytes, overlapping as they must, cover any size from 4 to 16 with no branch to mispredict. They
// start at 0, here, and the same distances from the end.
static inline size_t qz_second_piece(size_t size) {
    return size >= 8 ? 4 : 0;
}

static inline void qz_bytes_copy(char *to, const char *from, size_t size) {
    if (size > 16) {
        memcpy(to, from, size);
    } else if (size >= 4) {
        size_t second = qz_second_piece(size);
        memcpy(to, from, 4);
        memcpy(to + second, from + second, 4);
        memcpy(to + size - 4 - second, from + size - 4 - second, 4);
        memcpy(to + size - 4, from + size - 4, 4);
    } else if (size > 0) {
        to[0] = from[0];
        to[size / 2] = from[size / 2];
        to[size - 1] = from[size - 1];
    }
}

static inline bool qz_bytes_equal(const char *left, const char *right, size_t size) {
    if (size > 16) return memcmp(left, right, size) == 0;
    if (size < 4)
        return size == 0 ||
               !((left[0] ^ right[0]) | (left[size / 2] ^ right[size / 2]) | (left[size - 1] ^ right[size - 1]));
    size_t second = qz_second_piece(size);
    size_t third = size - 4 - second;
    return !((qz_load_32(left) ^ qz_load_32(right)) | (qz_load_32(left + second) ^ qz_load_32(right + second)) |
             (qz_load_32(left + third) ^ qz_load_32(right + third)) |
             (qz_load_32(left + size - 4) ^ qz_load_32(right + size - 4)));
}

static inline bool qz_bytes_are_ascii(const char *bytes, size_t size) {
    uint64_t bits = 0;
    if (size < 8) {
        for (size_t i = 0; i < size; i++) bits |= (unsigned char)bytes[i];
    } else {
        for (size_t i = 0; i + 8 < size; i += 8) bits |= qz_load_64(bytes + i);
        bits |= qz_load_64(bytes + size - 8);
    }
    return !(bits & 0x8080808080808080U);
}
