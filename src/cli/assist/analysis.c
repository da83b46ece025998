#include "cli/assist/analysis.h"

#include "cli/assist/mending.h"

#include <string.h>

// Checking ----------------------------------------------------------------------------------------------------------

// `name` may be NULL.
static void run(Analysis *analysis, const Setting *setting, Text text, const uint32_t *name) {
    Compilation *compilation = &analysis->compilation;
    bool is_added = setting->start(compilation, text, setting->data);
    analysis->recorder = (Recorder){.arena = &compilation->arena, .sources = &compilation->sources};
    analysis->source = is_added ? VEC_LAST(compilation->job.sources) : NULL;
    if (!is_added) return;
    if (name) analysis->recorder.probe = analysis->source->base + *name;
    compilation->job.recorder = &analysis->recorder;
    compilation_check(compilation);
}

void analysis_run(Analysis *analysis, const Setting *setting, Text text) {
    run(analysis, setting, text, NULL);
}

void analysis_free(Analysis *analysis) {
    compilation_free(&analysis->compilation);
}

const Mention *analysis_mention_at(const Analysis *analysis, uint32_t offset) {
    const Mention *found = NULL;
    VEC_EACH (i, analysis->recorder.mentions) {
        const Mention *mention = &analysis->recorder.mentions.items[i];
        uint32_t place = analysis->source->base + offset;
        if (mention->span.start > place || place > mention->span.end) continue;
        if (!found || (mention->instance && !found->instance)) found = mention;
    }
    return found;
}

// Probing -----------------------------------------------------------------------------------------------------------

static bool reaches(Analysis *analysis, const Setting *setting, Text text, uint32_t name) {
    run(analysis, setting, text, &name);
    if (analysis->recorder.is_reached) return true;
    analysis_free(analysis);
    return false;
}

void analysis_probe(Analysis *analysis, const Setting *setting, Text text, uint32_t name, uint32_t cut) {
    // A name at the end of its line could be read as the start of the next line's statement.
    bool ends_line = text_line_end(text, cut) == cut && name + strcspn(text.bytes + name, " \t\n.;(){}") >= cut;
    if (!ends_line && reaches(analysis, setting, text, name)) return;
    Wound wound = wound_examine(setting->arena, setting->language, text, cut);
    for (const char *const *ending = setting->language->outline.endings; *ending; ending++)
        if (reaches(analysis, setting, wound_mend(&wound, *ending), name)) return;
    if (setting->language->outline.constructs[0].word && reaches(analysis, setting, wound_close_all(&wound), name))
        return;
    run(analysis, setting, text, &name);
}
