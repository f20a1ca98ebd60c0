/* A result as headings, formulas, facts and tables. Each command builds one; each format has one writer. */
#ifndef REPORT_DOCUMENT_H
#define REPORT_DOCUMENT_H

#include "core/formula/graph.h"
#include "core/number.h"
#include "report/json.h"

typedef enum { ENTRY_TEXT, ENTRY_NUMBER, ENTRY_FORMULA } EntryKind;

/* CSV takes the number in full; the other formats show the text. */
typedef struct {
    EntryKind kind;
    const char *text;
    double number;
} Entry;

typedef struct {
    const char *caption; /* or NULL */
    Strings headers;     /* empty for a list of facts, which has two columns */
    LIST(Entry) entries; /* by rows */
    Pool *pool;
} Listing;

typedef enum { PART_HEADING, PART_PARAGRAPH, PART_FORMULA, PART_LISTING } PartKind;

typedef struct {
    PartKind kind;
    const char *text;
    const Listing *listing;
} Part;

typedef struct {
    Job *job;
    Pool *pool;
    LIST(Part) parts;
    const Listing *data; /* the one table that CSV and TSV hold */
    const char *plain;   /* if set, all that the text format holds */
    Json json;           /* without its warnings and closing brace */
} Document;

Document *document_new(Job *job, const char *command);
void document_add(Document *document, PartKind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* `headers` stand between bars, as in "name|value"; NULL gives a list of facts. More may be pushed. */
Listing *listing_new(Pool *pool, const char *caption, const char *headers);
Listing *document_listing(Document *document, const char *caption, const char *headers);
/* The steps of a calculation with a Darcy friction factor. */
void document_add_method(Document *document, Strings steps);
/* Says that friction factors are Darcy's, if any of the formulas gives one. */
void document_note_darcy(Document *document, const Node *const *formulas, size_t count);
bool involves_friction(const Node *const *formulas, size_t count);

static inline size_t listing_width(const Listing *listing) {
    return listing->headers.count ? listing->headers.count : 2;
}

/* Whether the column holds numbers, and so is aligned on the right. */
bool listing_is_numeric(const Listing *listing, size_t column);

void add_text(Listing *listing, const char *text);
void add_formula(Listing *listing, const char *text);
/* One that is not finite is left empty. */
void add_number(Listing *listing, double value, int digits);
void add_shown_as(Listing *listing, double value, const char *text);
void add_count(Listing *listing, size_t count);
void add_cell(Listing *listing, const Labels *labels, double cell, int digits);
void add_fact(Listing *facts, const char *name, const char *format, ...) __attribute__((format(printf, 3, 4)));

#endif
