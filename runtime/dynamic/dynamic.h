// Making dynamic values, for the built-ins and for hosts. Inside qz_run_call only.
#pragma once

#include "runtime/layout.h"

QzView qz_array_empty(void);

// A record whose values are still to be set. With no `keys`, it gets its own, none so far but with that much room.
QzRecord *qz_record_new(const QzShape *keys, uint32_t room);

// For one with its own keys: where the value of a key goes, which is added if it is new.
QzValue *qz_record_put(QzRecord *record, QzView key);
