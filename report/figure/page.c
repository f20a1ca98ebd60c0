#include "report/figure/page.h"

#include "core/text.h"

/* In mm, for DejaVu Sans at 8 points. */
static const double LINE = 3.7, CHARACTER = 1.72, EDGE = 1.5, KEY_SAMPLE = 8, COLOUR_BAR = 3;

static double width_of(const char *text, bool is_small) {
    return CHARACTER * (double)utf8_width(text) * (is_small ? (double)SMALL_POINTS / TEXT_POINTS : 1);
}

static Strings lines_within(Pool *pool, const char *text, double width) {
    return wrapped(pool, text ? text : "", (size_t)fmax(8, width / (0.92 * CHARACTER)));
}

static void add_lines(Page *page, Strings lines, double x, double top) {
    for (size_t i = 0; i < lines.count; i++)
        PUSH(page->figure->pool, page->labels, {lines.items[i], x, top - LINE * ((double)i + 0.5)});
}

/* Rows of keys, from `top` downwards; returns their height. */
static double place_legend(Page *page, double left, double right, double top) {
    Pool *pool = page->figure->pool;
    const Panel *panel = page->figure->panels.items[0];
    double x = left, rows = 0, widest = 0, total = 0;
    for (size_t i = 0; i < panel->series.count; i++) {
        const char *label = panel->series.items[i].label;
        widest = fmax(widest, label ? KEY_SAMPLE + width_of(label, true) + 2 : 0);
        total += label ? KEY_SAMPLE + width_of(label, true) + 2 : 0;
    }
    for (size_t i = 0; i < panel->series.count; i++) {
        const Series *series = &panel->series.items[i];
        if (!series->label)
            continue;
        double width = total <= right - left ? KEY_SAMPLE + width_of(series->label, true) + 2 : widest;
        if (rows == 0 || x + width > right + 2) {
            x = left;
            rows++;
        }
        double y = top - LINE * (rows - 0.5);
        PUSH(pool, page->legend, {series, x + KEY_SAMPLE / 2 - 0.5, y});
        PUSH(pool, page->labels, {series->label, x + KEY_SAMPLE, y, FROM_LEFT, .is_small = true});
        x += width;
    }
    return rows > 0 ? LINE * rows + 1 : 0;
}

static double along(const Scale *scale, double position, double from, double to) {
    return from + (to - from) * (position - scale->range.low) / (scale->range.high - scale->range.low);
}

static bool overlap(Box a, Box b) {
    return a.left < b.right && b.left < a.right && a.bottom < b.top && b.bottom < a.top;
}

typedef LIST(Box) Boxes;

static Box box_around(double x, double y, double half_width, double half_height) {
    return (Box){x - half_width, y - half_height, x + half_width, y + half_height};
}

static bool is_free(Box box, Box frame, Boxes taken) {
    bool fits = box.left > frame.left + 0.8 && box.right < frame.right - 0.8 &&
                box.bottom > frame.bottom + 0.8 && box.top < frame.top - 0.8;
    for (size_t i = 0; fits && i < taken.count; i++)
        fits = !overlap(box, taken.items[i]);
    return fits;
}

static Box box_at(const Frame *frame, double x, double y, double half_size) {
    return box_around(along(&frame->x, scale_position(&frame->x, x), frame->box.left, frame->box.right),
                      along(&frame->y, scale_position(&frame->y, y), frame->box.bottom, frame->box.top),
                      half_size, half_size);
}

static bool crosses_steps(const Frame *frame, const Series *steps, Box box) {
    for (size_t k = 1; k < steps->count; k++) {
        Box a = box_at(frame, steps->x[k - 1], steps->y[k - 1], 0.1),
            b = box_at(frame, steps->x[k], steps->y[k], 0.1);
        if (overlap(box, (Box){fmin(a.left, b.left), fmin(a.bottom, b.bottom), fmax(a.right, b.right),
                               fmax(a.top, b.top)}))
            return true;
    }
    return false;
}

static bool covers_data(const Frame *frame, Box box) {
    for (size_t i = 0; i < frame->panel->series.count; i++) {
        const Series *series = &frame->panel->series.items[i];
        if (series->kind == SERIES_STEPS && crosses_steps(frame, series, box))
            return true;
        for (size_t k = 0; series->kind >= SERIES_LINE && k < series->count; k++)
            if (overlap(box,
                        box_at(frame, series->x[k], series->y[k], series->kind == SERIES_LINE ? 0.4 : 0.7)))
                return true;
    }
    return false;
}

/* A note that may cover data gets a white box. */
static bool place_note(Page *page, const Frame *frame, const Note *note, bool may_cover, Boxes *taken) {
    static const double sides[][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};
    double half_width = width_of(note->text, true) / 2 + 0.4, half_height = 0.42 * LINE;
    for (size_t i = 0; i < note->count * (note->is_beside ? COUNT(sides) : 1); i++) {
        Box place = box_at(frame, note->x[i % note->count], note->y[i % note->count], 0);
        const double *side = sides[i / note->count];
        double gap = side[0] != 0 && side[1] != 0 ? 1.3 : 1.9;
        double x = place.left + note->is_beside * side[0] * (half_width + gap),
               y = place.top + note->is_beside * side[1] * (half_height + gap);
        Box box = box_around(x, y, half_width, half_height);
        if (is_free(box, frame->box, *taken) && (may_cover || !covers_data(frame, box))) {
            PUSH(page->figure->pool, *taken, box);
            PUSH(page->figure->pool, page->labels,
                 {note->text, x, y, .is_small = true,
                  .is_boxed = may_cover || !note->is_beside || frame->panel->raster.values});
            return true;
        }
    }
    return false;
}

static void letter_frame(Page *page, const Frame *frame, const char *x_label, const char *y_label,
                         double y_label_at) {
    Pool *pool = page->figure->pool;
    Box box = frame->box;
    for (size_t i = 0; i < frame->x.ticks.count; i++)
        if (frame->x.ticks.items[i].label)
            PUSH(pool, page->labels,
                 {frame->x.ticks.items[i].label,
                  along(&frame->x, frame->x.ticks.items[i].position, box.left, box.right),
                  box.bottom - 0.85 * LINE});
    for (size_t i = 0; i < frame->y.ticks.count; i++)
        if (frame->y.ticks.items[i].label)
            PUSH(pool, page->labels,
                 {frame->y.ticks.items[i].label, box.left - 1.7,
                  along(&frame->y, frame->y.ticks.items[i].position, box.bottom, box.top), FROM_RIGHT});
    PUSH(pool, page->labels, {x_label, (box.left + box.right) / 2, box.bottom - 2 * LINE});
    PUSH(pool, page->labels, {y_label, y_label_at, (box.bottom + box.top) / 2, .is_upright = true});
    Boxes taken = {0};
    for (size_t i = 0; i < frame->panel->series.count; i++) {
        const Series *series = &frame->panel->series.items[i];
        for (size_t k = 0; series->kind == SERIES_RING && k < series->count; k++)
            PUSH(pool, taken, box_at(frame, series->x[k], series->y[k], 1.25));
    }
    for (size_t i = 0; i < frame->panel->notes.count; i++)
        if (!place_note(page, frame, &frame->panel->notes.items[i], false, &taken) &&
            !frame->panel->notes.items[i].is_optional)
            place_note(page, frame, &frame->panel->notes.items[i], true, &taken);
}

static void place_colour_bar(Page *page, double left, double bottom, double top) {
    Pool *pool = page->figure->pool;
    double middle = (bottom + top) / 2, half = fmin(top - bottom, 90) / 2;
    Box box = page->colour_box = (Box){left, middle - half, left + COLOUR_BAR, middle + half};
    const Scale *scale = &page->colour_scale;
    for (size_t i = 0; i < scale->ticks.count; i++)
        PUSH(pool, page->labels,
             {scale->ticks.items[i].label, box.right + 1.2,
              along(scale, scale->ticks.items[i].position, box.bottom, box.top), FROM_LEFT});
    PUSH(pool, page->labels,
         {page->figure->colours.label, page->width - EDGE - LINE / 2, middle, .is_upright = true});
}

/* Laid out downwards from y = 0, and then lifted by its height. */
static void lift(Page *page, double height) {
    page->height = height;
    for (size_t i = 0; i < page->labels.count; i++)
        page->labels.items[i].y += height;
    for (size_t i = 0; i < page->legend.count; i++)
        page->legend.items[i].y += height;
    for (size_t i = 0; i <= page->frames.count; i++) {
        Box *box = i < page->frames.count ? &page->frames.items[i].box : &page->colour_box;
        box->bottom += height;
        box->top += height;
    }
}

Page page_of(const Figure *figure, const FigureStyle *style) {
    Pool *pool = figure->pool;
    Page page = {figure, style->width};
    size_t count = figure->panels.count, columns = count > 1 && style->width >= 130 ? 2 : 1;
    columns += count % 3 == 0 && style->width >= 170 && !figure->colours.label;
    size_t rows = (count + columns - 1) / columns;
    double aspect = figure->is_square || columns == 3 ? 1 : columns == 2 ? 0.85 : 0.66;
    if (figure->colours.label)
        page.colour_scale = colour_scale_of(pool, &figure->colours);
    double bar =
        figure->colours.label ? COLOUR_BAR + 3 + CHARACTER * (double)page.colour_scale.widest_label + LINE : 0;
    double cell = (style->width - 2 * EDGE - bar) / (double)columns, right = 4, bottom = 2.8 * LINE;
    double guessed_height = style->height > 0 ? style->height / (double)rows - 18 : (cell - 18) * aspect;
    size_t widest = 0, title_lines = 0;
    for (size_t i = 0; i < count; i++) {
        Frame frame = {figure->panels.items[i], .y = scale_of(pool, &figure->panels.items[i]->y,
                                                              (size_t)fmax(3, fmin(9, guessed_height / 7)))};
        widest = larger(widest, frame.y.widest_label);
        title_lines = larger(title_lines, lines_within(pool, frame.panel->title, cell - 12).count);
        PUSH(pool, page.frames, frame);
    }
    double left = LINE + 2.5 + CHARACTER * (double)widest, width = cell - left - right, y = -EDGE;
    Strings title = lines_within(pool, style->title, style->width - 2 * EDGE);
    add_lines(&page, title, style->width / 2, y);
    y -= LINE * (double)title.count + (title.count ? 1 : 0);
    y -= place_legend(&page, style->width < 130 ? EDGE + 2 : EDGE + left, style->width - EDGE, y);
    double above = LINE * (double)title_lines + 1.5, first_top = y - above;
    double height = style->height > 0 ? fmax(10, (style->height + y) / (double)rows - above - bottom)
                                      : fmin(width * aspect, 130);
    for (size_t i = 0; i < count; i++) {
        Frame *frame = &page.frames.items[i];
        size_t row = i / columns;
        double x = EDGE + cell * (double)(i % columns),
               top = first_top - (double)row * (above + height + bottom);
        frame->box = (Box){x + left, top - height, x + left + width, top};
        frame->x = scale_of(pool, &frame->panel->x, (size_t)fmin(10, width / 9));
        frame->x = scale_of(pool, &frame->panel->x,
                            (size_t)fmax(2, fmin(10, width / (CHARACTER * (double)frame->x.widest_label + 4))));
        add_lines(&page, lines_within(pool, frame->panel->title, cell - 12), x + left + width / 2 - 2,
                  top + above);
        letter_frame(&page, frame, style->x_label ? style->x_label : frame->panel->x.label,
                     style->y_label ? style->y_label : frame->panel->y.label, x + LINE / 2);
    }
    double last_bottom = page.frames.items[count - 1].box.bottom;
    if (figure->colours.label)
        place_colour_bar(&page, style->width - EDGE - bar, last_bottom, first_top);
    lift(&page, bottom - last_bottom);
    return page;
}
