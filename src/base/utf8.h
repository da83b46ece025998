// Reading and writing the code points of UTF-8 text.
#pragma once

#include "base/text.h"

#include <stdint.h>

enum { UTF8_INVALID = -1, UTF8_REPLACEMENT = 0xFFFD };

// Takes the first code point off `text`, which is not empty. A byte that starts none gives UTF8_INVALID.
int32_t utf8_take(Text *text);

void utf8_add(Buffer *buffer, int32_t code_point);

// The code points that start in `text`, which may be cut anywhere out of valid UTF-8.
uint32_t utf8_count(Text text);

// The size of the longest start of `text` that is valid.
size_t utf8_valid_size(Text text);
