/* From patterns to a database. */
#ifndef HS_COMPILE_H_
#define HS_COMPILE_H_

#include "hs_common.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Flags of one expression. */
#define HS_FLAG_CASELESS 1
#define HS_FLAG_DOTALL 2
#define HS_FLAG_MULTILINE 4
#define HS_FLAG_SINGLEMATCH 8 /* its id is reported once in a scan or a stream */
#define HS_FLAG_ALLOWEMPTY 16 /* it may match everywhere, as a* does */
#define HS_FLAG_UTF8 32
#define HS_FLAG_UCP 64           /* \w, \d, \s and POSIX classes are Unicode's */
#define HS_FLAG_PREFILTER 128    /* what is not supported is widened, for the caller to confirm */
#define HS_FLAG_SOM_LEFTMOST 256 /* a match has its leftmost start, and not 0 */
#define HS_FLAG_COMBINATION 512  /* it is a formula over other ids, such as (1 & 2) | !3 */
#define HS_FLAG_QUIET 1024       /* it is not reported */

/* A mode is one of the first three. A stream's may have one horizon, which starts need. */
#define HS_MODE_BLOCK 1
#define HS_MODE_NOSTREAM 1
#define HS_MODE_STREAM 2
#define HS_MODE_VECTORED 4
#define HS_MODE_SOM_HORIZON_LARGE (1U << 24)
#define HS_MODE_SOM_HORIZON_MEDIUM (1U << 25)
#define HS_MODE_SOM_HORIZON_SMALL (1U << 26)

typedef struct hs_compile_error {
    char *message;
    int expression; /* its index, or -1 if no one expression is at fault */
} hs_compile_error_t;

/* It is checked, and then ignored: kernels are picked where a database is used. */
typedef struct hs_platform_info {
    unsigned int tune;
    unsigned long long cpu_features;
    unsigned long long reserved1;
    unsigned long long reserved2;
} hs_platform_info_t;

#define HS_CPU_FEATURES_AVX2 (1ULL << 2)
#define HS_CPU_FEATURES_AVX512 (1ULL << 3)
#define HS_CPU_FEATURES_AVX512VBMI (1ULL << 4)

#define HS_TUNE_FAMILY_GENERIC 0
#define HS_TUNE_FAMILY_SNB 1
#define HS_TUNE_FAMILY_IVB 2
#define HS_TUNE_FAMILY_HSW 3
#define HS_TUNE_FAMILY_SLM 4
#define HS_TUNE_FAMILY_BDW 5
#define HS_TUNE_FAMILY_SKL 6
#define HS_TUNE_FAMILY_SKX 7
#define HS_TUNE_FAMILY_GLM 8
#define HS_TUNE_FAMILY_ICL 9
#define HS_TUNE_FAMILY_ICX 10

typedef struct hs_expr_info {
    unsigned int min_width;
    unsigned int max_width;   /* UINT_MAX if there is no bound */
    char unordered_matches;   /* a match may depend on the bytes after it */
    char matches_at_eod;      /* one may be known only at the end of the data */
    char matches_only_at_eod; /* all are */
} hs_expr_info_t;

/* `flags` says which of the others are given. */
typedef struct hs_expr_ext {
    unsigned long long flags;
    unsigned long long min_offset; /* of a match's end */
    unsigned long long max_offset;
    unsigned long long min_length;
    unsigned edit_distance;
    unsigned hamming_distance;
} hs_expr_ext_t;

#define HS_EXT_FLAG_MIN_OFFSET 1ULL
#define HS_EXT_FLAG_MAX_OFFSET 2ULL
#define HS_EXT_FLAG_MIN_LENGTH 4ULL
#define HS_EXT_FLAG_EDIT_DISTANCE 8ULL
#define HS_EXT_FLAG_HAMMING_DISTANCE 16ULL

/* Each of these stores a database, or else an error for hs_free_compile_error. Expressions have
 * PCRE's syntax, without backreferences and look-around. `flags`, `ids` and `ext` may be NULL, for
 * zeros, and so may `platform`. */
hs_error_t HS_CDECL hs_compile(const char *expression, unsigned int flags, unsigned int mode,
                               const hs_platform_info_t *platform, hs_database_t **db,
                               hs_compile_error_t **error);
hs_error_t HS_CDECL hs_compile_multi(const char *const *expressions, const unsigned int *flags,
                                     const unsigned int *ids, unsigned int elements,
                                     unsigned int mode, const hs_platform_info_t *platform,
                                     hs_database_t **db, hs_compile_error_t **error);
hs_error_t HS_CDECL hs_compile_ext_multi(const char *const *expressions, const unsigned int *flags,
                                         const unsigned int *ids, const hs_expr_ext_t *const *ext,
                                         unsigned int elements, unsigned int mode,
                                         const hs_platform_info_t *platform, hs_database_t **db,
                                         hs_compile_error_t **error);

/* The same for strings of bytes, which take only CASELESS, SINGLEMATCH and SOM_LEFTMOST. */
hs_error_t HS_CDECL hs_compile_lit(const char *expression, unsigned flags, size_t len,
                                   unsigned mode, const hs_platform_info_t *platform,
                                   hs_database_t **db, hs_compile_error_t **error);
hs_error_t HS_CDECL hs_compile_lit_multi(const char *const *expressions, const unsigned *flags,
                                         const unsigned *ids, const size_t *lens, unsigned elements,
                                         unsigned mode, const hs_platform_info_t *platform,
                                         hs_database_t **db, hs_compile_error_t **error);

/* NULL is ignored. */
hs_error_t HS_CDECL hs_free_compile_error(hs_compile_error_t *error);

/* The information comes from the misc allocator, and the caller frees it. */
hs_error_t HS_CDECL hs_expression_info(const char *expression, unsigned int flags,
                                       hs_expr_info_t **info, hs_compile_error_t **error);
hs_error_t HS_CDECL hs_expression_ext_info(const char *expression, unsigned int flags,
                                           const hs_expr_ext_t *ext, hs_expr_info_t **info,
                                           hs_compile_error_t **error);

/* Describes this CPU. */
hs_error_t HS_CDECL hs_populate_platform(hs_platform_info_t *platform);

#ifdef __cplusplus
}
#endif

#endif
