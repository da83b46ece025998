// Finds the calls that led to an error. The unwinder gives return addresses and each module's marks turn them into
// places, so code that does not fail pays nothing.
#include "runtime/context.h"

#include <unwind.h>

typedef struct {
    QzRun *run;
    size_t frames_left;
    bool met_program, met_call;
} Trace;

QzPlace qz_site_place(const QzSite *site) {
    if (!site) return (QzPlace){0};
    const char *base = (const char *)site;
    const char *function = site->function_offset ? base + site->function_offset : NULL;
    return (QzPlace){base + site->file_offset, function, site->line, site->column};
}

static const QzModule *module_at(const QzRun *run, uintptr_t address) {
    for (size_t i = run->module_count; i-- > 0;) {
        const QzModule *module = run->modules[i];
        if (address > (uintptr_t)module->code_start && address <= (uintptr_t)module->code_end) return module;
    }
    return NULL;
}

static const void *relative_target(const int32_t *field) {
    return (const char *)field + *field;
}

static const QzSite *site_of_call(const QzModule *module, uintptr_t return_address) {
    const QzCallMark *low = module->marks;
    const QzCallMark *high = module->marks_end;
    while (low < high) {
        const QzCallMark *middle = low + (high - low) / 2;
        if ((uintptr_t)relative_target(&middle->code_offset) < return_address)
            low = middle + 1;
        else
            high = middle;
    }
    return low != module->marks_end && low->site_offset ? relative_target(&low->site_offset) : NULL;
}

static bool is_same_line(QzPlace a, QzPlace b) {
    return a.file == b.file && a.function == b.function && a.line == b.line;
}

// A function may fail at the place of its call, which the error itself then shows.
static bool is_shown_already(Trace *trace, const QzSite *call) {
    bool is_first = !trace->met_call;
    trace->met_call = true;
    QzPlace place = qz_site_place(call);
    QzPlace shown = trace->run->error.error.place;
    return is_first && is_same_line(place, shown) && place.column == shown.column;
}

// Each line is listed once, which folds a recursion however many functions it goes through.
static bool add_call(QzErrorRecord *record, const QzSite *site) {
    QzPlace place = qz_site_place(site);
    size_t index = 0;
    while (index < record->error.call_count && !is_same_line(record->calls[index].place, place)) index++;
    if (index == QZ_TRACED_CALLS) return false;
    if (index == record->error.call_count) record->calls[record->error.call_count++] = (QzTracedCall){place, 0};
    record->calls[index].repeats++;
    return true;
}

static _Unwind_Reason_Code visit_frame(struct _Unwind_Context *frame, void *data) {
    Trace *trace = data;
    QzRun *run = trace->run;
    if (_Unwind_GetCFA(frame) > (uintptr_t)run->entry) return _URC_END_OF_STACK;

    uintptr_t address = _Unwind_GetIP(frame);
    const QzModule *module = module_at(run, address);
    if (!module) return _URC_NO_REASON;

    // The program's innermost frame has called the runtime, which leaves no mark. The error's own site tells of it.
    const QzSite *site = trace->met_program ? site_of_call(module, address) : NULL;
    trace->met_program = true;
    if (site && is_shown_already(trace, site)) return _URC_NO_REASON;
    if (trace->frames_left-- > 0 && (!site || add_call(&run->error, site))) return _URC_NO_REASON;
    run->error.error.more_calls = true;
    return _URC_END_OF_STACK;
}

void qz_trace_calls(QzRun *run, const QzSite *innermost, size_t most_frames) {
    if (innermost && !add_call(&run->error, innermost)) run->error.error.more_calls = true;
    if (run->error.error.more_calls) return;
    Trace trace = {.run = run, .frames_left = most_frames};
    _Unwind_Backtrace(visit_frame, &trace);
}
