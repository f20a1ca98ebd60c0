/* A figure as panels of series, whatever draws it. All texts are plain Unicode. */
#ifndef REPORT_FIGURE_FIGURE_H
#define REPORT_FIGURE_FIGURE_H

#include "core/interval.h"
#include "gen/rows.h"

typedef struct {
    const char *label;
    bool is_logarithmic;
    bool is_tight;  /* no margin around the data */
    Interval range; /* widened to hold every series */
    bool is_whole;  /* a count, without ticks in between */
} PlotAxis;

typedef enum {
    SERIES_BAND, /* from y to z */
    SERIES_GUIDE,
    SERIES_STEPS, /* a guide of level and upright parts, which notes keep clear of */
    SERIES_CONTOUR,
    SERIES_LINE,
    SERIES_POINTS,
    SERIES_COLOURED, /* points, coloured by z */
    SERIES_RING
} SeriesKind;

enum { NEUTRAL_STYLE = 4, MOST_POINTS = 5000 };

/* NaN breaks a line. */
typedef struct {
    SeriesKind kind;
    size_t style; /* picks a colour and a symbol */
    size_t count;
    const double *x, *y, *z;
    const char *label; /* in the legend, or NULL */
    size_t dashes;     /* of a line: tells it apart in grey */
    bool is_dashed;    /* thin and dashed */
} Series;

/* A text at one of several places; it is left out if none is free. */
typedef struct {
    const char *text;
    size_t count;
    const double *x, *y;
    bool is_beside;   /* next to the place, not on it */
    bool is_optional; /* it may not cover data */
} Note;

/* Values by rows, evenly spaced along the axes as drawn from one end of their ranges to the other. */
typedef struct {
    size_t width, height;
    double *values;
} Raster;

typedef struct {
    const char *title;
    PlotAxis x, y;
    LIST(Series) series;
    LIST(Note) notes;
    Raster raster;
} Panel;

/* Diverging about 0. With a knee it is linear inside that and logarithmic outside. */
typedef struct {
    const char *label; /* NULL if there is none */
    double limit, knee;
} ColourScale;

typedef struct {
    Pool *pool;
    LIST(Panel *) panels;
    ColourScale colours;
    bool is_square;
} Figure;

/* What the user may set. Texts are NULL and the height is 0 for the figure's own. */
typedef struct {
    const char *title, *x_label, *y_label;
    double width, height; /* mm */
} FigureStyle;

Figure *figure_new(Pool *pool);
Panel *figure_add_panel(Figure *figure, const char *title, PlotAxis x, PlotAxis y);
void panel_add(Figure *figure, Panel *panel, Series series);
/* A dashed line at this height, across the series so far. */
void panel_add_level(Figure *figure, Panel *panel, double y);
PlotAxis plot_axis(const char *label, bool is_logarithmic);

/* "Relative roughness ε/D", "Flow rate (mL/min)", or a formula as it is printed. */
const char *quantity_label(Pool *pool, const Rows *rows, const Node *node);
/* "ε/D = 10⁻⁴" */
const char *setting_label(Pool *pool, const Rows *rows, const Node *column, double cell);
/* "°F" for degF, "m³/h" for m3/h. */
const char *typeset_unit(Pool *pool, const char *unit);
/* With a real minus sign, and 2×10⁶ for 2e6. */
const char *typeset_number(Pool *pool, double value, int digits);
const char *typeset_power_of_ten(Pool *pool, double value, int digits);

#endif
