#include "re2_wrapper.h"

#include <algorithm>
#include <array>
#include <re2/re2.h>

void *re2_compile(const char *pattern, size_t length, bool is_utf8, bool is_longest) {
    RE2::Options options;
    options.set_log_errors(false);
    options.set_max_mem(int64_t{256} << 20);
    options.set_longest_match(is_longest);
    options.set_encoding(is_utf8 ? RE2::Options::EncodingUTF8 : RE2::Options::EncodingLatin1);
    auto *regex = new RE2({pattern, length}, options);
    if (!regex->ok()) {
        delete regex;
        return nullptr;
    }
    return regex;
}

bool re2_find(void *regex, const uint8_t *text, size_t length, size_t from, trawl_span *groups,
              size_t count) {
    static std::array<re2::StringPiece, 64> found;
    const char *start = reinterpret_cast<const char *>(text);
    count = std::min(count, found.size());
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
