// Values of every type as text.
#pragma once

#include "runtime/layout.h"
#include "runtime/text/writer.h"

extern const QzType qz_any_type;

// For a string at the top level. One inside a container always has its quotes.
typedef enum { QZ_BARE, QZ_QUOTED } QzQuoting;

void qz_format(QzWriter *writer, const void *value, const QzType *type, QzQuoting quoting);
