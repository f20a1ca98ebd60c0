#include "report/export/export.h"

#include <string.h>

#include "core/formula/lexer.h"
#include "core/formula/print.h"
#include "core/formula/range.h"
#include "correlations/catalogue.h"
#include "corrfit/version.h"
#include "report/export/code.h"
#include "report/results/results.h"

enum { COMMENT_WIDTH = 92, FORTRAN_WIDTH = 120 };

typedef struct {
    Job *job;
    Pool *pool;
    const Language *language;
    const Substituted *formula;
    const char *name;
    Strings arguments, taken, remarks;
} Exporter;

/* Over the part of the Moody chart that lies in the entry's range; NULL if it has no value somewhere on that.
 */
static const char *deviation_from_colebrook(Job *job, Definitions catalogue, const Definition *entry) {
    Job *quiet = job_child(job);
    RowOptions grid = {0};
    const Interval chart[] = {{4e3, 1e8}, {1e-6, 0.05}};
    if (definition_arity(entry) != COUNT(chart) || same_text(entry->name, "colebrook"))
        return NULL;
    for (size_t i = 0; i < COUNT(chart); i++)
        PUSH(job->pool, grid.grids,
             pool_printf(
                 job->pool, "%s=%s:%s:200:log", i ? "eD" : "Re",
                 number_text(interval_clamp(entry->arguments[i].range, chart[i].low), ALL_DIGITS).text,
                 number_text(interval_clamp(entry->arguments[i].range, chart[i].high), ALL_DIGITS).text));
    Rows rows;
    CompareOptions options = {.candidates = {NEW(job->pool, Formula, 1), 1}};
    Comparison comparison;
    if (!rows_open(quiet, &grid, catalogue, &rows) ||
        !parse_formula(&rows.scope, "colebrook", &options.reference) ||
        !parse_formula(&rows.scope, entry->name, options.candidates.items) ||
        !compare(quiet, &rows, &options, &comparison))
        return NULL;
    const Deviation *deviation = &comparison.candidates.items[0].deviation;
    return pool_printf(job->pool, "Deviation from Colebrook's equation: %s %% to %s %%, on %s.",
                       percent_text(job->pool, deviation->min, true),
                       percent_text(job->pool, deviation->max, true),
                       rows_text(job->pool, &rows, comparison.count));
}

static void remark_on_entry(Exporter *e, Definitions catalogue, const Definition *entry, bool is_whole) {
    Pool *pool = e->pool;
    const char *range = range_text(pool, entry),
               *deviation = entry->origin != SAVED_FIT && same_text(entry->kind, "friction")
                                ? deviation_from_colebrook(e->job, catalogue, entry)
                                : NULL;
    PUSH(pool, e->remarks,
         pool_printf(pool, "%s%s%s%s.", is_whole ? "" : "It uses ", entry->name,
                     entry->summary && *entry->summary ? ": " : "", entry->summary ? entry->summary : ""));
    for (const Argument *argument = entry->arguments; argument->name; argument++)
        if (argument->unit)
            PUSH(pool, e->remarks, pool_printf(pool, "%s is in %s.", argument->name, argument->unit));
    PUSH(pool, e->remarks, pool_printf(pool, "Range: %s.", *range ? range : "none stated"));
    const char *more[] = {deviation, entry->note,
                          entry->source ? pool_printf(pool, "Source: %s.", entry->source) : NULL};
    for (size_t i = 0; i < COUNT(more); i++)
        if (more[i])
            PUSH(pool, e->remarks, more[i]);
}

static void remark(Exporter *e, Definitions catalogue) {
    const Node *node = e->formula->node;
    Nodes calls = nodes_with(e->pool, &node, 1, OP_CALL);
    for (size_t i = calls.count; i-- > 0;) {
        bool is_told = false;
        for (size_t k = i + 1; k < calls.count; k++)
            is_told |= calls.items[k]->definition == calls.items[i]->definition;
        if (!is_told)
            remark_on_entry(e, catalogue, calls.items[i]->definition, calls.items[i] == node);
    }
    if (involves_friction(&node, 1))
        PUSH(e->pool, e->remarks, "Friction factors are Darcy; divide by 4 for Fanning.");
    if (e->language->id == TO_EXCEL && nodes_with(e->pool, &node, 1, OP_COLEBROOK).count)
        PUSH(
            e->pool, e->remarks,
            "Colebrook's equation is iterated a fixed number of times, which gives 13 digits from Re 1000 up.");
}

static void add_comment(const Exporter *e, Text *out) {
    for (size_t i = 0; i <= e->remarks.count; i++) {
        const char *text = i < e->remarks.count ? e->remarks.items[i] : "Written by corrfit " CF_VERSION ".";
        Strings lines =
            wrapped(e->pool,
                    e->language->id == TO_C
                        ? replaced_all(e->pool, replaced_all(e->pool, text, "*/", "* /"), "/*", "/ *")
                        : text,
                    COMMENT_WIDTH);
        for (size_t k = 0; k < lines.count; k++) /* " _" would continue a line of VBA */
            text_addf(out, "%s%s\n", filled(e->pool, e->language->comment, &lines.items[k]),
                      ends_with_ignoring_case(lines.items[k], "_") ? "." : "");
    }
}

static const char *joined(Pool *pool, const char *pattern, Strings names) {
    Text list = text_new(pool);
    for (size_t i = 0; i < names.count; i++)
        text_addf(&list, "%s%s", i ? ", " : "", filled(pool, pattern, &names.items[i]));
    return list.data;
}

static void add_line(const Exporter *e, Text *out, const char *indent, const char *pattern, const char *first,
                     const char *second) {
    if (*pattern)
        text_addf(out, "%s%s\n", indent, filled(e->pool, pattern, (const char *[]){first, second}));
}

/* With an ampersand at both ends, a line of Fortran may break anywhere. */
static void add_continued(Text *out, const char *text) {
    for (size_t column = 0; *text; text++, column++) {
        if (column == FORTRAN_WIDTH && strcspn(text, "\n") > 10) {
            text_add(out, "&\n        &");
            column = 9;
        }
        text_add_char(out, *text);
        column = *text == '\n' ? SIZE_MAX : column;
    }
}

static void add_function(Exporter *e, const Code *code, Text *out) {
    const Language *l = e->language;
    if (code->has_branches && (l->id == TO_MATLAB || l->id == TO_R))
        PUSH(e->pool, e->remarks, "It takes one number for each argument, not an array.");
    add_line(e, out, "", l->preamble, "", "");
    add_comment(e, out);
    Text body = text_new(e->pool);
    add_line(e, &body, "", l->head, e->name,
             e->arguments.count || l->id != TO_C ? joined(e->pool, l->argument, e->arguments) : "void");
    add_line(e, &body, "    ", e->arguments.count ? l->declare_arguments : "",
             joined(e->pool, "%1", e->arguments), "");
    for (size_t first = 0; first < code->locals.count; first += 8)
        add_line(e, &body, "    ", l->declare,
                 joined(e->pool, l->local,
                        (Strings){code->locals.items + first, smaller(8, code->locals.count - first)}),
                 "");
    text_add(&body, code->statements.data);
    add_line(e, &body, "    ", l->result, e->name, code->expression);
    add_line(e, &body, "", l->tail, e->name, "");
    (l->id == TO_FORTRAN ? add_continued : text_add)(out, body.data);
}

static const char *usual_name(const Exporter *e) {
    const Formula *given = &e->formula->given;
    if (given->is_named || given->node->op != OP_CALL)
        return given->is_named ? given->label : "f";
    const char *name = given->node->definition->name, *slash = strrchr(name, '/'),
               *file = slash ? slash + 1 : name + (*name == '@');
    return pool_string(e->pool, file, strcspn(file, "."));
}

static bool choose_names(Exporter *e, const ExportOptions *options) {
    Nodes symbols = e->formula->symbols;
    const char *usual = usual_name(e);
    if (options->name && e->language->assign &&
        !same_text(e->name = language_name(e->pool, e->language, options->name, &e->taken), options->name))
        return FAIL(e->job, "--name %s is no name that a function may have in %s; try %s",
                    excerpt(e->pool, options->name), LANGUAGE_NAMES[options->language], e->name);
    for (size_t i = 0; i < symbols.count; i++)
        PUSH(e->pool, e->arguments, language_name(e->pool, e->language, symbols.items[i]->name, &e->taken));
    if (!e->name)
        e->name = language_name(
            e->pool, e->language,
            e->language->id == TO_VBA && looks_like_cell(usual) ? pool_printf(e->pool, "%s_", usual) : usual,
            &e->taken);
    for (size_t i = 0; i < options->cells.count; i++) {
        Strings parts = split(e->pool, options->cells.items[i], '=');
        size_t k = 0;
        while (k < symbols.count && !same_text(symbols.items[k]->name, parts.items[0]))
            k++;
        if (parts.count != 2 || k == symbols.count ||
            !looks_like_cell(replaced_all(e->pool, parts.items[1], "$", "")) ||
            !strpbrk(parts.items[1], "123456789"))
            return FAIL(e->job, "--cell %s: write a variable of the formula and its cell, as in Re=A2",
                        excerpt(e->pool, options->cells.items[i]));
        e->arguments.items[k] = parts.items[1];
    }
    for (size_t i = 0; i < symbols.count; i++)
        if (!same_text(e->arguments.items[i], symbols.items[i]->name)) {
            const char *name = e->arguments.items[i];
            PUSH(e->pool, e->remarks, pool_printf(e->pool, "%s stands for %s.", name, symbols.items[i]->name));
            if (e->language->id == TO_EXCEL && !looks_like_cell(replaced_all(e->pool, name, "$", "")))
                job_warn(e->job, "name_changed",
                         "Excel allows no name %s, so it is written %s; --cell puts a cell in its place",
                         symbols.items[i]->name, name);
        }
    return true;
}

static bool add_code(Exporter *e, const ExportOptions *options, Text *out) {
    const Node *node = e->formula->node;
    if (options->language == TO_LATEX) {
        bool is_friction = node->op == OP_CALL && gives_friction_factor(node->definition);
        e->name = options->name                                ? options->name
                  : e->formula->given.is_named || !is_friction ? usual_name(e)
                                                               : "f";
        add_comment(e, out);
        text_addf(
            out, "\\ensuremath{\\displaystyle %s}\n",
            typeset_formula(e->pool, &(Mathematics){NULL, e->name, node, options->digits, true}, IN_LATEX));
        return true;
    }
    if (!choose_names(e, options))
        return false;
    Code code = code_of(e->pool, e->language, node, e->formula->symbols, e->arguments, e->taken);
    if (code.problem)
        return FAIL(e->job, "the formula cannot be written for %s: %s", LANGUAGE_NAMES[options->language],
                    code.problem);
    if (options->language == TO_EXCEL)
        text_addf(out, "=%s\n", code.expression);
    else
        add_function(e, &code, out);
    return true;
}

Document *report_export(Job *job, Definitions catalogue, const Substituted *formula,
                        const ExportOptions *options, Strings *remarks) {
    Exporter e = {job, job->pool, &LANGUAGES[options->language], formula};
    Text code = text_new(job->pool);
    remark(&e, catalogue);
    if (!add_code(&e, options, &code))
        return NULL;
    *remarks = e.remarks;
    Document *document = document_new(job, "export");
    document_add(document, PART_CODE, "%s", code.data);
    document->plain = code.data;
    json_text(&document->json, "language", LANGUAGE_NAMES[options->language]);
    json_text(&document->json, "name", e.name);
    Strings variables = {0};
    for (size_t i = 0; i < formula->symbols.count; i++)
        PUSH(job->pool, variables, formula->symbols.items[i]->name);
    json_texts(&document->json, "variables", variables);
    json_texts(&document->json, "arguments", e.arguments);
    json_texts(&document->json, "remarks", e.remarks);
    json_text(&document->json, "code", code.data);
    Listing *data = listing_new(job->pool, NULL, "language|code");
    add_text(data, LANGUAGE_NAMES[options->language]);
    add_text(data, code.data);
    document->data = data;
    return document;
}
