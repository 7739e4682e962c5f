#include "peers/re2_wrapper.h"

#include <algorithm>
#include <memory>
#include <re2/re2.h>
#include <re2/set.h>
#include <vector>

namespace {

RE2::Options options_for(re2_flags flags) {
    RE2::Options options;
    options.set_log_errors(false);
    options.set_max_mem(int64_t{256} << 20);
    options.set_longest_match(flags.is_longest);
    options.set_case_sensitive(!flags.is_caseless);
    options.set_encoding(flags.is_utf8 ? RE2::Options::EncodingUTF8 : RE2::Options::EncodingLatin1);
    return options;
}

// Kept between searches, so that a timed one does not allocate.
std::vector<re2::StringPiece> found;
std::vector<int> matched;

} // namespace

void *re2_compile(const char *pattern, size_t length, bool is_utf8, bool is_longest) {
    re2_flags flags{};
    flags.is_utf8 = is_utf8;
    flags.is_longest = is_longest;
    return re2_compile_with(pattern, length, flags);
}

void *re2_compile_with(const char *pattern, size_t length, re2_flags flags) {
    auto *regex = new RE2({pattern, length}, options_for(flags));
    if (!regex->ok()) {
        delete regex;
        return nullptr;
    }
    return regex;
}

size_t re2_group_count(const void *regex) {
    return static_cast<size_t>(static_cast<const RE2 *>(regex)->NumberOfCapturingGroups()) + 1;
}

bool re2_find(void *regex, const uint8_t *text, size_t length, size_t from, trawl_span *groups,
              size_t count) {
    const char *start = reinterpret_cast<const char *>(text);
    if (found.size() < count) {
        found.resize(count);
    }
    if (!static_cast<RE2 *>(regex)->Match({start, length}, from, length, RE2::UNANCHORED,
                                          found.data(), static_cast<int>(count))) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        groups[i] = {TRAWL_UNSET, TRAWL_UNSET};
        if (found[i].data() != nullptr) {
            groups[i].start = static_cast<uint64_t>(found[i].data() - start);
            groups[i].end = groups[i].start + found[i].size();
        }
    }
    return true;
}

void re2_free(void *regex) {
    delete static_cast<RE2 *>(regex);
}

void *re2_set_compile(const char *const *patterns, const size_t *lengths, size_t count,
                      re2_flags flags) {
    auto set = std::make_unique<RE2::Set>(options_for(flags), RE2::UNANCHORED);
    for (size_t i = 0; i < count; i++) {
        if (set->Add({patterns[i], lengths[i]}, nullptr) < 0) {
            return nullptr;
        }
    }
    return set->Compile() ? set.release() : nullptr;
}

bool re2_set_matches(const void *set, const uint8_t *text, size_t length) {
    return static_cast<const RE2::Set *>(set)->Match({reinterpret_cast<const char *>(text), length},
                                                     nullptr);
}

size_t re2_set_which(const void *set, const uint8_t *text, size_t length, size_t *first) {
    if (!static_cast<const RE2::Set *>(set)->Match({reinterpret_cast<const char *>(text), length},
                                                   &matched)) {
        return 0;
    }
    *first = static_cast<size_t>(*std::min_element(matched.begin(), matched.end()));
    return matched.size();
}

void re2_set_free(void *set) {
    delete static_cast<RE2::Set *>(set);
}
