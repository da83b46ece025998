// From the bytes of a file to UTF-8. They may be UTF-8, UTF-16 with a byte-order mark, or else Windows-1252.
#pragma once

#include "base/message.h"
#include "base/text.h"

typedef struct {
    Text text; // Without a byte-order mark. It may be a part of the bytes themselves.
    bool refused;
    MessageId reason; // For the refusal: the bytes are not text, or are in some other encoding.
    bool is_windows_1252;
    size_t first_invalid; // In `text`: the first character that was not UTF-8.
} Decoded;

Decoded encoding_decode(Arena *arena, Text bytes);

// The way back: the text in the encoding of `model`, after the same byte-order mark. It must have no character that
// this encoding lacks.
Text encoding_encode_like(Arena *arena, Text text, Text model);
