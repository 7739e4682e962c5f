/* Precedence climbing, into steps for a stack. `and` and `or` skip their right side when they can,
 * so that '#2 and #1 / #2 > 3' is safe. */
#include "cli/scanner/search/where.h"

#include "cli/common/flags.h"

enum { MOST_DEPTH = 500 };

enum operation {
    NUMBER,
    HITS,
    NEGATE,
    NOT,
    TRUTH,
    OR,
    AND,
    EQUAL,
    UNEQUAL,
    AT_MOST,
    AT_LEAST,
    LESS,
    MORE,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER
};

enum precedence { OF_OR, OF_AND, OF_NOT, OF_COMPARISON, OF_SUM, OF_PRODUCT, OF_SIGN };

struct step {
    enum operation operation;
    int64_t argument; /* a number, a pattern, or the step to skip to */
};

/* Where one is the start of another, the longer is first. */
static const struct infix {
    const char *name;
    enum operation operation;
    enum precedence precedence;
} infixes[] = {
    {"or", OR, OF_OR},
    {"||", OR, OF_OR},
    {"and", AND, OF_AND},
    {"&&", AND, OF_AND},
    {"==", EQUAL, OF_COMPARISON},
    {"=", EQUAL, OF_COMPARISON},
    {"!=", UNEQUAL, OF_COMPARISON},
    {"<=", AT_MOST, OF_COMPARISON},
    {">=", AT_LEAST, OF_COMPARISON},
    {"<", LESS, OF_COMPARISON},
    {">", MORE, OF_COMPARISON},
    {"+", ADD, OF_SUM},
    {"-", SUBTRACT, OF_SUM},
    {"*", MULTIPLY, OF_PRODUCT},
    {"/", DIVIDE, OF_PRODUCT},
    {"%", REMAINDER, OF_PRODUCT},
};

struct parser {
    struct where *where;
    const char *text, *at;
    size_t pattern_count, depth;
};

static bool refuse(struct parser *parser, const char *at, const char *why) {
    parser->where->error = why;
    parser->where->error_offset = (size_t)(at - parser->text);
    return false;
}

static size_t step_count(const struct where *where) {
    return where->steps.length / sizeof(struct step);
}

static bool emit(struct parser *parser, enum operation operation, int64_t argument) {
    bytes_add(&parser->where->steps, &(struct step){operation, argument}, sizeof(struct step));
    parser->where->needs_counts |= operation >= EQUAL;
    return true;
}

static bool is_lower(char byte) {
    return byte >= 'a' && byte <= 'z';
}

static bool is_next(struct parser *parser, const char *token) {
    parser->at += strspn(parser->at, " \t\r\n");
    const size_t length = strlen(token);
    return strncmp(parser->at, token, length) == 0 &&
           !(is_lower(token[0]) && is_lower(parser->at[length]));
}

static bool accept(struct parser *parser, const char *token) {
    const bool is_there = is_next(parser, token);
    parser->at += is_there ? strlen(token) : 0;
    return is_there;
}

static bool parse_leaf(struct parser *parser) {
    const bool is_hits = accept(parser, "#");
    const char *digits = parser->at;
    uint64_t number;
    if (!read_number(&parser->at, &number) || number > INT64_MAX) {
        return refuse(parser, digits,
                      parser->at > digits ? "overflow: this number is too large"
                      : is_hits           ? "expected a pattern's number"
                                          : "expected a number, a count such as #1, or a bracket");
    }
    if (is_hits && (number == 0 || number > parser->pattern_count)) {
        return refuse(parser, digits - 1, "there is no such pattern; they are numbered from 1");
    }
    return emit(parser, is_hits ? HITS : NUMBER, (int64_t)number - is_hits);
}

static bool parse(struct parser *parser, enum precedence least);

// NOLINTNEXTLINE(misc-no-recursion): MOST_DEPTH bounds it
static bool parse_operand(struct parser *parser) {
    if (accept(parser, "not") || accept(parser, "!")) {
        return parse(parser, OF_NOT) && emit(parser, NOT, 0);
    }
    if (accept(parser, "-")) {
        return parse(parser, OF_SIGN) && emit(parser, NEGATE, 0);
    }
    if (!accept(parser, "(")) {
        return parse_leaf(parser);
    }
    const char *opening = parser->at - 1;
    return parse(parser, OF_OR) &&
           (accept(parser, ")") ||
            (*parser->at == '\0'
                 ? refuse(parser, opening, "unbalanced brackets: this one is never closed")
                 : refuse(parser, parser->at, "expected an operator or a closing bracket")));
}

static const struct infix *next_infix(struct parser *parser) {
    for (size_t i = 0; i < sizeof infixes / sizeof *infixes; i++) {
        if (is_next(parser, infixes[i].name)) {
            return &infixes[i];
        }
    }
    return NULL;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool parse(struct parser *parser, enum precedence least) {
    if (++parser->depth > MOST_DEPTH) {
        return refuse(parser, parser->at, "this is nested more than 500 deep");
    }
    bool is_sound = parse_operand(parser);
    bool has_compared = false;
    for (const struct infix *infix;
         is_sound && (infix = next_infix(parser)) != NULL && infix->precedence >= least;) {
        if (has_compared && infix->precedence == OF_COMPARISON) {
            return refuse(parser, parser->at, "comparisons do not chain; join them with 'and'");
        }
        has_compared = infix->precedence == OF_COMPARISON;
        parser->at += strlen(infix->name);
        const size_t first = step_count(parser->where);
        const bool skips = infix->precedence <= OF_AND;
        is_sound = (!skips || emit(parser, infix->operation, 0)) &&
                   parse(parser, (enum precedence)(infix->precedence + 1)) &&
                   emit(parser, skips ? TRUTH : infix->operation, 0);
        if (is_sound && skips) {
            ((struct step *)parser->where->steps.data)[first].argument =
                (int64_t)step_count(parser->where) - 1;
        }
    }
    parser->depth--;
    return is_sound;
}

bool where_parse(struct where *where, const char *text, size_t pattern_count) {
    struct parser parser = {where, text, text, pattern_count, 0};
    *where = (struct where){0};
    return parse(&parser, OF_OR) &&
           (*parser.at == '\0' ||
            refuse(&parser, parser.at,
                   *parser.at == ')' ? "unbalanced brackets: this one closes nothing"
                                     : "expected an operator"));
}

static const char *calculate(enum operation operation, int64_t left, int64_t right,
                             int64_t *value) {
    static const char overflow[] = "overflow: a value does not fit in 64 bits";
    switch (operation) {
    case ADD:
        return __builtin_add_overflow(left, right, value) ? overflow : NULL;
    case SUBTRACT:
        return __builtin_sub_overflow(left, right, value) ? overflow : NULL;
    case MULTIPLY:
        return __builtin_mul_overflow(left, right, value) ? overflow : NULL;
    case DIVIDE:
    case REMAINDER:
        if (right == 0 || (left == INT64_MIN && right == -1)) {
            return right == 0 ? "division by zero" : overflow;
        }
        *value = operation == DIVIDE ? left / right : left % right;
        return NULL;
    default:
        *value = left == right
                     ? operation == EQUAL || operation == AT_MOST || operation == AT_LEAST
                     : operation == UNEQUAL || operation == (left < right ? LESS : MORE) ||
                           operation == (left < right ? AT_MOST : AT_LEAST);
        return NULL;
    }
}

const char *where_evaluate(const struct where *where, const uint64_t *hits, int64_t *value) {
    const struct step *steps = (const struct step *)where->steps.data;
    int64_t below[MOST_DEPTH + 1]; /* the stack, but for its top */
    size_t depth = 0;
    const char *error = NULL;
    *value = 0;
    for (size_t i = 0; i < step_count(where) && error == NULL; i++) {
        const struct step step = steps[i];
        if (step.operation <= HITS) {
            below[depth++] = *value;
            *value = step.operation == HITS ? (int64_t)hits[step.argument] : step.argument;
        } else if (step.operation == NEGATE) {
            error = calculate(SUBTRACT, 0, *value, value);
        } else if (step.operation <= TRUTH) {
            *value = (*value != 0) == (step.operation == TRUTH);
        } else if (step.operation <= AND && (*value != 0) == (step.operation == OR)) {
            i = (size_t)step.argument - 1;
        } else if (depth > 0 && step.operation <= AND) {
            *value = below[--depth];
        } else if (depth > 0) {
            error = calculate(step.operation, below[--depth], *value, value);
        }
    }
    return error;
}
