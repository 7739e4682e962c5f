/* libtrawl-text: distances between strings, and the structure of one text.
 *
 * Texts are bytes, and positions count from 0. A pointer may be NULL where its length is 0. Any
 * thread may make any call. `algorithm` is one of the names that a call lists, or NULL for the
 * fastest; all give the same result unless the call says otherwise. Each call has a limit on its
 * input, past which it returns TRAWL_ERROR_LIMIT. The library never prints, exits or aborts. */
#ifndef TRAWL_TEXT_H
#define TRAWL_TEXT_H

#include <trawl/trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Why this thread's last failed call failed. */
TRAWL_API const char *trawl_text_error(void);

/* A stretch of a text. Each call says which of the other members it sets; the rest are 0. */
typedef struct {
    size_t start, length;
    size_t period;
    size_t count;
    size_t other; /* a second position */
    size_t distance;
} trawl_text_record;

/* Return nonzero to stop the call, which then returns TRAWL_STOPPED. */
typedef int (*trawl_text_on_record)(const trawl_text_record *record, void *user);

/* ---- Distances. Algorithms: wagner-fischer, hirschberg, hunt-szymanski, ukkonen-myers, myers.
 * ---- */

/* An insertion is a byte that only the second string has. TRAWL_FORBIDDEN rules an edit out: so
 * {1, 1, TRAWL_FORBIDDEN} is indel, and {TRAWL_FORBIDDEN, TRAWL_FORBIDDEN, 1} is Hamming. */
typedef struct {
    unsigned insertion, deletion, substitution;
    const trawl_cost_matrix *matrix; /* takes the place of those three, unless it is NULL */
} trawl_text_costs;

/* NULL costs are Levenshtein's. Where the costs allow no way, it returns TRAWL_ERROR_ARGUMENT. */
TRAWL_API trawl_status trawl_text_distance(const void *a, size_t a_length, const void *b,
                                           size_t b_length, const trawl_text_costs *costs,
                                           const char *algorithm, uint64_t *distance);

/* Also writes a cheapest way from a to b, a letter for each step: = keeps, X substitutes, I inserts
 * and D deletes. `script` needs room for both lengths and a NUL. Algorithms may differ in which. */
TRAWL_API trawl_status trawl_text_align(const void *a, size_t a_length, const void *b,
                                        size_t b_length, const trawl_text_costs *costs,
                                        const char *algorithm, uint64_t *distance, char *script);

/* A longest common subsequence. `common` needs room for the shorter string. */
TRAWL_API trawl_status trawl_text_lcs(const void *a, size_t a_length, const void *b,
                                      size_t b_length, const char *algorithm, void *common,
                                      size_t *common_length);

/* ---- Borders. An array has an entry for each byte, which is about the prefix that ends there.
 * ---- */

/* The length of the longest proper border. */
TRAWL_API trawl_status trawl_text_borders(const void *text, size_t length, uint32_t *borders);

/* The length of the longest proper cover, or 0. */
TRAWL_API trawl_status trawl_text_covers(const void *text, size_t length, uint32_t *covers);

/* How far the suffix that starts at each byte agrees with the text. The first is the length. */
TRAWL_API trawl_status trawl_text_z(const void *text, size_t length, uint32_t *z);

/* Each prefix in preorder, from the empty one: `other` is its parent's length, which is its longest
 * border's, and `count` is how often it occurs. */
TRAWL_API trawl_status trawl_text_border_tree(const void *text, size_t length,
                                              trawl_text_on_record on_record, void *user);

/* Each `period`, shortest first, with the `count` of its whole copies. The first is the normal
 * form. */
TRAWL_API trawl_status trawl_text_periods(const void *text, size_t length,
                                          trawl_text_on_record on_record, void *user);

/* ---- Hashes and palindromes. ---- */

typedef struct trawl_text_hashes trawl_text_hashes;

/* Polynomial hashes modulo 2^61 - 1, with a random base. They keep no pointer to the text. */
TRAWL_API trawl_status trawl_text_hashes_new(const void *text, size_t length,
                                             trawl_text_hashes **out);
TRAWL_API void trawl_text_hashes_free(trawl_text_hashes *hashes);

/* Equal substrings have equal hashes; others do with a chance below length / 2^61. TRAWL_UNSET for
 * a stretch outside the text. */
TRAWL_API uint64_t trawl_text_hash(const trawl_text_hashes *hashes, size_t start, size_t length);

/* The longest palindrome around each centre, in order, unless it is empty. Algorithms: manacher,
 * hashes. */
TRAWL_API trawl_status trawl_text_palindromes(const void *text, size_t length,
                                              const char *algorithm, trawl_text_on_record on_record,
                                              void *user);

/* ---- A dictionary. While one thread inserts, no other may use it. ---- */

typedef struct trawl_text_trie trawl_text_trie;
typedef int (*trawl_text_on_word)(const void *word, size_t length, size_t count, void *user);

/* NULL when out of memory. */
TRAWL_API trawl_text_trie *trawl_text_trie_new(void);
TRAWL_API void trawl_text_trie_free(trawl_text_trie *trie);
TRAWL_API trawl_status trawl_text_trie_insert(trawl_text_trie *trie, const void *word,
                                              size_t length);

/* How often the word was inserted. */
TRAWL_API size_t trawl_text_trie_count(const trawl_text_trie *trie, const void *word,
                                       size_t length);

/* The words that start with the prefix, in the order of their bytes. */
TRAWL_API trawl_status trawl_text_trie_walk(const trawl_text_trie *trie, const void *prefix,
                                            size_t length, trawl_text_on_word on_word, void *user);

/* ---- Indexes. Algorithms: divsufsort, and the suffix trees of ukkonen, mccreight and farach. An
 * index and trawl_text_common also take dawg. ---- */

/* lcp[i], unless it is NULL, is how far suffix i agrees with the one before it, and lcp[0] is 0. */
TRAWL_API trawl_status trawl_text_suffix_array(const void *text, size_t length,
                                               const char *algorithm, uint32_t *suffixes,
                                               uint32_t *lcp);

/* The nodes in preorder, with the text ended by a least letter that their lengths leave out. Each
 * spells its stretch, which is its least suffix's. `other` is the parent's number, from the root's
 * 0, and `count` the leaves below. */
TRAWL_API trawl_status trawl_text_suffix_tree(const void *text, size_t length,
                                              const char *algorithm, trawl_text_on_record on_record,
                                              void *user);

typedef struct trawl_text_index trawl_text_index;

/* The text must outlive the index. */
TRAWL_API trawl_status trawl_text_index_new(const void *text, size_t length, const char *algorithm,
                                            trawl_text_index **out);
TRAWL_API void trawl_text_index_free(trawl_text_index *index);

/* Occurrences may overlap, and an empty pattern occurs before each byte. They are located in order.
 */
TRAWL_API size_t trawl_text_count(const trawl_text_index *index, const void *pattern,
                                  size_t length);
TRAWL_API trawl_status trawl_text_locate(const trawl_text_index *index, const void *pattern,
                                         size_t length, trawl_text_on_record on_record, void *user);

/* The number of different nonempty substrings. */
TRAWL_API trawl_status trawl_text_distinct(const trawl_text_index *index, uint64_t *count);

/* The first of the longest substrings that occur twice, with its `count`. It may be empty. */
TRAWL_API trawl_status trawl_text_longest_repeat(const trawl_text_index *index,
                                                 trawl_text_record *repeat);

/* The first in a of the longest common substrings; `other` is its first place in b. */
TRAWL_API trawl_status trawl_text_common(const void *a, size_t a_length, const void *b,
                                         size_t b_length, const char *algorithm,
                                         trawl_text_record *common);

/* ---- Factorizations. ---- */

TRAWL_API trawl_status trawl_text_lyndon(const void *text, size_t length,
                                         trawl_text_on_record on_record, void *user);

/* Where the least and greatest nonempty suffixes start, and the first of the least rotations. */
TRAWL_API trawl_status trawl_text_least_suffix(const void *text, size_t length, size_t *start);
TRAWL_API trawl_status trawl_text_greatest_suffix(const void *text, size_t length, size_t *start);
TRAWL_API trawl_status trawl_text_least_rotation(const void *text, size_t length, size_t *start);

/* The s-factorization. `other` is an earlier place of the factor, or its own for a new letter. */
TRAWL_API trawl_status trawl_text_lz(const void *text, size_t length,
                                     trawl_text_on_record on_record, void *user);

/* ---- Repetitions. These three have their least `period`, and the `count` of its whole copies,
 * which is at least 2. They are ordered by start, and then by period. ---- */

/* Whole copies with no further one on either side. Algorithms: runs, crochemore, main-lorentz. */
TRAWL_API trawl_status trawl_text_repetitions(const void *text, size_t length,
                                              const char *algorithm, trawl_text_on_record on_record,
                                              void *user);

/* Stretches whose period holds no further on either side. Algorithms: kolpakov-kucherov,
 * main-lorentz. */
TRAWL_API trawl_status trawl_text_runs(const void *text, size_t length, const char *algorithm,
                                       trawl_text_on_record on_record, void *user);

/* Of the runs that spell the same, the first. */
TRAWL_API trawl_status trawl_text_leftmost_runs(const void *text, size_t length,
                                                trawl_text_on_record on_record, void *user);

/* The first place and the `count` of each substring whose occurrences cannot all be extended alike,
 * on either side. Algorithms: intervals, franek-smyth-tang. */
TRAWL_API trawl_status trawl_text_repeats(const void *text, size_t length, const char *algorithm,
                                          trawl_text_on_record on_record, void *user);

/* ---- Approximate repetitions, by Levenshtein distance. ---- */

/* At each position, the best uv that meets there with u and v within k edits. The best has the
 * greatest |v| - 2 `distance`, which must be above 0, and then the least distance, and then the
 * longest u. `period` is |u|. */
TRAWL_API trawl_status trawl_text_approximate_repeats(const void *text, size_t length, unsigned k,
                                                      trawl_text_on_record on_record, void *user);

/* The least k for which the text splits into blocks that are each within k edits of the generator.
 * The last block need only be that close to a prefix of it. */
TRAWL_API trawl_status trawl_text_generator_errors(const void *text, size_t length,
                                                   const void *generator, size_t generator_length,
                                                   size_t *k);

/* Of the substrings that are such a generator for k, the one whose length and total edits add up to
 * the least; then the longest, and the first. `distance` is those edits, and `period` its length.
 */
TRAWL_API trawl_status trawl_text_approximate_period(const void *text, size_t length, unsigned k,
                                                     trawl_text_record *generator);

/* ---- Test strings, over the letters from a on. ---- */

/* A prefix of the endless word fibonacci, thue-morse or square-free. */
TRAWL_API trawl_status trawl_text_generate(const char *name, void *text, size_t length);

/* Every string of that length with up to that many letters, in which each letter first occurs after
 * the one before it. `count` is the letters that it has. */
TRAWL_API trawl_status trawl_text_canonical(size_t length, size_t letters,
                                            trawl_text_on_word on_word, void *user);

#ifdef __cplusplus
}
#endif

#endif
