/* The calls that take expressions. libhs_runtime leaves this file out. */
#include "hs/registry.h"

#include <limits.h>

enum { EVERY_FEATURE = HS_CPU_FEATURES_AVX2 | HS_CPU_FEATURES_AVX512 | HS_CPU_FEATURES_AVX512VBMI };

/* For when an error cannot be allocated. */
static char no_memory_message[] = "Out of memory.";
static hs_compile_error_t no_memory = {no_memory_message, -1};

/* As in Hyperscan, the error and its message are blocks of their own. */
static hs_error_t tell(const struct refusal *refusal, hs_compile_error_t **error) {
    void *block;
    void *message;
    *error = &no_memory;
    if (allocate_for(FOR_MISC, sizeof **error, &block) != HS_SUCCESS) {
        return HS_COMPILER_ERROR;
    }
    const size_t size = strlen(refusal->message) + 1;
    if (allocate_for(FOR_MISC, size, &message) != HS_SUCCESS) {
        release_for(FOR_MISC, block);
        return HS_COMPILER_ERROR;
    }
    *error = block;
    **error = (hs_compile_error_t){memcpy(message, refusal->message, size), refusal->expression};
    return HS_COMPILER_ERROR;
}

hs_error_t hs_free_compile_error(hs_compile_error_t *error) {
    if (error != NULL && error != &no_memory) {
        release_for(FOR_MISC, error->message);
        release_for(FOR_MISC, error);
    }
    return HS_SUCCESS;
}

/* The arguments of any of the calls that compile. */
struct request {
    const char *const *texts;
    const unsigned *flags, *ids;
    const hs_expr_ext_t *const *ext;
    const size_t *lengths;
    bool is_literal;
    unsigned count, mode;
    const hs_platform_info_t *platform;
};

static bool check_request(const struct request *request, struct refusal *refusal) {
    const hs_platform_info_t *platform = request->platform;
    if (request->texts == NULL || (request->is_literal && request->lengths == NULL)) {
        refuse(refusal, "The expressions, or their lengths, are NULL.");
        return false;
    }
    if (request->count == 0 || request->count > INT_MAX) {
        return refuse(refusal, "There are no expressions, or too many.");
    }
    if (platform != NULL && ((platform->cpu_features & ~(unsigned long long)EVERY_FEATURE) ||
                             platform->tune > HS_TUNE_FAMILY_ICX)) {
        return refuse(refusal, "The platform has an unknown feature or family.");
    }
    return true;
}

static bool list_expressions(const struct request *request, struct expression *expressions,
                             struct refusal *refusal) {
    for (unsigned i = 0; i < request->count; i++) {
        if (request->texts[i] == NULL) {
            refusal->expression = (int)i;
            return refuse(refusal, "The expression is NULL.");
        }
        expressions[i] = (struct expression){
            .text = request->texts[i],
            .length = request->is_literal ? request->lengths[i] : strlen(request->texts[i]),
            .id = request->ids != NULL ? request->ids[i] : 0,
            .flags = request->flags != NULL ? request->flags[i] : 0,
            .is_literal = request->is_literal,
            .ext = expression_ext(request->ext != NULL ? request->ext[i] : NULL)};
    }
    return true;
}

static bool make_database(const struct request *request, const struct expression *expressions,
                          hs_database_t **db, struct refusal *refusal) {
    struct program *program = program_new(expressions, request->count, request->mode, refusal);
    if (program == NULL) {
        return false;
    }
    const hs_error_t error = database_new(expressions, request->count, request->mode, db);
    if (error != HS_SUCCESS) {
        program_free(program);
        return error == HS_BAD_ALLOC ? refuse(refusal, "The allocator's block is misaligned.")
                                     : refuse_for_memory(refusal);
    }
    if (registry_add(*db, program) != HS_SUCCESS) {
        release_for(FOR_DATABASE, *db);
        *db = NULL;
        return refuse_for_memory(refusal);
    }
    return true;
}

static hs_error_t compile(struct request request, hs_database_t **db, hs_compile_error_t **error) {
    struct refusal refusal = {.expression = -1};
    if (db != NULL) {
        *db = NULL;
    }
    if (error == NULL) {
        return HS_COMPILER_ERROR;
    }
    *error = NULL;
    if (db == NULL) {
        refuse(&refusal, "The place for the database is NULL.");
    }
    if (db == NULL || !check_request(&request, &refusal)) {
        return tell(&refusal, error);
    }
    struct expression *expressions = calloc(request.count, sizeof *expressions);
    const bool is_made = expressions != NULL
                             ? list_expressions(&request, expressions, &refusal) &&
                                   make_database(&request, expressions, db, &refusal)
                             : refuse_for_memory(&refusal);
    free(expressions);
    return is_made ? HS_SUCCESS : tell(&refusal, error);
}

hs_error_t hs_compile_ext_multi(const char *const *expressions, const unsigned int *flags,
                                const unsigned int *ids, const hs_expr_ext_t *const *ext,
                                unsigned int elements, unsigned int mode,
                                const hs_platform_info_t *platform, hs_database_t **db,
                                hs_compile_error_t **error) {
    return compile((struct request){.texts = expressions,
                                    .flags = flags,
                                    .ids = ids,
                                    .ext = ext,
                                    .count = elements,
                                    .mode = mode,
                                    .platform = platform},
                   db, error);
}

hs_error_t hs_compile_multi(const char *const *expressions, const unsigned int *flags,
                            const unsigned int *ids, unsigned int elements, unsigned int mode,
                            const hs_platform_info_t *platform, hs_database_t **db,
                            hs_compile_error_t **error) {
    return hs_compile_ext_multi(expressions, flags, ids, NULL, elements, mode, platform, db, error);
}

hs_error_t hs_compile(const char *expression, unsigned int flags, unsigned int mode,
                      const hs_platform_info_t *platform, hs_database_t **db,
                      hs_compile_error_t **error) {
    return hs_compile_multi(expression != NULL ? &expression : NULL, &flags, NULL, 1, mode,
                            platform, db, error);
}

hs_error_t hs_compile_lit_multi(const char *const *expressions, const unsigned *flags,
                                const unsigned *ids, const size_t *lens, unsigned elements,
                                unsigned mode, const hs_platform_info_t *platform,
                                hs_database_t **db, hs_compile_error_t **error) {
    return compile((struct request){.texts = expressions,
                                    .flags = flags,
                                    .ids = ids,
                                    .lengths = lens,
                                    .is_literal = true,
                                    .count = elements,
                                    .mode = mode,
                                    .platform = platform},
                   db, error);
}

hs_error_t hs_compile_lit(const char *expression, unsigned flags, size_t len, unsigned mode,
                          const hs_platform_info_t *platform, hs_database_t **db,
                          hs_compile_error_t **error) {
    return hs_compile_lit_multi(expression != NULL ? &expression : NULL, &flags, NULL, &len, 1,
                                mode, platform, db, error);
}

static unsigned width_of(uint64_t bytes) {
    return bytes < UINT_MAX ? (unsigned)bytes : UINT_MAX;
}

static bool study(const struct expression *expression, hs_expr_info_t *info,
                  struct refusal *refusal) {
    if (expression->flags & HS_FLAG_COMBINATION) {
        return refuse(refusal, "A combination has no information of its own.");
    }
    trawl_builder *builder = new_builder(false);
    trawl_facts facts = {0};
    const bool is_added = builder != NULL ? check_options(expression, HS_MODE_BLOCK, refusal) &&
                                                add_expression(builder, expression, &facts, refusal)
                                          : refuse_for_memory(refusal);
    trawl_builder_free(builder);
    facts.traits &= ~(unsigned)TRAWL_MATCHES_EVERYWHERE; /* which only a compile minds */
    const hs_expr_ext_t *ext = &expression->ext;
    *info = (hs_expr_info_t){
        .min_width = width_of(facts.shortest > ext->min_length ? facts.shortest : ext->min_length),
        .max_width = width_of(facts.longest < ext->max_offset ? facts.longest : ext->max_offset),
        .unordered_matches = (char)((facts.traits & TRAWL_AWAITS_BYTE) != 0),
        .matches_at_eod = (char)((facts.traits & TRAWL_AWAITS_END) != 0),
        .matches_only_at_eod = (char)((facts.traits & TRAWL_ENDS_AT_END) != 0)};
    if (is_added && !check_facts(expression, facts, refusal)) {
        refusal->expression = 0; /* Hyperscan numbers the expression only in these refusals */
        return false;
    }
    return is_added;
}

hs_error_t hs_expression_ext_info(const char *expression, unsigned int flags,
                                  const hs_expr_ext_t *ext, hs_expr_info_t **info,
                                  hs_compile_error_t **error) {
    if (error == NULL) {
        return HS_COMPILER_ERROR;
    }
    *error = NULL;
    struct refusal refusal = {.expression = -1};
    if (info == NULL || expression == NULL) {
        refuse(&refusal, "The expression, or the place for its information, is NULL.");
        return tell(&refusal, error);
    }
    *info = NULL;
    const struct expression given = {.text = expression,
                                     .length = strlen(expression),
                                     .flags = flags,
                                     .ext = expression_ext(ext)};
    hs_expr_info_t found;
    void *block = NULL;
    if (!study(&given, &found, &refusal) ||
        (allocate_for(FOR_MISC, sizeof found, &block) != HS_SUCCESS &&
         !refuse_for_memory(&refusal))) {
        return tell(&refusal, error);
    }
    *info = memcpy(block, &found, sizeof found);
    return HS_SUCCESS;
}

hs_error_t hs_expression_info(const char *expression, unsigned int flags, hs_expr_info_t **info,
                              hs_compile_error_t **error) {
    return hs_expression_ext_info(expression, flags, NULL, info, error);
}

hs_error_t hs_populate_platform(hs_platform_info_t *platform) {
    if (platform == NULL) {
        return HS_INVALID;
    }
    *platform = (hs_platform_info_t){.tune = HS_TUNE_FAMILY_GENERIC};
    for (size_t i = 0; trawl_isa_name(i) != NULL; i++) {
        platform->cpu_features |= strcmp(trawl_isa_name(i), "avx2") == 0     ? HS_CPU_FEATURES_AVX2
                                  : strcmp(trawl_isa_name(i), "avx512") == 0 ? EVERY_FEATURE
                                                                             : 0;
    }
    return HS_SUCCESS;
}
