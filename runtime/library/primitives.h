// The functions behind primitives.def. They follow the conventions at the top of runtime/calls.h.
#pragma once

#include "runtime/layout.h"

// Text --------------------------------------------------------------------------------------------------------------

// The phrase LIBRARY_`name` of messages/library.def in the user's language, with the arguments in its placeholders.
QzView qz_phrase(QzView name, const QzList *arguments);
