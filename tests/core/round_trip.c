/* Random tables, saved in random dialects, must read back exactly. */
#include <iconv.h>
#include <stdlib.h>

#include "core/cell.h"
#include "core/random.h"
#include "core/table/table.h"
#include "tests/core/workbooks.h"
#include "tests/support.h"

enum { MOST_ROWS = 12, MOST_WIDTH = 5 };

static const char *const NAMES[] = {"Re", "Viskosität", "dp", "Cw", "flow"}, *const UNITS[] = {"m/s", "µm",
                                                                                               "kPa", "kg/m3",
                                                                                               "°C"};

typedef struct {
    size_t rows, width;
    const char *cells[MOST_ROWS][MOST_WIDTH]; /* as C spells them; "" is missing */
    bool has_units;
} Truth;

typedef struct {
    const char *separator, *line_end, *encoding, *minus, *group;
    bool is_aligned, has_comma, has_quotes, has_padding, has_trailer, has_title, has_footer, has_units_row,
        has_mark;
} Dialect;

static size_t pick(gsl_rng *random, size_t count) {
    return gsl_rng_uniform_int(random, count);
}

/* The first row has one decimal, which shows the decimal mark, as any real table does somewhere. */
static Truth random_truth(gsl_rng *random) {
    Truth truth = {3 + pick(random, MOST_ROWS - 2), 2 + pick(random, MOST_WIDTH - 1),
                   .has_units = pick(random, 2)};
    for (size_t row = 0; row < truth.rows; row++)
        for (size_t i = 0; i < truth.width; i++) {
            double value = pow(10, gsl_ran_flat(random, -2, 7)) * (pick(random, 5) ? 1 : -1);
            size_t style = row ? pick(random, 12) : 1;
            truth.cells[row][i] = style == 0 && i ? ""
                                  : style == 11   ? FORMAT("%.4E", value)
                                                  : FORMAT("%.*f", (int)(style % 5), value);
        }
    return truth;
}

static Dialect random_dialect(gsl_rng *random) {
    const char *separators[] = {",", ";", "\t", "  "}, *ends[] = {"\n", "\r\n", "\r"},
               *groups[] = {"", "", "\u00A0", "'", "mark"};
    const char *encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "WINDOWS-1252"};
    size_t separator = pick(random, 4), encoding = pick(random, 4);
    Dialect dialect = {separators[separator],   ends[pick(random, 3)],
                       encodings[encoding],     encoding < 3 && !pick(random, 3) ? "−" : "-",
                       groups[pick(random, 5)], separator == 3};
    bool *flags[] = {&dialect.has_comma, &dialect.has_quotes, &dialect.has_padding,   &dialect.has_trailer,
                     &dialect.has_title, &dialect.has_footer, &dialect.has_units_row, &dialect.has_mark};
    for (size_t i = 0; i < COUNT(flags); i++)
        *flags[i] = pick(random, 2);
    dialect.has_mark &= encoding < 3;
    dialect.has_quotes &= !dialect.is_aligned;
    if (same_text(dialect.group, "mark"))
        dialect.group = dialect.has_comma ? "." : ",";
    return dialect;
}

static const char *spelled(const Dialect *dialect, const char *number) {
    Text out = text_new(test_pool());
    text_add(&out, *number == '-' ? dialect->minus : "");
    number += *number == '-';
    size_t whole = strspn(number, "0123456789");
    for (size_t i = 0; number[i]; i++) {
        text_add(&out, i && i < whole && (whole - i) % 3 == 0 ? dialect->group : "");
        text_add_bytes(&out, number[i] == '.' && dialect->has_comma ? "," : number + i, 1);
    }
    return out.data;
}

static void add_line(Text *out, const Dialect *dialect, const char *const *cells, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *quote =
            dialect->has_quotes || (!dialect->is_aligned && strstr(cells[i], dialect->separator)) ? "\"" : "";
        int padding = dialect->is_aligned ? 22 - (int)utf8_width(cells[i]) : dialect->has_padding;
        text_addf(out, "%s%*s%s%s%s", i ? dialect->separator : "", padding, "", quote, cells[i], quote);
    }
    text_addf(out, "%s%s", dialect->has_trailer ? dialect->separator : "", dialect->line_end);
}

static const char *header_of(const Truth *truth, size_t i, bool has_units_row) {
    return truth->has_units && !has_units_row ? FORMAT(i % 2 ? "%s [%s]" : "%s (%s)", NAMES[i], UNITS[i])
                                              : NAMES[i];
}

static Text saved_as(const Truth *truth, const Dialect *dialect) {
    Text text = text_new(test_pool());
    const char *cells[MOST_WIDTH];
    text_add(&text, dialect->has_mark ? "\uFEFF" : "");
    if (dialect->has_title)
        text_addf(&text, "Pipe loop of the second floor%s# a comment%s%s", dialect->line_end, dialect->line_end,
                  dialect->line_end);
    for (size_t i = 0; i < truth->width; i++)
        cells[i] = header_of(truth, i, dialect->has_units_row);
    add_line(&text, dialect, cells, truth->width);
    if (truth->has_units && dialect->has_units_row)
        add_line(&text, dialect, UNITS, truth->width);
    for (size_t row = 0; row < truth->rows; row++) {
        for (size_t i = 0; i < truth->width; i++)
            cells[i] = *truth->cells[row][i] ? spelled(dialect, truth->cells[row][i]) : row % 2 ? "" : "n/a";
        add_line(&text, dialect, cells, truth->width);
    }
    if (dialect->has_footer)
        text_addf(&text, "%sEnd of the readings", dialect->line_end);
    size_t in_left = text.length, out_left = 4 * text.length;
    char *bytes = NEW(test_pool(), char, out_left + 1), *in = text.data, *out = bytes;
    iconv_t converter = iconv_open(dialect->encoding, "UTF-8");
    CHECK(iconv(converter, &in, &in_left, &out, &out_left) == 0);
    iconv_close(converter);
    return (Text){.data = bytes, .length = (size_t)(out - bytes)};
}

static bool matches(const Table *table, const Truth *truth) {
    bool same = table->row_count == truth->rows && table->columns.count == truth->width;
    for (size_t i = 0; same && i < truth->width; i++) {
        const Column *column = &table->columns.items[i];
        same = same_text(column->name, NAMES[i]) &&
               same_text(column->unit ? column->unit : "", truth->has_units ? UNITS[i] : "");
        for (size_t row = 0; row < truth->rows; row++)
            same &= *truth->cells[row][i] ? column->values[row] == strtod(truth->cells[row][i], NULL)
                                          : cell_is_missing(column->values[row]);
    }
    return same;
}

TEST(text_tables_read_back_exactly) {
    for (uint64_t seed = 0; seed < 3000; seed++) {
        gsl_rng *random = random_new(test_pool(), seed, 0);
        Truth truth = random_truth(random);
        Dialect dialect = random_dialect(random);
        Text saved = saved_as(&truth, &dialect);
        Job *job = job_new();
        Table table;
        bool is_read = table_parse(job, "table", saved.data, saved.length, &(ReadOptions){0}, &table);
        dialect.encoding = "UTF-8";
        if (!check_at(__FILE__, __LINE__, is_read && matches(&table, &truth),
                      FORMAT("seed %zu: %s\n%s", (size_t)seed, is_read ? "misread" : job->error,
                             saved_as(&truth, &dialect).data)))
            seed += 1000;
        job_free(job);
    }
}

TEST(workbooks_read_back_exactly) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        gsl_rng *random = random_new(test_pool(), seed, 1);
        Truth truth = random_truth(random);
        Text rows = text_new(test_pool()), strings = text_new(test_pool());
        size_t top = 1 + pick(random, 3);
        text_addf(&rows, "<row r='%zu'>", top);
        for (size_t i = 0; i < truth.width; i++) {
            text_addf(&strings, "<si><r><t>%.2s</t></r><r><t>%s</t></r></si>", header_of(&truth, i, false),
                      header_of(&truth, i, false) + 2);
            text_add(&rows, pick(random, 2) ? FORMAT("<c t='s'><v>%zu</v></c>", i)
                                            : FORMAT("<c t='inlineStr'><is><t>%s</t></is></c>",
                                                     header_of(&truth, i, false)));
        }
        for (size_t row = 0; row < truth.rows; row++) {
            text_addf(&rows, "</row><row r='%zu'>", top + 1 + row);
            for (size_t i = 0; i < truth.width; i++)
                if (*truth.cells[row][i] || row % 2)
                    text_addf(&rows, "<c r='%c%zu' t='%s'>%s<v>%s</v></c>", (char)('A' + i), top + 1 + row,
                              *truth.cells[row][i] ? "n" : "e", pick(random, 3) ? "" : "<f>A1*2</f>",
                              *truth.cells[row][i] ? truth.cells[row][i] : "#DIV/0!");
        }
        write_workbook("t.xlsx", FORMAT("<sheetData>%s</row></sheetData>", rows.data), strings.data, NULL);
        Table table;
        CHECK(table_read(job_child(test_job()), "t.xlsx", &(ReadOptions){0}, &table) &&
              matches(&table, &truth));
    }
}
