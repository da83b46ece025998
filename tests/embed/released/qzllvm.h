// The declarations of include/qzllvm.h in version 0.1.0. They must never change.

#ifndef QZLLVM_H
#define QZLLVM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

const char *qz_version(void);

typedef enum {
    QZ_OK,
    QZ_COMPILE_ERROR,
    QZ_RUNTIME_ERROR,
    QZ_EXIT,
    QZ_MISUSE,
    QZ_SYSTEM_ERROR,
    QZ_BUSY,
} QzStatus;

typedef enum {
    QZ_NIL,
    QZ_BOOL,
    QZ_INT,
    QZ_FLOAT,
    QZ_STRING,
    QZ_OTHER,
} QzVariantType;

typedef struct {
    QzVariantType type;
    union {
        bool boolean;
        int64_t integer;
        double real;

        struct {
            const char *bytes;
            size_t size;
        } string;
    };
} QzVariant;

static inline QzVariant qz_bytes(const char *bytes, size_t size) {
    QzVariant value;
    value.type = QZ_STRING;
    value.string.bytes = bytes;
    value.string.size = size;
    return value;
}

static inline QzVariant qz_string(const char *text) {
    return qz_bytes(text, text ? strlen(text) : 0);
}

static inline QzVariant qz_nil(void) {
    QzVariant value = qz_bytes(NULL, 0);
    value.type = QZ_NIL;
    return value;
}

static inline QzVariant qz_bool(bool boolean) {
    QzVariant value = qz_nil();
    value.type = QZ_BOOL;
    value.boolean = boolean;
    return value;
}

static inline QzVariant qz_int(int64_t integer) {
    QzVariant value = qz_nil();
    value.type = QZ_INT;
    value.integer = integer;
    return value;
}

static inline QzVariant qz_float(double real) {
    QzVariant value = qz_nil();
    value.type = QZ_FLOAT;
    value.real = real;
    return value;
}

typedef struct QzScript QzScript;

typedef struct {
    const char *language;
    const char *locale;

    const char *const *arguments;
    size_t argument_count;

    bool unoptimised;
    bool debug_info;
    bool interruptible;

    bool no_files;
    bool no_environment;
    bool no_imports;
    bool no_extern;

    size_t max_heap;

    size_t stack_size;

    void (*output)(const char *bytes, size_t size, void *data);
    void *output_data;
} QzOptions;

QzScript *qz_script_new(const QzOptions *options);

QzStatus qz_script_free(QzScript *script);

QzStatus qz_script_compile(QzScript *script, const char *name, const char *source);
QzStatus qz_script_compile_bytes(QzScript *script, const char *name, const char *bytes, size_t size);
QzStatus qz_script_compile_file(QzScript *script, const char *path);

QzStatus qz_script_run(QzScript *script);

int qz_script_exit_status(const QzScript *script);

QzStatus qz_script_interrupt(QzScript *script);

void qz_script_cancel_interrupt(QzScript *script);

typedef struct {
    bool is_warning;
    const char *code;
    const char *message;
    const char *help;
    const char *file;
    uint32_t line, column;
} QzDiagnostic;

const QzDiagnostic *qz_script_diagnostic(const QzScript *script, size_t index);

const QzDiagnostic *qz_script_error(const QzScript *script);

const char *qz_script_report(QzScript *script);

QzStatus qz_script_call(QzScript *script, const char *name, const QzVariant *arguments, size_t argument_count,
                        QzVariant *results, size_t result_count);

typedef struct QzProcedure QzProcedure;
QzStatus qz_script_find(QzScript *script, const char *name, QzProcedure **procedure);
QzStatus qz_procedure_call(QzProcedure *procedure, const QzVariant *arguments, size_t argument_count,
                           QzVariant *results, size_t result_count);

enum { QZ_MAX_PARAMETERS = 16 };

typedef void (*QzCFunction)(void);
QzStatus qz_script_function(QzScript *script, const char *name, const char *signature, QzCFunction *function);

QzStatus qz_script_function_status(QzScript *script);

typedef QzStatus QzHostFunction(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data);

QzStatus qz_script_offer(QzScript *script, const char *name, const char *signature, QzHostFunction *function,
                         void *data);

QzStatus qz_script_raise(QzScript *script, const char *message);

#ifdef __cplusplus
}
#endif

#endif
