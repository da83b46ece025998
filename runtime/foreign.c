// Calls out of a program: to C functions, and to those of a host.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/text.h"

const char *qz_string_to_c(QzView string) {
    if (!string.buffer) return NULL;
    char *copy = qz_allocate_bytes((size_t)string.count + 1);
    memcpy(copy, qz_string_bytes(string), string.count);
    copy[string.count] = '\0';
    return copy;
}

QzView qz_string_from_c(const char *string) {
    return string ? qz_string_new(string, strlen(string)) : QZ_NIL_STRING;
}

void qz_before_c_call(void) {
    QzOutput *output = &qz_thread.run->output;
    if (output->writer.next != output->writer.start) qz_output_flush();
    output->shared_with_c = true;
}

// Gives the site of any host call that this one is inside.
static const QzSite *begin_host_call(QzRun *run, const QzSite *site) {
    if (qz_output_pending(&run->output)) qz_output_flush();
    const QzSite *outer = run->host_site;
    run->host_site = site;
    return outer;
}

void qz_call_host(uint32_t index, QzSlot *slots, const QzSite *site) {
    QzRun *run = qz_thread.run;
    const QzSite *outer = begin_host_call(run, site);
    if (index >= run->settings.host_count) qz_error_raise(site, QZ_MESSAGE(RUN_NO_HOST));
    const QzHostCall *host = &run->settings.hosts[index];
    host->call(run, slots, host->data);
    run->host_site = outer;
}

QzValue qz_builtin_host(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count, const QzSite *site) {
    QzRun *run = qz_thread.run;
    const QzSite *outer = begin_host_call(run, site);
    if (self->host_index >= run->settings.host_count) qz_error_raise(site, QZ_MESSAGE(RUN_NO_HOST));
    const QzHostCall *host = &run->settings.hosts[self->host_index];
    QzValue result = host->call_dynamic(run, arguments, count, host->data);
    run->host_site = outer;
    return result;
}
