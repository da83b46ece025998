// What a program can learn of its surroundings: its arguments, the environment and the time.
#include "runtime/calls.h"
#include "runtime/containers/list.h"
#include "runtime/context.h"
#include "runtime/text/text.h"

#include <stdlib.h>
#include <time.h>

QzList *qz_args(void) {
    const QzSettings *settings = &qz_thread.run->settings;
    QzList *list = qz_list_new(settings->argument_count, &qz_string_list_type);
    for (size_t i = 0; i < list->count; i++) qz_list_set_string(list, i, qz_string_from_c(settings->arguments[i]));
    return list;
}

QzView qz_env(QzView name) {
    const char *text = qz_thread.run->settings.no_environment ? NULL : qz_name_for_c(name);
    return text && !strchr(text, '=') ? qz_string_from_c(getenv(text)) : QZ_NIL_STRING;
}

double qz_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
