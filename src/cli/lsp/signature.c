// Shows the parameters of the call that the cursor is in.
#include "cli/lsp/request.h"

#include <string.h>

typedef struct {
    const Token *callee; // NULL outside any call.
    uint32_t argument;
    const Token *label; // The `x` of `x: 1`, or NULL.
} OpenCall;

typedef VEC(Text) Parameters;

// The call ----------------------------------------------------------------------------------------------------------

static bool is_spelt(const Token *token, const char *spelling) {
    return token->kind >= TOKEN_FIRST_OWN && text_equal(token->text, text_of(spelling));
}

static const Token *callee_before(const Language *language, Tokens tokens, uint32_t opener) {
    const char *mark = language->outline.call_mark;
    uint32_t distance = mark ? 2 : 1;
    if (tokens.items[opener].kind != TOKEN_LEFT_PAREN || opener < distance) return NULL;
    const Token *callee = &tokens.items[opener - distance];
    return callee->kind == TOKEN_NAME && (!mark || is_spelt(callee + 1, mark)) ? callee : NULL;
}

static void count_arguments(OpenCall *call, const Token *token, uint32_t cursor) {
    for (uint32_t depth = 0; token->kind != TOKEN_END && token->span.end <= cursor; token++) {
        depth += token_opens_bracket(token->kind);
        depth -= token_closes_bracket(token->kind);
        if (!depth && token->kind == TOKEN_NAME && is_spelt(token + 1, ":")) call->label = token;
        if (!depth && token->kind == TOKEN_COMMA) *call = (OpenCall){call->callee, call->argument + 1, NULL};
    }
}

static OpenCall find_call(Request *request) {
    const Language *language = request->document->language;
    Tokens tokens = tokens_of(request->arena, language, request->source->text);
    OpenCall call = {0};
    for (Openers open = tokens_open_at(request->arena, tokens, request->cursor); open.count && !call.callee;
         open.count--) {
        if (tokens.items[VEC_LAST(open)].kind == TOKEN_LEFT_BRACE) break;
        call.callee = callee_before(language, tokens, VEC_LAST(open));
        if (call.callee) count_arguments(&call, &tokens.items[VEC_LAST(open) + 1], request->cursor);
    }
    return call;
}

// An argument that is yet to be typed would be a syntax error, so the call is probed without any.
static const Mention *resolve(Request *request, Analysis *analysis, const Token *callee) {
    Text text = request->source->text;
    const Token *opener = callee + (request->document->language->outline.call_mark ? 2 : 1);
    analysis_probe(analysis, &lsp_checking(request, request->document)->setting, text, callee->span.start,
                   opener->span.end);
    return analysis_mention_at(analysis, callee->span.start);
}

// Its forms ---------------------------------------------------------------------------------------------------------

static Text trimmed(const char *start, const char *end) {
    while (start < end && *start == ' ') start++;
    while (start < end && end[-1] == ' ') end--;
    return (Text){start, (size_t)(end - start)};
}

// `opener` is the bracket before them.
static Parameters split_parameters(Arena *arena, const char *opener) {
    Parameters parameters = {0};
    const char *start = opener + 1;
    uint32_t depth = 1;
    for (const char *at = start; *at && depth; at++) {
        depth += strchr("([{", *at) != NULL;
        depth -= strchr(")]}", *at) != NULL;
        if (depth > 1 || (depth && *at != ',')) continue;
        if (trimmed(start, at).size) VEC_PUSH(arena, &parameters, trimmed(start, at));
        start = at + 1;
    }
    return parameters;
}

// A name stands first or last in a parameter, as the language has it.
static bool is_named(Text parameter, Text name) {
    if (parameter.size <= name.size) return false;
    Text end = text_after(parameter, parameter.size - name.size);
    return (text_starts_with(parameter, name) && parameter.bytes[name.size] == ' ') ||
           (text_equal(end, name) && end.bytes[-1] == ' ');
}

static json_t *label_of(Request *request, const char *form, Text parameter) {
    if (!request->server->has_label_offsets) return lsp_text(request, parameter);
    json_int_t start = lsp_width(request->server, (Text){form, (size_t)(parameter.bytes - form)});
    return json_pack("[II]", start, start + lsp_width(request->server, parameter));
}

static uint32_t active_parameter(const OpenCall *call, Parameters parameters) {
    for (uint32_t i = 0; call->label && i < parameters.count; i++)
        if (is_named(parameters.items[i], call->label->text)) return i;
    return call->argument;
}

// Of several forms, the active one is the first that has room for the argument.
static json_t *help_with(Request *request, const OpenCall *call, const Entity *entity, const char *comment) {
    json_t *signatures = json_array();
    json_int_t chosen = -1, active = call->argument;
    VEC_EACH (i, entity->forms) {
        const char *form = entity->forms.items[i], *opener = strpbrk(form, "({");
        if (!opener) continue;
        Parameters parameters = split_parameters(request->arena, opener);
        if (chosen < 0 && active_parameter(call, parameters) < parameters.count) {
            chosen = (json_int_t)json_array_size(signatures);
            active = active_parameter(call, parameters);
        }
        json_t *labels = json_array();
        VEC_EACH (j, parameters)
            json_array_append_new(labels, json_pack("{so}", "label", label_of(request, form, parameters.items[j])));
        json_array_append_new(signatures,
                              json_pack("{so so so*}", "label", lsp_string(request, form), "parameters", labels,
                                        "documentation", *comment ? lsp_string(request, comment) : NULL));
    }
    if (!json_array_size(signatures)) return NULL;
    return json_pack("{so sI sI}", "signatures", signatures, "activeSignature", chosen < 0 ? 0 : chosen,
                     "activeParameter", active);
}

json_t *lsp_signature_help(Request *request) {
    OpenCall call = find_call(request);
    if (!call.callee) return NULL;
    Analysis analysis;
    const Mention *mention = resolve(request, &analysis, call.callee);
    json_t *help = NULL;
    if (mention && mention->span.start != mention->entity->name.span.start) {
        call.argument += mention->has_receiver;
        const Lexicon *lexicon = request->document->language->outline.lexicon;
        help =
            help_with(request, &call, mention->entity, recorder_comment(&analysis.recorder, mention->entity, lexicon));
    }
    analysis_free(&analysis);
    return help;
}
