/* For regexes that are only lists of words, such as `alpha|beta|gamma` a thousand long. The literal
 * engines find those alone, and all that is left is to say which pattern a word came from. */
#include "regex/strategy/strategies.h"

struct relay {
    const uint32_t *patterns;
    trawl_on_match on_match;
    void *user;
};

static int relay_match(const trawl_match *literal, void *user) {
    const struct relay *relay = user;
    trawl_match match = *literal;
    match.pattern = relay->patterns[literal->pattern];
    return relay->on_match(&match, relay->user);
}

trawl_status search_literal_set(const struct regex *regex, struct search *search, size_t to) {
    struct relay relay = {.patterns = regex->prefilter.literal_patterns,
                          .on_match = search->on_match,
                          .user = search->user};
    search->on_match = relay_match;
    search->user = &relay;
    const trawl_status status = engine_scan(regex->prefilter.literals, search, to);
    search->on_match = relay.on_match;
    search->user = relay.user;
    return status;
}
