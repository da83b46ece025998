#include "runtime/dynamic/dynamic.h"

#include "runtime/calls.h"
#include "runtime/run.h"

QzValue qz_value_from_view(QzView view, QzTag tag) {
    if (view.buffer->room == 0 && view.count == view.buffer->used) return (uintptr_t)view.buffer | tag | QZ_TAG_WHOLE;
    QzViewCell *cell = qz_allocate(sizeof *cell);
    *cell = (QzViewCell){view.start, view.count, view.buffer};
    return (uintptr_t)cell | tag;
}

QzView qz_array_empty(void) {
    static const _Alignas(8) QzBuffer empty = {0};
    return (QzView){(QzBuffer *)&empty, 0, 0};
}
