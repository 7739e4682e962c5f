/* Dijkstra's shunting yard, which needs no recursion however deep the brackets go. */
#include "hs/formula.h"

#include <ctype.h>

struct yard {
    struct array *steps;
    char *waiting; /* operators and opening brackets */
    size_t waiting_count;
    bool wants_operand;
};

static int tightness(char symbol) {
    return symbol == '!' ? 3 : symbol == '&' ? 2 : symbol == '|' ? 1 : 0;
}

/* There is room, since no character makes more than one step. */
static void add_step(struct yard *yard, struct step step) {
    ((struct step *)yard->steps->data)[yard->steps->count++] = step;
}

static void release_down_to(struct yard *yard, int least_tightness) {
    while (yard->waiting_count > 0 &&
           tightness(yard->waiting[yard->waiting_count - 1]) >= least_tightness) {
        add_step(yard, (struct step){.symbol = yard->waiting[--yard->waiting_count]});
    }
}

/* Moves past it. */
static bool take_id(struct yard *yard, const struct expression *expression, size_t *at) {
    uint64_t id = 0;
    for (; *at < expression->length && isdigit((unsigned char)expression->text[*at]); ++*at) {
        id = 10 * id + (uint64_t)(expression->text[*at] - '0');
        if (id > UINT32_MAX) {
            return false;
        }
    }
    add_step(yard, (struct step){.operand = (uint32_t)id});
    yard->wants_operand = false;
    return true;
}

static bool take_symbol(struct yard *yard, char symbol) {
    if (symbol == '!' && !yard->wants_operand) { /* Hyperscan reads `1!` as `!1` */
        add_step(yard, (struct step){.symbol = symbol});
        return true;
    }
    if (yard->wants_operand ? symbol != '!' && symbol != '(' : symbol != '&' && symbol != '|') {
        if (symbol != ')' || yard->wants_operand) {
            return false;
        }
        release_down_to(yard, tightness('|'));
        return yard->waiting_count-- > 0;
    }
    if (!yard->wants_operand) {
        release_down_to(yard, tightness(symbol));
    }
    yard->waiting[yard->waiting_count++] = symbol;
    yard->wants_operand = true;
    return true;
}

static bool take_all(struct yard *yard, const struct expression *expression,
                     struct refusal *refusal) {
    const size_t earlier = yard->steps->count;
    for (size_t at = 0; at < expression->length;) {
        const size_t start = at;
        const char next = expression->text[at];
        const bool is_id = isdigit((unsigned char)next) && yard->wants_operand;
        at += !is_id;
        if (is_id ? !take_id(yard, expression, &at)
                  : !isspace((unsigned char)next) && !take_symbol(yard, next)) {
            return refuse(refusal, "At index %zu: a combination cannot have this here.", start);
        }
    }
    release_down_to(yard, tightness('|'));
    if (yard->wants_operand || yard->waiting_count > 0) {
        return refuse(refusal, "The combination lacks an operand or a closing bracket.");
    }
    return yard->steps->count - earlier > 1 || refuse(refusal, "The combination has no operator.");
}

bool formula_parse(const struct expression *expression, struct array *steps,
                   struct refusal *refusal) {
    struct yard yard = {
        .steps = steps, .waiting = malloc(expression->length + 1), .wants_operand = true};
    const bool is_parsed =
        yard.waiting != NULL &&
                array_reserve(steps, steps->count + expression->length, sizeof(struct step))
            ? take_all(&yard, expression, refusal)
            : refuse_for_memory(refusal);
    free(yard.waiting);
    return is_parsed;
}

bool formula_holds(const struct step *steps, size_t count, const uint64_t *marks, bool *stack) {
    size_t height = 0;
    for (const struct step *step = steps; step < steps + count; step++) {
        if (step->symbol == 0) {
            stack[height++] = is_marked(marks, step->operand);
        } else if (step->symbol == '!') {
            stack[height - 1] = !stack[height - 1];
        } else {
            height--;
            stack[height - 1] = step->symbol == '&' ? stack[height - 1] && stack[height]
                                                    : stack[height - 1] || stack[height];
        }
    }
    return stack[0];
}
