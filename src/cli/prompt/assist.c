// What the prompt asks of the recorder: completions for Tab, and the types of expressions.
#include "base/utf8.h"
#include "cli/assist/completion.h"
#include "cli/prompt/prompt.h"

#include <stdlib.h>
#include <string.h>

static bool start(Compilation *compilation, Text text, void *prompt) {
    return prompt_add_entry(prompt, compilation, text);
}

// Completion --------------------------------------------------------------------------------------------------------

static int compare_words(const void *one, const void *other) {
    return strcmp(*(const char *const *)one, *(const char *const *)other);
}

// The line is completed as the end of the entry so far.
static Choices complete_code(Prompt *prompt, Arena *arena, Text line) {
    Buffer entry = {.arena = arena};
    buffer_add(&entry, buffer_text(&prompt->input.taken));
    buffer_add(&entry, line);
    Text text = buffer_text(&entry);
    if (utf8_valid_size(text) < text.size) return (Choices){0};
    Completions all = complete(&(Setting){prompt->language, arena, start, prompt}, text, (uint32_t)text.size);
    Choices choices = {.typed = text_after(text, all.start), .is_guess = all.is_guess};
    VEC_EACH (i, all.items)
        if (text_starts_with(text_of(all.items.items[i].name), choices.typed))
            VEC_PUSH(arena, &choices.words, all.items.items[i].name);
    return choices;
}

Choices prompt_complete(void *data, Arena *arena, Text line) {
    Prompt *prompt = data;
    Text words = line_unindented(line);
    bool is_directive = !prompt->input.is_continuing && text_starts_with(words, text_of(":"));
    const char *space = memchr(words.bytes, ' ', words.size);
    Choices choices = {0};
    if (!is_directive)
        choices = complete_code(prompt, arena, line);
    else if (!space)
        choices = prompt_complete_directive(arena, words);
    else if (!text_starts_with(words, text_of(":load")))
        choices = complete_code(prompt, arena, text_after(words, (size_t)(space - words.bytes)));
    if (choices.words.count) qsort((void *)choices.words.items, choices.words.count, sizeof(char *), compare_words);
    return choices;
}

// Types -------------------------------------------------------------------------------------------------------------

// A name with no type of its own, such as a built-in or a dynamic function, is shown as it is declared.
static bool add_forms(Buffer *out, const Analysis *analysis, const char *expression) {
    const Mention *mention = analysis_mention_at(analysis, 0);
    if (!mention || mention->span.end - mention->span.start != strlen(expression)) return false;
    const Entity *entity = mention->entity;
    if (entity->kind == ENTITY_VARIABLE) return false;
    VEC_EACH (i, entity->forms) buffer_format(out, "%s\n", entity->forms.items[i]);
    return entity->forms.count > 0;
}

void prompt_show_type(Prompt *prompt, const char *expression) {
    const Arguments *arguments = prompt->arguments;
    Analysis analysis;
    prompt->entry_count++;
    analysis_run(&analysis, &(Setting){prompt->language, arguments->arena, start, prompt}, text_of(expression));
    Compilation *compilation = &analysis.compilation;
    bool is_valid = analysis.source && !compilation->diagnostics.error_count && !compilation->failure.text;
    Buffer out = {.arena = &compilation->arena};
    if ((!is_valid || prompt->language->number) && add_forms(&out, &analysis, expression))
        is_valid = true;
    else if (is_valid && analysis.recorder.shown.start >= analysis.source->base)
        buffer_format(&out, "%s\n", analysis.recorder.shown_type);

    if (!is_valid)
        prompt_note_status(prompt, console_report(arguments, compilation, console_render(arguments, compilation)));
    else if (!out.size)
        prompt_note_status(prompt, console_fail(arguments, MESSAGE(MSG_PROMPT_NOT_AN_EXPRESSION, expression)));
    else
        prompt_note_status(prompt, console_print(arguments, buffer_text(&out)));
    analysis_free(&analysis);
}
