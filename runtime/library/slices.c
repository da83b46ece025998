// Searching and cutting strings by bytes, for the modules that scan text.
#include "runtime/library/primitives.h"
#include "runtime/text/text.h"

QzView qz_byte_slice(QzView string, int64_t from, int64_t to) {
    return qz_string_piece(string, (size_t)from, (size_t)to);
}

typedef uint8_t Block __attribute__((vector_size(16)));
typedef uint64_t Halves __attribute__((vector_size(16)));

int64_t qz_find_bytes(QzView string, int64_t from, int64_t wanted) {
    const uint8_t *bytes = (const uint8_t *)qz_string_bytes(string);
    uint8_t a = (uint8_t)wanted;
    uint8_t b = (uint8_t)(wanted >> 8);
    uint8_t c = (uint8_t)(wanted >> 16);
    size_t at = (size_t)from;
    for (; at + sizeof(Block) <= string.count; at += sizeof(Block)) {
        Block block;
        memcpy(&block, bytes + at, sizeof block);
        Halves hits = (Halves)((block == a) | (block == b) | (block == c));
        if (hits[0]) return (int64_t)at + __builtin_ctzll(hits[0]) / 8;
        if (hits[1]) return (int64_t)at + 8 + __builtin_ctzll(hits[1]) / 8;
    }
    while (at < string.count && bytes[at] != a && bytes[at] != b && bytes[at] != c) at++;
    return (int64_t)at;
}
