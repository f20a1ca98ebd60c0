/* Each command's result as a document. */
#ifndef REPORT_RESULTS_RESULTS_H
#define REPORT_RESULTS_RESULTS_H

#include "compare/crosstab.h"
#include "fit/analysis.h"
#include "fit/search/search.h"
#include "gen/substitute.h"
#include "pipeline/network/study.h"
#include "report/document.h"

Document *report_values(Job *job, const Rows *rows, Formulas formulas, Numbers values);
Document *report_simplified(Job *job, const Substituted *simplified, int digits);
Document *report_catalogue(Job *job, Definitions catalogue);
Document *report_entry(Job *job, Definitions catalogue, const Definition *entry);
Document *report_table(Job *job, const Rows *rows, const Sample *sample);
/* `table` may be NULL. With `is_main` it is what CSV holds. */
Document *report_comparison(Job *job, const Comparison *comparison, const Crosstab *table, bool is_main);
Document *report_analysis(Job *job, const Analysis *analysis);
bool add_fit_sheets(Document *document, const Analysis *analysis);
Document *report_search(Job *job, const Search *search);
Document *report_network(Job *job, const NetworkStudy *study);
bool write_segments(Job *job, const NetworkStudy *study, RowSink sink);

/* Pieces that several of them share. */
void json_analysis(Json *json, const Analysis *analysis);
void json_deviation(Json *json, const char *key, const Deviation *deviation, const Labels *labels);
void json_parameters(Json *json, const Estimate *estimates, size_t count);
/* Nothing, if it was not looked for. */
void json_extreme(Json *json, const Extreme *extreme, const Deviation *deviation, const Labels *labels);
void json_cost(Json *json, Cost cost);
/* "+21.6", with four significant digits. */
const char *percent_text(Pool *pool, double percent, bool is_signed);
void add_percent(Listing *listing, double percent, bool is_signed);
/* "Re = 1e6, eD = 0.05" */
const char *place_text(Pool *pool, const Deviation *deviation, const double *place, const Labels *labels);
/* "380 from chen.csv", "40000 grid points" */
const char *rows_text(Pool *pool, const Rows *rows, size_t count);
/* Whether the fitted response is known to be a friction factor. */
bool fits_friction(const Model *model);
const char *status_name(ParameterStatus status);

#endif
