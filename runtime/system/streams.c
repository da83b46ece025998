// Readies the standard streams for C code, in a process that is ours.
//
// Whoever shares a pipe or a terminal may have made it non-blocking. The runtime's own reads and writes wait all the
// same, but stdio would drop what does not fit, and libedit would give up.
#include "runtime/system/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

// Opening the master side of a terminal again would make a new terminal.
static bool can_be_opened_again(int descriptor) {
    struct stat status;
    unsigned number = 0;
    if (isatty(descriptor)) return ioctl(descriptor, TIOCGPTN, &number) != 0;
    return fstat(descriptor, &status) == 0 && S_ISFIFO(status.st_mode);
}

// Clearing the flag would clear it for the others too. The same file, opened again, has flags of its own.
static bool make_blocking(int descriptor) {
    static const char *const paths[] = {"/proc/self/fd/0", "/proc/self/fd/1", "/proc/self/fd/2"};
    int flags = fcntl(descriptor, F_GETFL);
    if (flags < 0 || !(flags & O_NONBLOCK)) return true;
    if (!can_be_opened_again(descriptor)) return false;
    int own = open(paths[descriptor], (flags & O_ACCMODE) | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (own < 0) return false;
    bool is_replaced = fcntl(own, F_SETFL, 0) == 0 && dup2(own, descriptor) >= 0;
    close(own);
    return is_replaced;
}

static ssize_t write_patiently(void *descriptor, const char *bytes, size_t size) {
    int error = qz_write_fully(*(const int *)descriptor, bytes, size);
    if (error) errno = error;
    return error ? 0 : (ssize_t)size;
}

// For a socket, which cannot be opened again.
static void make_patient(FILE **stream, int *descriptor, int buffering) {
    FILE *patient = fopencookie(descriptor, "w", (cookie_io_functions_t){.write = write_patiently});
    if (!patient) return;
    patient->_fileno = *descriptor; // For `fileno`.
    (void)setvbuf(patient, NULL, buffering, BUFSIZ);
    *stream = patient;
}

void qz_prepare_streams(void) {
    static int output = STDOUT_FILENO;
    static int errors = STDERR_FILENO;
    make_blocking(STDIN_FILENO);
    if (!make_blocking(output)) make_patient(&stdout, &output, _IOFBF);
    if (!make_blocking(errors)) make_patient(&stderr, &errors, _IONBF);
    if (isatty(output)) (void)setvbuf(stdout, NULL, _IONBF, 0); // So that part of a line shows, as ours does.
}
