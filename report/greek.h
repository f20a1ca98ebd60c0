/* Greek letters and their names, as LaTeX spells them. */
#ifndef REPORT_GREEK_H
#define REPORT_GREEK_H

#include "core/text.h"

/* "rho" for ρ; NULL for any other character, and for capitals that look Latin. */
const char *greek_name(uint32_t code);
/* "ρ" for "rho"; or NULL. */
const char *greek_letter(const char *name);

#endif
