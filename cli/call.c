#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/terminal.h"
#include "report/figure/overlay.h"

static bool same_file(Pool *pool, const char *a, const char *b) {
    struct stat first, second;
    if (stat(a, &first) != 0 || stat(b, &second) != 0) {
        char *paths[] = {pool_printf(pool, "%s", a), pool_printf(pool, "%s", b)};
        if (!same_text(basename(paths[0]), basename(paths[1])) || stat(dirname(paths[0]), &first) != 0 ||
            stat(dirname(paths[1]), &second) != 0)
            return false;
    }
    return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static Output *open_file(Call *call, const char *path) {
    Job *job = call->job;
    const Option inputs[] = {OPT_DATA, OPT_SEGMENTS, OPT_NODES, OPT_CATALOGUE};
    for (size_t k = 0; k < COUNT(inputs); k++)
        for (size_t i = 0; i < call->arguments.values[inputs[k]].count; i++)
            if (same_file(job->pool, call->arguments.values[inputs[k]].items[i], path))
                return FAIL_NULL(job, "%s is the input, and would be lost; write to another file",
                                 printable(job->pool, path));
    for (size_t i = 0; i < call->outputs.count; i++)
        if (call->outputs.items[i]->path && same_file(job->pool, call->outputs.items[i]->path, path))
            return FAIL_NULL(job, "%s is named for two outputs; give each its own file",
                             printable(job->pool, path));
    Output *output = output_to_file(job, path);
    if (output)
        PUSH(job->pool, call->outputs, output);
    return output;
}

/* An export goes as it is into any file but a report; LaTeX also into a .tex file. */
static bool takes_code(Call *call, const char *path) {
    Format format;
    const char *language = option_text(&call->arguments, OPT_TO);
    return !format_of_path(job_child(call->job), path, &format) ||
           (format == FORMAT_LATEX && language && same_text(language, "latex"));
}

static bool add_destinations(Call *call, Option option, Destinations *destinations) {
    Strings paths = call->arguments.values[option];
    for (size_t i = 0; i < paths.count; i++) {
        Destination destination = {NULL, FORMAT_TEXT};
        if (option == OPT_OUTPUT && same_text(paths.items[i], "-"))
            continue;
        bool is_code = call->command->writes_code && takes_code(call, paths.items[i]);
        if (!(is_code || format_of_path(call->job, paths.items[i], &destination.format)) ||
            !(destination.output = open_file(call, paths.items[i])))
            return false;
        PUSH(call->job->pool, *destinations, destination);
    }
    return true;
}

/* Rows that go to a file are not printed as well, unless --format asks for that. */
static bool add_standard_output(Call *call) {
    const char *name = option_text(&call->arguments, OPT_FORMAT);
    Destination destination = {output_to_stream(call->job, STDOUT_FILENO, "standard output"),
                               call->command->writes_rows ? FORMAT_CSV : FORMAT_TEXT};
    if (name && !format_named(call->job, name, &destination.format))
        return false;
    if (destination.format == FORMAT_TEXT && takes_colour(STDOUT_FILENO))
        destination.format = FORMAT_TERMINAL;
    if (name || !call->command->writes_rows ||
        call->results.count < larger(1, call->arguments.values[OPT_OUTPUT].count)) {
        PUSH(call->job->pool, call->results, destination);
        PUSH(call->job->pool, call->outputs, destination.output);
    }
    return true;
}

static bool parse_size(Job *job, const char *text, FigureStyle *style) {
    if (!text || same_text(text, "one-column") || same_text(text, "two-column")) {
        style->width = !text ? 0 : *text == 'o' ? ONE_COLUMN : TWO_COLUMNS;
        return true;
    }
    Strings sides = split(job->pool, text, 'x');
    return (sides.count == 2 && number_parse(sides.items[0], &style->width) &&
            number_parse(sides.items[1], &style->height) && fmin(style->width, style->height) >= 40 &&
            style->width >= 60 && fmax(style->width, style->height) <= 600) ||
           FAIL(job, "--size takes one-column, two-column, or WIDTHxHEIGHT in mm from 60x40 to 600x600");
}

static bool add_plots(Call *call) {
    const Arguments *arguments = &call->arguments;
    Strings paths = arguments->values[OPT_PLOT], kinds = arguments->values[OPT_KIND];
    size_t kind_count = 0, unused;
    while (call->command->kinds && call->command->kinds[kind_count])
        kind_count++;
    for (int option = OPT_KIND; option < FIRST_COMMON_OPTION && !paths.count && !call_writes(call, FORMAT_HTML);
         option++)
        if (arguments->values[option].count)
            return FAIL(call->job, "%s is about a figure; name its file with --plot FILE",
                        OPTIONS[option].name);
    const char *within = option_text(arguments, OPT_WITHIN);
    if (within && !(number_parse(replaced_all(call->job->pool, within, "%", ""), &call->within) &&
                    call->within > 0 && call->within < 100))
        return FAIL(call->job, "--within takes a percentage between 0 and 100, such as 10");
    if (kinds.count > 1 && paths.count && kinds.count != paths.count)
        return FAIL(call->job, "give --kind once for all figures, or once for each --plot, in the same order");
    call->style = (FigureStyle){option_text(arguments, OPT_TITLE), option_text(arguments, OPT_XLABEL),
                                option_text(arguments, OPT_YLABEL)};
    if (!option_choice(call->job, arguments, OPT_KIND, call->command->kinds, kind_count, &unused) ||
        !parse_size(call->job, option_text(arguments, OPT_SIZE), &call->style))
        return false;
    for (size_t i = 0; i < paths.count; i++) {
        Plot plot = {paths.items[i], kinds.count ? kinds.items[smaller(i, kinds.count - 1)] : NULL};
        if (!image_format_of(call->job, plot.path, &plot.format) || !(plot.output = open_file(call, plot.path)))
            return false;
        if (plot.format == IMAGE_LATEX) {
            plot = (Plot){plot.path, plot.kind, IMAGE_PDF,
                          open_file(call, overlay_drawing_path(call->job->pool, plot.path)), plot.output};
            if (!plot.output)
                return false;
        }
        PUSH(call->job->pool, call->plots, plot);
    }
    return true;
}

bool call_prepare(Call *call) {
    Job *job = call->job;
    const Command *command = call->command;
    Strings operands = call->arguments.operands;
    if (operands.count < command->least_operands)
        return FAIL(job, "a formula is missing. Usage: corrfit %s %s\nFor example: %s", command->name,
                    command->usage, command->example);
    for (size_t i = 0; i < operands.count; i++) {
        const char *operand = operands.items[i];
        bool is_table = ends_with_ignoring_case(operand, ".csv") || ends_with_ignoring_case(operand, ".xlsx") ||
                        ends_with_ignoring_case(operand, ".tsv") || ends_with_ignoring_case(operand, ".txt");
        if (is_table && command->takes_rows)
            return FAIL(job, "%s looks like a file; write --data %s", excerpt(job->pool, operand),
                        excerpt(job->pool, operand));
        if (i == command->most_operands)
            return FAIL(job, "unexpected %s; put a formula in single quotes. Usage: corrfit %s %s",
                        excerpt(job->pool, operand), command->name, command->usage);
    }

    if (!read_seed(job, &call->arguments, &call->seed) || !add_destinations(call, OPT_OUTPUT, &call->results) ||
        !add_destinations(call, OPT_POINTS, &call->points) || !add_standard_output(call) || !add_plots(call))
        return false;
    job->watch->pool = call_writes(call, FORMAT_HTML) || call_writes(call, FORMAT_WORKBOOK) ? job->pool : NULL;
    return read_common(job, &call->arguments, &call->catalogue) &&
           (!command->converts_units || (call->units = units_open(job)));
}

static bool is_unfinished_plot(const Call *call, const Output *output) {
    for (size_t i = 0; i < call->plots.count; i++)
        if (call->plots.items[i].output == output || call->plots.items[i].overlay == output)
            return !output->pending.length;
    return false;
}

void call_finish(Call *call) {
    if (call->units)
        units_close(call->units);
    bool is_sound = call->has_result && call->job->status != STATUS_BAD_INPUT;
    bool *is_due = NEW(call->job->pool, bool, call->outputs.count);
    /* Every file is written out before any takes its name, so that a full disk changes none. */
    for (size_t i = 0; is_sound && i < call->outputs.count; i++) {
        is_due[i] = !is_unfinished_plot(call, call->outputs.items[i]);
        is_sound = !is_due[i] || !call->outputs.items[i]->path || output_flush(call->outputs.items[i]);
    }
    for (size_t i = 0; i < call->outputs.count; i++) {
        if (is_sound && is_due[i])
            output_commit(call->outputs.items[i]);
        output_discard(call->outputs.items[i]);
    }
}

bool call_open_rows(Call *call, Rows *rows) {
    return read_rows(call->job, &call->arguments, call->catalogue, NULL, rows);
}

bool call_writes(const Call *call, Format format) {
    for (size_t i = 0; i < call->results.count; i++)
        if (call->results.items[i].format == format)
            return true;
    return false;
}
