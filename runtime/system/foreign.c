// Calls out of a program: to C functions, and to those of a host.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/text/text.h"

const char *qz_string_to_c(QzView string) {
    if (!string.buffer) return NULL;
    char *copy = qz_allocate_bytes((size_t)string.count + 1);
    memcpy(copy, qz_string_bytes(string), string.count);
    copy[string.count] = '\0';
    return copy;
}

const char *qz_name_for_c(QzView name) {
    return memchr(qz_string_bytes(name), '\0', name.count) ? NULL : qz_string_to_c(name);
}

QzView qz_string_from_c(const char *string) {
    return string ? qz_string_new(string, strlen(string)) : QZ_NIL_STRING;
}

void qz_before_c_call(void) {
    QzOutput *output = &qz_thread.run->output;
    bool is_ready =
        output->shared_with_c && output->writer.next == output->writer.start && !output->broken_pipes && !output->stop;
    if (__builtin_expect(!is_ready, false)) qz_output_yield_to_c();
}

static const QzHostCall *begin_host_call(QzRun *run, uint32_t index, const QzSite *site) {
    qz_flush_if_pending();
    if (index >= run->settings.host_count) qz_error_raise(site, QZ_MESSAGE(RUN_NO_HOST));
    run->host_site = site;
    return &run->settings.hosts[index];
}

void qz_call_host(uint32_t index, QzSlot *slots, const QzSite *site) {
    QzRun *run = qz_thread.run;
    const QzSite *outer = run->host_site; // Of any host call that this one is inside.
    const QzHostCall *host = begin_host_call(run, index, site);
    host->call(run, slots, host->data);
    run->host_site = outer;
}

QzValue qz_builtin_host(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count, const QzSite *site) {
    QzRun *run = qz_thread.run;
    const QzSite *outer = run->host_site;
    const QzHostCall *host = begin_host_call(run, self->host_index, site);
    QzValue result = host->call_dynamic(run, arguments, count, host->data);
    run->host_site = outer;
    return result;
}
