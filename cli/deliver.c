/* Results to their destinations, with their figures and provenance. */
#include <string.h>

#include "cli/command.h"
#include "corrfit/version.h"
#include "report/figure/overlay.h"

enum { USUAL_WIDTH = 140 };

/* As a shell would take it. */
static const char *command_line(Pool *pool, Strings words) {
    Text line = text_new(pool);
    text_add(&line, "corrfit");
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        bool is_plain =
            *word &&
            !word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%")];
        text_addf(&line, is_plain ? " %s" : " '%s'", replaced_all(pool, word, "'", "'\\''"));
    }
    return line.data;
}

static void add_provenance(const Call *call, Document *document) {
    const Watch *watch = call->job->watch;
    Listing *facts = listing_new(document->pool, NULL, NULL);
    add_text(facts, "Command");
    add_formula(facts, command_line(document->pool, call->words));
    add_fact(facts, "Version", "corrfit %s", CF_VERSION);
    for (size_t i = 0; i < watch->checksums.count; i++)
        add_fact(facts, "Input", "%s, SHA-256 %s", watch->checksums.items[i].source,
                 watch->checksums.items[i].sha256);
    add_fact(facts, "Seed", "%zu", call->seed);
    document->provenance = facts;
}

void call_deliver(Call *call, Document *document) {
    add_provenance(call, document);
    for (size_t i = 0; i < call->results.count; i++)
        format_write(call->results.items[i].format, document, &call->results.items[i].output->pending);
    call->has_result = true;
}

RowWriter *call_row_writer(Call *call, Document *document) {
    for (size_t i = 0; i < document->parts.count; i++)
        PUSH(call->job->pool, call->notes, document->parts.items[i].text);
    add_provenance(call, document);
    return row_writer_new(document, call->results);
}

bool call_deliver_rows(Call *call, Document *document, const Rows *rows) {
    RowWriter *writer = call_row_writer(call, document);
    call->has_result = generate(call->job, rows, option_list(call->job->pool, &call->arguments, OPT_NOISE),
                                call->seed, row_writer_sink(writer));
    if (call->has_result)
        row_writer_end(writer);
    return call->has_result;
}

static FigureStyle style_for(const Call *call, const Figure *figure) {
    FigureStyle style = call->style;
    if (style.width == 0)
        style.width = figure->panels.count > 1 ? TWO_COLUMNS : figure->is_square ? ONE_COLUMN : USUAL_WIDTH;
    return style;
}

static void draw_plot(const Call *call, const Plot *plot, const Subject *subject) {
    const Figure *figure = figure_of(call->job, subject, plot->kind);
    if (!figure)
        return;
    FigureStyle style = style_for(call, figure);
    Page page = page_of(figure, &style), drawing = page;
    drawing.labels = plot->overlay ? (Lettering){0} : page.labels;
    if (!page_render(call->job, &drawing, plot->format, plot->path, &plot->output->pending))
        text_clear(&plot->output->pending);
    else if (plot->overlay)
        overlay_write(&page, plot->path, &plot->overlay->pending);
}

/* A figure that was not asked for by name is left out if the result does not lend itself to it. */
static void add_picture(const Call *call, Document *document, const Subject *subject, const char *kind,
                        bool was_asked) {
    Job *drawing = job_child(call->job);
    const Figure *figure = figure_of(drawing, subject, kind);
    if (!figure && !was_asked)
        return;
    FigureStyle style = figure ? style_for(call, figure) : call->style;
    Picture picture = {kind ? kind : call->command->name, style.width, text_new(drawing->pool)};
    Page page = figure ? page_of(figure, &style) : (Page){0};
    if (figure && page_render(drawing, &page, IMAGE_SVG, NULL, &picture.svg))
        PUSH(document->pool, document->pictures, picture);
    job_absorb(call->job, drawing, "");
}

void call_deliver_drawn(Call *call, Document *document, Subject subject) {
    subject.within = call->within;
    for (size_t i = 0; i < call->plots.count; i++)
        draw_plot(call, &call->plots.items[i], &subject);
    Strings kinds = call->arguments.values[OPT_KIND];
    for (size_t i = 0; call_writes(call, FORMAT_HTML) && i < larger(kinds.count, 1); i++)
        add_picture(call, document, &subject, kinds.count ? kinds.items[i] : NULL, kinds.count);
    if (call_writes(call, FORMAT_HTML) && !kinds.count && subject.analysis)
        add_picture(call, document, &subject, "residuals", false);
    call_deliver(call, document);
}
