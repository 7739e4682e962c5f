/* One expression as the caller gave it, and how it is given to the library. */
#ifndef TRAWL_HS_EXPRESSION_H
#define TRAWL_HS_EXPRESSION_H

#include "hs/api.h"

enum {
    SCAN_MODES = HS_MODE_BLOCK | HS_MODE_STREAM | HS_MODE_VECTORED,
    HORIZONS = HS_MODE_SOM_HORIZON_LARGE | HS_MODE_SOM_HORIZON_MEDIUM | HS_MODE_SOM_HORIZON_SMALL,
    MESSAGE_BYTES = 512,
};

struct expression {
    const char *text; /* perhaps with no NUL after it */
    size_t length;
    unsigned id, flags;
    bool is_literal;
    hs_expr_ext_t ext; /* with what `expression_ext` puts for that which is not given */
};

/* `given` may be NULL. */
hs_expr_ext_t expression_ext(const hs_expr_ext_t *given);

/* Why a compile failed. */
struct refusal {
    int expression; /* or -1 */
    bool is_for_memory;
    char message[MESSAGE_BYTES];
};

/* These set the message, and return false. */
__attribute__((format(printf, 2, 3))) bool refuse(struct refusal *refusal, const char *format, ...);
bool refuse_for_memory(struct refusal *refusal);

bool check_mode(unsigned mode, struct refusal *refusal);

/* Its flags and extended parameters, among themselves and with the mode. */
bool check_options(const struct expression *expression, unsigned mode, struct refusal *refusal);

static inline unsigned errors_allowed(const struct expression *expression) {
    return expression->ext.edit_distance | expression->ext.hamming_distance;
}

/* A builder in the library's mode for every match, or NULL. */
trawl_builder *new_builder(bool gives_starts);

/* Adds one that is no combination, and gives its facts with edits counted in. */
bool add_expression(trawl_builder *builder, const struct expression *expression, trawl_facts *facts,
                    struct refusal *refusal);

/* Refuses one that matches everywhere unless it may, or that its bounds let match nowhere. */
bool check_facts(const struct expression *expression, trawl_facts facts, struct refusal *refusal);

#endif
