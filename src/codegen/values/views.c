#include "codegen/values/views.h"

View view_of(Codegen *g, Value value) {
    View view;
    view.buffer = ir_extract(g, value, 0);
    view.start = ir_extract(g, value, 1);
    view.count = ir_extract(g, value, 2);
    return view;
}

Value view_value(Codegen *g, View view) {
    return ir_aggregate(g, g->view, VALUES(view.buffer, view.start, view.count));
}

Value view_item(Codegen *g, View view, LLVMTypeRef item, Value index) {
    Value items = ir_offset(g, view.buffer, sizeof(QzBuffer));
    Value first = ir_element(g, item, items, ir_widen(g, view.start));
    return index ? ir_element(g, item, first, index) : first;
}
