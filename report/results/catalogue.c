/* The result of `list`. */
#include "correlations/catalogue.h"
#include "core/formula/range.h"
#include "report/results/results.h"

static Strings argument_names(Pool *pool, const Definition *entry) {
    Strings names = {0};
    for (const Argument *argument = entry->arguments; argument->name; argument++)
        PUSH(pool, names, argument->name);
    return names;
}

static const char *signature(Pool *pool, const Definition *entry) {
    Text text = text_new(pool);
    text_addf(&text, "%s(", entry->name);
    for (const Argument *argument = entry->arguments; argument->name; argument++)
        text_addf(&text, "%s%s", argument == entry->arguments ? "" : ", ", argument->name);
    text_add_char(&text, ')');
    return text.data;
}

static void json_entry(Json *json, Pool *pool, const Definition *entry) {
    json_open(json, NULL, '{');
    json_text(json, "name", entry->name);
    json_text(json, "kind", entry->kind);
    json_text(json, "summary", entry->summary);
    json_texts(json, "arguments", argument_names(pool, entry));
    json_text(json, "formula", entry->formula);
    json_open_inline(json, "range", '{');
    for (const Argument *argument = entry->arguments; argument->name; argument++)
        json_pair(json, argument->name, argument->range.low, argument->range.high);
    json_close(json, '}');
    json_open_inline(json, "units", '{');
    for (const Argument *argument = entry->arguments; argument->name; argument++)
        json_text(json, argument->name, argument->unit);
    json_close(json, '}');
    json_text(json, "source", entry->source);
    json_text(json, "note", entry->note);
    json_close(json, '}');
}

static Document *machine_forms(Job *job, Definitions entries) {
    Document *document = document_new(job, "list");
    Listing *data = listing_new(job->pool, NULL, "name|kind|call|formula|range|source");
    json_open(&document->json, "entries", '[');
    for (size_t i = 0; i < entries.count; i++) {
        const Definition *entry = entries.items[i];
        json_entry(&document->json, job->pool, entry);
        const char *cells[] = {entry->name,
                               entry->kind,
                               signature(job->pool, entry),
                               entry->formula,
                               range_text(job->pool, entry),
                               entry->source};
        for (size_t k = 0; k < COUNT(cells); k++)
            add_text(data, cells[k]);
    }
    json_close(&document->json, ']');
    document->data = data;
    return document;
}

Document *report_catalogue(Job *job, Definitions entries) {
    Document *document = machine_forms(job, entries);
    Listing *listing = document_listing(document, NULL, "entry|what it is");
    for (size_t i = 0; i < entries.count; i++) {
        add_formula(listing, signature(job->pool, entries.items[i]));
        add_text(listing, entries.items[i]->summary);
    }
    document_add(document, PART_PARAGRAPH,
                 "Friction factors are Darcy; divide by 4 for Fanning. For an entry's equation, units, range "
                 "and source: corrfit list NAME");
    return document;
}

Document *report_entry(Job *job, const Definition *entry) {
    Document *document = machine_forms(job, (Definitions){&entry, 1});
    document_add(document, PART_HEADING, "%s: %s", entry->name, entry->summary);
    document_add(document, PART_FORMULA, "%s = %s", signature(job->pool, entry), entry->formula);
    Listing *facts = document_listing(document, NULL, NULL);
    if (gives_friction_factor(entry))
        add_fact(facts, "Value", "Darcy friction factor; divide by 4 for Fanning");
    for (const Argument *argument = entry->arguments; argument->name; argument++)
        add_fact(facts, argument->name, "%s%s%s%s", argument->meaning, argument->unit ? " (" : "",
                 argument->unit ? argument->unit : "", argument->unit ? ")" : "");
    const char *range = range_text(job->pool, entry);
    add_fact(facts, "Range", "%s", *range ? range : "none stated");
    add_fact(facts, "Source", "%s", entry->source);
    if (entry->note)
        add_fact(facts, "Note", "%s", entry->note);
    return document;
}
