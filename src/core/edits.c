/* The builder's settings for approximate patterns. */
#include "core/builder.h"

static trawl_status set_errors(trawl_builder *builder, unsigned k, bool lowers) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (k > MOST_ERRORS && !lowers) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "%u errors are too many: the most is %d",
                            k, MOST_ERRORS);
    }
    builder->tolerance.most_errors = lesser_cost(k, MOST_ERRORS);
    builder->lowers_errors = lowers;
    return TRAWL_OK;
}

trawl_status trawl_builder_set_max_errors(trawl_builder *builder, unsigned k) {
    return set_errors(builder, k, false);
}

trawl_status trawl_builder_set_errors_up_to(trawl_builder *builder, unsigned k) {
    return set_errors(builder, k, true);
}

trawl_status trawl_builder_set_costs(trawl_builder *builder, unsigned insertion, unsigned deletion,
                                     unsigned substitution) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (insertion == 0 || deletion == 0 || substitution == 0) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "each edit must cost at least 1");
    }
    builder->tolerance = (struct tolerance){.most_errors = builder->tolerance.most_errors,
                                            .insertion = capped_cost(insertion),
                                            .deletion = capped_cost(deletion),
                                            .substitution = capped_cost(substitution)};
    return TRAWL_OK;
}

trawl_status trawl_builder_set_metric(trawl_builder *builder, trawl_metric metric) {
    if (builder != NULL && (unsigned)metric > TRAWL_INDEL) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "unknown metric %d", (int)metric);
    }
    const unsigned gap = metric == TRAWL_HAMMING ? TRAWL_FORBIDDEN : 1;
    return trawl_builder_set_costs(builder, gap, gap, metric == TRAWL_INDEL ? TRAWL_FORBIDDEN : 1);
}

/* Returns the least of a row's costs, but for the one at `ignored`. */
static uint32_t copy_row(unsigned *copy, const unsigned *row, size_t ignored) {
    uint32_t least = UNAFFORDABLE;
    for (size_t byte = 0; byte < 256; byte++) {
        copy[byte] = byte != ignored ? capped_cost(row[byte]) : 0;
        least = byte != ignored ? lesser_cost(least, copy[byte]) : least;
    }
    return least;
}

trawl_status trawl_builder_set_cost_matrix(trawl_builder *builder,
                                           const trawl_cost_matrix *matrix) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (matrix == NULL) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "the cost matrix is NULL");
    }
    trawl_cost_matrix *copy = arena_allocate(&builder->arena, 1, sizeof *copy);
    if (copy == NULL) {
        return builder_fail(builder, TRAWL_ERROR_MEMORY, "out of memory");
    }
    struct tolerance tolerance = {.most_errors = builder->tolerance.most_errors,
                                  .insertion =
                                      copy_row(copy->insertion, matrix->insertion, SIZE_MAX),
                                  .deletion = copy_row(copy->deletion, matrix->deletion, SIZE_MAX),
                                  .substitution = UNAFFORDABLE,
                                  .matrix = copy};
    for (size_t byte = 0; byte < 256; byte++) {
        tolerance.substitution =
            lesser_cost(tolerance.substitution,
                        copy_row(copy->substitution[byte], matrix->substitution[byte], byte));
    }
    if (tolerance.insertion == 0 || tolerance.deletion == 0) {
        arena_release(&builder->arena, copy);
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT,
                            "each insertion and deletion must cost at least 1");
    }
    builder->tolerance = tolerance;
    return TRAWL_OK;
}
