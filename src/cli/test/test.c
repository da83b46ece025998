// `test`: finds the files that have tests, compiles each once, and runs its tests in turn.
#include "cli/commands.h"
#include "cli/test/report.h"
#include "cli/walk.h"
#include "driver/run/image.h"
#include "driver/run/tests.h"
#include "runtime/calls.h"

#include <string.h>

typedef struct {
    const Arguments *arguments;
    TrialSetting setting;
    Tally tally;
    Status worst;
    bool is_unheard; // Standard output cannot be written.
} Tester;

static void note_broken(Tester *tester, Status status) {
    if (status > tester->worst) tester->worst = status;
    tester->tally.broken_files += status != STATUS_OK;
}

// A file ------------------------------------------------------------------------------------------------------------

// Whether the language's word for a test stands before a string or a comment, as in every file that has one. It goes by
// bytes and not by tokens, so that a string or comment that is left open cannot hide the tests after it.
static bool may_have_tests(const Outline *outline, Text source) {
    const Lexicon *lexicon = outline->lexicon;
    Text word = text_of(outline->test_word);
    for (const char *end = source.bytes + source.size, *at = source.bytes;;) {
        at = memmem(at, (size_t)(end - at), word.bytes, word.size);
        if (!at) return false;
        at += word.size;
        at += strspn(at, " \t\n\f\v");
        Text rest = {at, (size_t)(end - at)};
        if (*at == '"' || text_opens_with(rest, lexicon->line_comment) ||
            text_opens_with(rest, lexicon->block_comment_open))
            return true;
    }
}

// Gives whether any test is left.
static bool apply_filter(Tester *tester, FrontJob *job) {
    const char *filter = tester->arguments->filter;
    uint32_t kept = 0;
    VEC_EACH (i, job->tests) {
        Text name = job->tests.items[i].name;
        if (!filter || memmem(name.bytes, name.size, filter, strlen(filter)))
            job->tests.items[kept++] = job->tests.items[i];
    }
    tester->tally.filtered_out += job->tests.count - kept;
    job->tests.count = kept;
    return kept > 0;
}

// NULL if there is nothing to run, or after a failure.
static const QzModule *load(Tester *tester, Compilation *compilation, Jit *jit) {
    compilation->job.goal = GOAL_TESTS;
    if (!compilation_check(compilation) || !apply_filter(tester, &compilation->job)) return NULL;
    Image image = {0};
    if (!tests_make_main(compilation)) return NULL;
    return image_compile(compilation, &image) ? image_load(compilation, &image, jit, NULL) : NULL;
}

static void run_tests(Tester *tester, Compilation *compilation) {
    for (uint32_t i = 0; i < compilation->job.tests.count && !tester->is_unheard; i++) {
        Trial trial;
        trial_run(&tester->setting, i, &trial);
        ++*(trial.verdict.ending == TRIAL_PASSED ? &tester->tally.passed : &tester->tally.failed);
        tester->is_unheard =
            report_trial(tester->arguments, compilation, &compilation->job.tests.items[i], &trial) != STATUS_OK;
    }
}

// A file that was only found in a folder is left alone if it has no tests.
static bool test_file(void *data, const char *path, bool was_named) {
    Tester *tester = data;
    const Arguments *arguments = tester->arguments;
    const Outline *found = was_named ? NULL : &language_of_path(path)->outline;
    if (found && !found->test_word) return true;
    Compilation compilation;
    command_start_compilation(arguments, &compilation);
    bool is_read = compilation_read(&compilation, path);
    if (!is_read || !found || may_have_tests(found, compilation.job.sources.items[0]->text)) {
        Jit *jit = jit_new(arguments->arena, arguments->debug_info);
        tester->setting.module = is_read ? load(tester, &compilation, jit) : NULL;
        note_broken(tester, console_report(arguments, &compilation, console_render(arguments, &compilation)));
        if (tester->setting.module) run_tests(tester, &compilation);
        jit_free(jit);
    }
    compilation_free(&compilation);
    return !tester->is_unheard;
}

// The command -------------------------------------------------------------------------------------------------------

static Status fail_for_lack_of_tests(const Tester *tester) {
    const Arguments *arguments = tester->arguments;
    if (tester->tally.filtered_out)
        console_fail(arguments, MESSAGE(MSG_NO_TEST_MATCHES, arguments->filter));
    else
        console_fail_with_help(arguments, MESSAGE(MSG_NO_TESTS), MESSAGE(MSG_WRITE_A_TEST));
    return STATUS_TEST_FAILED;
}

int command_test(const Arguments *arguments) {
    double start = qz_clock();
    Tester tester = {.arguments = arguments, .setting.time_limit = arguments->time_limit};
    if (command_run_settings(arguments, &tester.setting.settings)) return STATUS_FAILURE;
    tester.setting.room = arena_alloc(arguments->arena, TRIAL_OUTPUT_ROOM);

    FileWalk walk = {.arguments = arguments, .visit = test_file, .data = &tester};
    file_walk(&walk);
    for (uint32_t i = 0; i < walk.unreadable_folders; i++) note_broken(&tester, STATUS_FAILURE);

    Tally tally = tester.tally;
    if (!tally.passed && !tally.failed && !tally.broken_files) return fail_for_lack_of_tests(&tester);
    if (tester.is_unheard || report_tally(arguments, tally, qz_clock() - start)) return STATUS_FAILURE;
    return tally.failed && !tester.worst ? STATUS_TEST_FAILED : tester.worst;
}
