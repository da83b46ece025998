// The functions behind primitives.def. They follow the conventions at the top of runtime/calls.h.
#pragma once

#include "runtime/layout.h"

// Text --------------------------------------------------------------------------------------------------------------

// The bytes between two offsets, which are taken on trust.
QzView qz_byte_slice(QzView string, int64_t from, int64_t to);

// The general category of a string of one character, as utf8proc numbers it. A stray byte has 0, like the unassigned.
int64_t qz_category(QzView character);

// The phrase LIBRARY_`name` of messages/library.def in the user's language, with the arguments in its placeholders.
QzView qz_phrase(QzView name, const QzList *arguments);
