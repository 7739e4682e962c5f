/* Verify mode for the calls that give one answer. Each asks the reference the same question, and
 * returns TRAWL_OK, TRAWL_ERROR_VERIFY or TRAWL_ERROR_MEMORY. */
#ifndef TRAWL_CORE_VERIFY_ANSWERS_H
#define TRAWL_CORE_VERIFY_ANSWERS_H

#include "core/matcher.h"

trawl_status verify_is_match(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                             bool found);

trawl_status verify_count(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                          uint64_t count);

trawl_status verify_find(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                         size_t from, const trawl_match *match, const trawl_span *groups,
                         size_t count);

trawl_status verify_groups_from(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                                size_t from, const trawl_match *match, const trawl_span *groups,
                                size_t count);

/* For a pattern's first match in the text. */
static inline trawl_status verify_groups(const trawl_matcher *matcher, const uint8_t *text,
                                         size_t length, const trawl_match *match,
                                         const trawl_span *groups, size_t count) {
    return verify_groups_from(matcher, text, length, 0, match, groups, count);
}

#endif
