#include "report/typeset.h"

#include <ctype.h>
#include <string.h>

#include "core/number.h"
#include "report/format/format.h"
#include "report/greek.h"

enum { WORTH_A_NAME = 7, LINE_WIDTH = 66 };

typedef enum {
    DIGITS,
    TIMES_TEN,
    LETTER,
    WORD,
    UPRIGHT,
    WORDS,
    SUBSCRIPT,
    FRACTION,
    SLASH,
    RAISED,
    ROOT,
    BARS,
    BRACKETS,
    APPLIED,
    BESIDE,
    DOT,
    COMMA,
    PLUS,
    MINUS,
    NEGATIVE,
    CASES,
    LINE,
    LINES,
    PATTERN_COUNT
} Pattern;

/* Each MathML pattern is one element. */
static const char *const PATTERNS[PATTERN_COUNT][2] = {
    [DIGITS] = {"%1", "<mn>%1</mn>"},
    [TIMES_TEN] = {"%1 \\times %2", "<mrow>%1<mo>×</mo>%2</mrow>"},
    [LETTER] = {"%1", "<mi>%1</mi>"},
    [WORD] = {"\\mathit{%1}", "<mi style=\"font-style:italic\">%1</mi>"},
    [UPRIGHT] = {"\\mathrm{%1}", "<mi mathvariant=\"normal\">%1</mi>"},
    [WORDS] = {"\\mbox{%1}", "<mtext>%1</mtext>"},
    [SUBSCRIPT] = {"%1_{%2}", "<msub>%1%2</msub>"},
    [FRACTION] = {"\\frac{%1}{%2}", "<mfrac>%1%2</mfrac>"},
    [SLASH] = {"%1/%2", "<mrow>%1<mo lspace=\"0\" rspace=\"0\">/</mo>%2</mrow>"},
    [RAISED] = {"%1^{%2}", "<msup>%1%2</msup>"},
    [ROOT] = {"\\sqrt{%1}", "<msqrt>%1</msqrt>"},
    [BARS] = {"\\left|%1\\right|", "<mrow><mo>|</mo>%1<mo>|</mo></mrow>"},
    [BRACKETS] = {"\\left(%1\\right)", "<mrow><mo>(</mo>%1<mo>)</mo></mrow>"},
    [APPLIED] = {"%1%2", "<mrow>%1%2</mrow>"},
    [BESIDE] = {"%1\\,%2", "<mrow>%1<mspace width=\"0.17em\"></mspace>%2</mrow>"},
    [DOT] = {"%1 \\cdot %2", "<mrow>%1<mo>·</mo>%2</mrow>"},
    [COMMA] = {"%1, %2", "<mrow>%1<mo>,</mo>%2</mrow>"},
    [PLUS] = {"%1 + %2", "<mrow>%1<mo form=\"infix\">+</mo>%2</mrow>"},
    [MINUS] = {"%1 - %2", "<mrow>%1<mo form=\"infix\">−</mo>%2</mrow>"},
    [NEGATIVE] = {"-%1", "<mrow><mo>−</mo>%1</mrow>"},
    [CASES] = {"\\left\\{\\begin{array}{ll}%2 & \\mbox{if } %1 \\\\ %3 & \\mbox{otherwise}\\end{array}\\right.",
               "<mrow><mo>{</mo><mtable><mtr><mtd>%2</mtd><mtd><mtext>if&nbsp;</mtext>%1</mtd></"
               "mtr><mtr><mtd>%3</mtd><mtd><mtext>otherwise</mtext></mtd></mtr></mtable></mrow>"},
    [LINE] = {"\\displaystyle %1 \\\\[1.5ex]\n", "<mtr><mtd>%1</mtd></mtr>"},
    [LINES] = {"\\begin{array}{l}\n%1\\end{array}", "<mtable displaystyle=\"true\">%1</mtable>"},
};

static const char *const RELATIONS[OP_COUNT][2] = {
    [OP_LESS] = {"<", "&lt;"},          [OP_LESS_EQUAL] = {"\\le", "≤"}, [OP_GREATER] = {">", "&gt;"},
    [OP_GREATER_EQUAL] = {"\\ge", "≥"}, [OP_EQUAL] = {"=", "="},         [OP_NOT_EQUAL] = {"\\ne", "≠"},
    [OP_SAME_TEXT] = {"=", "="},        [OP_OTHER_TEXT] = {"\\ne", "≠"}, [OP_AND] = {"\\wedge", "∧"},
    [OP_OR] = {"\\vee", "∨"},           [OP_NOT] = {"\\neg", "¬"}};

typedef struct {
    const char *text;
    Precedence precedence;
    size_t width;                        /* in characters, roughly */
    bool starts_with_digit, is_negative; /* the sign is not in `text` */
} Piece;

typedef struct {
    Pool *pool;
    Markup markup;
    const Mathematics *mathematics;
    Piece *named; /* by node id */
    size_t *uses;
    Strings taken, definitions;
    bool is_small; /* in an exponent */
} Setter;

static const char *set(const Setter *s, Pattern pattern, const char *first, const char *second) {
    return filled(s->pool, PATTERNS[pattern][s->markup], (const char *[]){first, second, ""});
}

static const char *related(const Setter *s, const char *left, Op op, const char *right) {
    return pool_printf(s->pool, s->markup == IN_LATEX ? "%s %s %s" : "<mrow>%s<mo>%s</mo>%s</mrow>", left,
                       RELATIONS[op][s->markup], right);
}

static const char *words(const Setter *s, const char *text) {
    Text escaped = text_new(s->pool);
    (s->markup == IN_LATEX ? latex_text : html_text)(&escaped, text);
    return set(s, WORDS,
               s->markup == IN_LATEX ? escaped.data : replaced_all(s->pool, escaped.data, " ", "&nbsp;"), "");
}

static const char *plain_symbol(const Setter *s, const char *name, Pattern of_word) {
    const char *letter = greek_letter(name) ? greek_letter(name) : name, *end = letter,
               *greek = greek_name(utf8_next(&end));
    if (greek) {
        const char *head =
            set(s, LETTER,
                s->markup == IN_LATEX
                    ? pool_printf(s->pool, "\\%s%s ", same_text(greek, "epsilon") ? "var" : "", greek)
                    : greek_letter(greek),
                "");
        return *end ? set(s, APPLIED, head, plain_symbol(s, end, of_word)) : head;
    }
    for (const char *c = name; *c; c++)
        if (!isalnum((unsigned char)*c))
            return words(s, name);
    return set(s, !name[strspn(name, "0123456789")] ? DIGITS : name[1] ? of_word : LETTER, name, "");
}

/* rho_l is ρ with a subscript l, and so are the digits of b1. */
static Piece symbol(const Setter *s, const char *name) {
    if (same_text(name, "eD"))
        return (Piece){set(s, SLASH, plain_symbol(s, "ε", WORD), plain_symbol(s, "D", WORD)), BINDS_PRODUCT, 3};
    size_t stem = strcspn(name, "_0123456789");
    const char *index = name + stem + (name[stem] == '_'), *head = pool_string(s->pool, name, stem);
    bool has_index = stem && *index && !strchr(index, '_') && (stem <= 2 || greek_letter(head));
    return (Piece){has_index ? set(s, SUBSCRIPT, plain_symbol(s, head, WORD), plain_symbol(s, index, UPRIGHT))
                             : plain_symbol(s, name, WORD),
                   BINDS_ATOM, utf8_width(name)};
}

static Piece numeral(const Setter *s, double value) {
    NumberText digits = number_text(fabs(value), s->mathematics->digits);
    char *exponent = strchr(digits.text, 'e');
    if (!exponent)
        return (Piece){set(s, DIGITS, digits.text, ""), BINDS_ATOM, digits.length, true, value < 0};
    *exponent++ = '\0';
    const char *size = set(s, DIGITS, exponent + (*exponent == '-'), ""),
               *power = set(s, RAISED, set(s, DIGITS, "10", ""),
                            *exponent == '-' ? set(s, NEGATIVE, size, "") : size);
    return (Piece){same_text(digits.text, "1") ? power
                                               : set(s, TIMES_TEN, set(s, DIGITS, digits.text, ""), power),
                   BINDS_PRODUCT, digits.length + 3, true, value < 0};
}

static const char *bound_at(const Setter *s, Piece piece, Precedence least) {
    const char *text = piece.is_negative ? set(s, NEGATIVE, piece.text, "") : piece.text;
    return (piece.is_negative ? BINDS_SUM : piece.precedence) < least ? set(s, BRACKETS, text, "") : text;
}

static Piece unsigned_part(Piece piece) {
    piece.is_negative = false;
    return piece;
}

static const Node *as_shown(const Setter *s, const Node *node) {
    while (node->op == OP_CALL && (s->mathematics->writes_out_entries || node->definition->origin != BUILT_IN))
        node = node->operand[0];
    return node;
}

static Piece piece_of(Setter *s, const Node *node);

static const char *shown(Setter *s, const Node *node) {
    return bound_at(s, piece_of(s, node), BINDS_OR);
}

static Piece new_symbol(Setter *s, const char *wanted) {
    const char *name = wanted;
    for (size_t i = 1; !name || strings_find(s->taken, name) < s->taken.count; i++)
        name = pool_printf(s->pool, "%s%zu", wanted ? wanted : "u", i);
    PUSH(s->pool, s->taken, name);
    return symbol(s, name);
}

static Piece broken_sum(Setter *s, const Node *node, Strings *lines);

static Piece root_of(Setter *s, const Node *root) {
    Piece unknown = new_symbol(s, root->name);
    Nodes below = nodes_below(s->pool, root->operand, 1);
    for (size_t i = 0; i < below.count; i++)
        if (below.items[i]->uses & uses_unknown(root->index))
            s->named[below.items[i]->id] = below.items[i]->op == OP_UNKNOWN ? unknown : (Piece){0};
    Strings lines = {0};
    Piece end = broken_sum(s, root->operand[0], &lines);
    PUSH(s->pool, lines, related(s, bound_at(s, end, BINDS_SUM), OP_EQUAL, set(s, DIGITS, "0", "")));
    for (size_t i = 0; i < lines.count; i++)
        PUSH(s->pool, s->definitions,
             i ? lines.items[i]
               : set(s, APPLIED, set(s, APPLIED, unknown.text, words(s, " solves ")), lines.items[i]));
    return unknown;
}

static Piece colebrook_of(Setter *s, const Node *node) {
    Piece unknown = new_symbol(s, "f");
    const char *root = set(s, ROOT, unknown.text, ""),
               *reynolds = bound_at(s, piece_of(s, node->operand[0]), BINDS_PRODUCT);
    const char *sum = set(s, FRACTION, numeral(s, 2.51).text, set(s, BESIDE, reynolds, root));
    if (!node_is(node->operand[1], 0))
        sum = set(s, PLUS, set(s, FRACTION, shown(s, node->operand[1]), numeral(s, 3.7).text), sum);
    const char *logarithm = set(s, APPLIED, set(s, SUBSCRIPT, set(s, UPRIGHT, "log", ""), numeral(s, 10).text),
                                set(s, BRACKETS, sum, ""));
    PUSH(s->pool, s->definitions,
         related(s, set(s, FRACTION, numeral(s, 1).text, root), OP_EQUAL,
                 set(s, NEGATIVE, set(s, BESIDE, numeral(s, 2).text, logarithm), "")));
    return unknown;
}

static Piece function_of(Setter *s, const Node *node) {
    size_t count = node->op == OP_CALL ? definition_arity(node->definition) : node_arity(node), width = 5;
    const char *list = NULL, *name = node->op == OP_CALL   ? node->definition->name
                                     : node->op == OP_ATAN ? "arctan"
                                                           : OPERATORS[node->op].spelling;
    for (size_t i = 0; i < count; i++) {
        Piece argument = piece_of(s, node->op == OP_CALL ? node->arguments[i] : node->operand[i]);
        list = list ? set(s, COMMA, list, bound_at(s, argument, BINDS_OR)) : bound_at(s, argument, BINDS_OR);
        width += argument.width;
    }
    if (node->op == OP_SQRT || node->op == OP_ABS)
        return (Piece){set(s, node->op == OP_SQRT ? ROOT : BARS, list, ""), BINDS_ATOM, width - 3};
    const char *head = node->op == OP_CALL ? words(s, name)
                       : node->op == OP_LOG10 || node->op == OP_LOG2
                           ? set(s, SUBSCRIPT, set(s, UPRIGHT, "log", ""), set(s, DIGITS, name + 3, ""))
                           : set(s, UPRIGHT, name, "");
    return (Piece){set(s, APPLIED, head, set(s, BRACKETS, list, "")), BINDS_POWER, width};
}

static Piece product_of(const Setter *s, Op op, Piece a, Piece b) {
    Piece product = {NULL, BINDS_PRODUCT, a.width + b.width + 1, a.starts_with_digit,
                     a.is_negative && a.precedence > BINDS_SUM};
    a = product.is_negative ? unsigned_part(a) : a;
    if (op == OP_DIVIDE && !s->is_small)
        return (Piece){set(s, FRACTION, bound_at(s, a, BINDS_OR), bound_at(s, b, BINDS_OR)), BINDS_POWER,
                       larger(a.width, b.width) + 1, true, product.is_negative};
    bool is_slashed = a.precedence == BINDS_PRODUCT && a.width == 3 && !a.starts_with_digit;
    product.text = set(s,
                       op == OP_DIVIDE                                                     ? SLASH
                       : b.starts_with_digit && !b.is_negative && b.precedence > BINDS_SUM ? DOT
                                                                                           : BESIDE,
                       bound_at(s, a, is_slashed ? BINDS_ATOM : BINDS_PRODUCT),
                       bound_at(s, b, op == OP_DIVIDE ? BINDS_POWER : BINDS_PRODUCT));
    return product;
}

static Piece sum_of(const Setter *s, Op op, Piece a, Piece b) {
    bool is_turned = b.is_negative && b.precedence > BINDS_SUM;
    return (Piece){set(s, (op == OP_ADD) != is_turned ? PLUS : MINUS, bound_at(s, a, BINDS_SUM),
                       bound_at(s, is_turned ? unsigned_part(b) : b, BINDS_PRODUCT)),
                   BINDS_SUM, a.width + b.width + 2};
}

static Piece operation_of(Setter *s, const Node *node) {
    Op op = node->op;
    Precedence own = OPERATORS[op].precedence;
    Piece a = piece_of(s, node->operand[0]);
    if (op == OP_NEGATE)
        return (Piece){bound_at(s, a, BINDS_PRODUCT), BINDS_PRODUCT, a.width + 1, a.starts_with_digit, true};
    if (op == OP_NOT)
        return (Piece){related(s, "", op, bound_at(s, a, BINDS_ATOM)), own, a.width + 3};
    bool was_small = s->is_small;
    s->is_small |= op == OP_POWER;
    Piece b = piece_of(s, node->operand[1]);
    s->is_small = was_small;
    if (op == OP_IF)
        return (Piece){filled(s->pool, PATTERNS[CASES][s->markup],
                              (const char *[]){bound_at(s, a, BINDS_OR), bound_at(s, b, BINDS_OR),
                                               shown(s, node->operand[2])}),
                       BINDS_OR, a.width + b.width + 6};
    if (op == OP_POWER)
        return (Piece){set(s, RAISED, bound_at(s, a, BINDS_ATOM), bound_at(s, b, BINDS_OR)), own,
                       a.width + 2 * b.width / 3 + 1,
                       a.starts_with_digit && a.precedence == BINDS_ATOM && !a.is_negative};
    if (own >= BINDS_SUM)
        return (own == BINDS_SUM ? sum_of : product_of)(s, op, a, b);
    return (Piece){related(s, bound_at(s, a, own + 1), op, bound_at(s, b, own + 1)), own,
                   a.width + b.width + 2};
}

static Piece piece_of(Setter *s, const Node *node) {
    node = as_shown(s, node);
    if (s->named[node->id].text)
        return s->named[node->id];
    if (!node_arity(node))
        return node->op == OP_TEXT ? (Piece){words(s, node->name), BINDS_ATOM, utf8_width(node->name)}
               : node->name        ? symbol(s, node->name)
                                   : numeral(s, node->value);
    if (node->op == OP_ROOT || node->op == OP_COLEBROOK)
        return s->named[node->id] = (node->op == OP_ROOT ? root_of : colebrook_of)(s, node);
    Piece piece = (OPERATORS[node->op].precedence == BINDS_ATOM && node->op != OP_IF ? function_of
                                                                                     : operation_of)(s, node);
    if (s->uses[node->id] < 2 || piece.width < WORTH_A_NAME || !s->mathematics->writes_out_entries)
        return piece;
    s->named[node->id] = new_symbol(s, NULL);
    PUSH(s->pool, s->definitions, related(s, s->named[node->id].text, OP_EQUAL, bound_at(s, piece, BINDS_OR)));
    return s->named[node->id];
}

/* Returns the last line, and adds those before it to `lines`. */
static Piece broken_sum(Setter *s, const Node *node, Strings *lines) {
    node = as_shown(s, node);
    if (OPERATORS[node->op].precedence != BINDS_SUM || s->uses[node->id] > 1)
        return piece_of(s, node);
    Piece line = broken_sum(s, node->operand[0], lines), term = piece_of(s, node->operand[1]);
    if (line.width + term.width > LINE_WIDTH) {
        PUSH(s->pool, *lines, bound_at(s, line, BINDS_SUM));
        line = (Piece){s->markup == IN_LATEX ? "\\quad{}" : "<mspace width=\"1em\"></mspace>", BINDS_ATOM};
    }
    return sum_of(s, node->op, line, term);
}

const char *typeset_formula(Pool *pool, const Mathematics *mathematics, Markup markup) {
    const Node *sides[] = {mathematics->right, mathematics->left ? mathematics->left : mathematics->right},
               *last = sides[sides[1]->id > sides[0]->id];
    Setter s = {pool, markup, mathematics, PER_NODE(pool, Piece, last), PER_NODE(pool, size_t, last)};
    Nodes all = nodes_below(pool, sides, COUNT(sides));
    for (size_t i = 0; i < all.count; i++) {
        if (all.items[i]->op == OP_COLUMN || all.items[i]->op == OP_PARAMETER)
            PUSH(pool, s.taken, all.items[i]->name);
        for (size_t k = 0; all.items[i]->op != OP_CALL && k < node_arity(all.items[i]); k++)
            s.uses[as_shown(&s, all.items[i]->operand[k])->id]++;
    }
    Strings lines = {0};
    bool is_colebrook = as_shown(&s, mathematics->right)->op == OP_COLEBROOK;
    if (mathematics->name && !is_colebrook)
        PUSH(pool, s.taken, mathematics->name);
    const char *left = mathematics->left   ? shown(&s, mathematics->left)
                       : mathematics->name ? symbol(&s, mathematics->name).text
                                           : NULL;
    Piece end = broken_sum(&s, mathematics->right, &lines);
    if (is_colebrook && s.definitions.count == 1)
        return s.definitions.items[0];
    PUSH(pool, lines, bound_at(&s, end, lines.count ? BINDS_SUM : BINDS_OR));
    lines.items[0] = left ? related(&s, left, OP_EQUAL, lines.items[0]) : lines.items[0];
    Text all_lines = text_new(pool);
    for (size_t i = 0; i < lines.count + s.definitions.count; i++)
        text_add(&all_lines,
                 set(&s, LINE, i < lines.count ? lines.items[i] : s.definitions.items[i - lines.count], ""));
    return lines.count + s.definitions.count == 1 ? lines.items[0] : set(&s, LINES, all_lines.data, "");
}
