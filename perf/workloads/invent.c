#include "workloads/invent.h"

#include <string.h>

enum { RANK_BITS = 15, MESSAGES = 300, RARE_WORD_ODDS = 40 };

static const char *pick(struct random *random, const char *const *choices, size_t count) {
    return choices[random_below(random, 1 + random_below(random, count))]; /* favours the first */
}

#define PICK(random, choices) pick(random, choices, sizeof(choices) / sizeof *(choices))

static void append_syllable(struct buffer *out, enum script script, struct random *random) {
    static const char *const onsets[] = {"t", "s", "r", "n", "c", "l", "d",  "m", "p", "st", "h",
                                         "f", "g", "b", "v", "w", "k", "pr", "x", "j", "qu", "z"};
    static const char *const vowels[] = {"e", "a", "o", "i", "er", "on", "u", "in", "y"};
    static const char *const cyrillic_onsets[] = {"н", "т",  "с", "р", "в", "л", "к", "м", "д",
                                                  "п", "ст", "г", "з", "б", "ч", "х", "ж", "ш"};
    static const char *const cyrillic_vowels[] = {"о", "е", "а", "и", "у", "я", "ы", "ой", "ю"};
    if (script == SCRIPT_HAN) {
        size_t code = 0x4E00 + random_below(random, 1 + random_below(random, 3000)) * 6;
        const uint8_t bytes[] = {(uint8_t)(0xE0 | code >> 12), (uint8_t)(0x80 | (code >> 6 & 63)),
                                 (uint8_t)(0x80 | (code & 63))};
        append(out, bytes, sizeof bytes);
        return;
    }
    const char *onset =
        script == SCRIPT_LATIN ? PICK(random, onsets) : PICK(random, cyrillic_onsets);
    const char *vowel =
        script == SCRIPT_LATIN ? PICK(random, vowels) : PICK(random, cyrillic_vowels);
    append(out, onset, strlen(onset));
    append(out, vowel, strlen(vowel));
}

void append_word(struct buffer *out, enum script script, size_t rank) {
    struct random random = {rank};
    size_t syllables = rank < 64 ? random_between(&random, 1, 3) : random_between(&random, 3, 5);
    for (size_t i = script == SCRIPT_HAN && syllables > 1; i < syllables; i++) {
        append_syllable(out, script, &random);
    }
}

size_t random_rank(struct random *random) {
    return random_below(random, (size_t)2 << random_below(random, RANK_BITS));
}

void append_address(struct buffer *out, struct random *random) {
    for (size_t i = 0; i < 4; i++) {
        append_format(out, "%s%zu", i == 0 ? "" : ".", random_between(random, 1, 254));
    }
}

/* `wording` decides what stays the same in every line of one message. */
static void append_message(struct buffer *out, enum script script, struct random *wording,
                           struct random *random) {
    for (size_t i = random_between(wording, 4, 12); i > 0; i--) {
        size_t kind = random_below(wording, 16);
        size_t rank = random_rank(wording) % 1000;
        append(out, " ", script != SCRIPT_HAN || kind < 4);
        if (kind == 0) {
            append_address(out, random);
        } else if (kind == 1) {
            append_random(out, random, "0123456789abcdef", random_between(wording, 4, 16));
        } else if (kind < 4) {
            append_word(out, SCRIPT_LATIN, rank);
            append_format(out, "=%zu", random_rank(random));
        } else {
            append_word(out, script,
                        random_below(random, RARE_WORD_ODDS) == 0 ? random_rank(random) : rank);
        }
    }
}

static void append_prelude(struct buffer *out, struct random *wording) {
    static const char *const levels[] = {"INFO", "INFO", "DEBUG", "WARN", "ERROR"};
    append_format(out, "%s ", PICK(wording, levels));
    append_word(out, SCRIPT_LATIN, 64 + random_below(wording, 20));
    append_format(out, "[%zu]:", random_below(wording, 30000));
}

void append_prelude_rule(struct buffer *out, size_t message) {
    struct buffer sample = {0};
    append_prelude(&sample, &(struct random){message});
    append(&sample, "", 1);
    append(out, sample.data, strcspn(sample.data, "["));
    append_format(out, "\\[[0-9]+\\]: ");
}

void append_message_rule(struct buffer *out, size_t message) {
    struct random wording = {message};
    append_prelude(&(struct buffer){0}, &wording);
    struct buffer sample = {0};
    append_message(&sample, SCRIPT_LATIN, &wording, &(struct random){message});
    append(&sample, "", 1);
    char *rest = (char *)sample.data + 1;
    for (char *word = strsep(&rest, " "); word != NULL; word = strsep(&rest, " ")) {
        const size_t key = strcspn(word, "=");
        const bool varies = strpbrk(word, "0123456789") != NULL;
        append(out, word, !varies ? key : word[key] == '=' ? key + 1 : 0);
        append_format(out, "%s%s", varies ? "\\S+" : "", rest != NULL ? " " : "");
    }
}

void append_rules(struct buffer *out, size_t count) {
    for (size_t message = 0; message < count; message++) {
        append_message_rule(out, message);
        append(out, "\n", 1);
    }
}

struct buffer invent_log(struct random *random, enum script script, size_t bytes) {
    struct buffer log = {0};
    for (size_t tick = 0; log.length < bytes; tick += random_below(random, 900)) {
        struct random wording = {random_rank(random) % MESSAGES};
        append_format(&log, "2026-03-%02zu %02zu:%02zu:%02zu.%03zu node-%zu ",
                      1 + tick / 86400000 % 28, tick / 3600000 % 24, tick / 60000 % 60,
                      tick / 1000 % 60, tick % 1000, random_below(random, 40));
        append_prelude(&log, &wording);
        append_message(&log, script, &wording, random);
        append(&log, "\n", 1);
    }
    return log;
}

void append_indicators(struct buffer *out, struct random *random, size_t count) {
    static const char *const domains[] = {".com", ".net", ".org", ".info"};
    static const size_t digest_lengths[] = {32, 40, 64};
    for (size_t i = 0; i < count; i++) {
        size_t kind = random_below(random, 10);
        if (kind < 4) {
            append_address(out, random);
        } else if (kind < 7) {
            append_random(out, random, "abcdefghijklmnopqrstuvwxyz", random_between(random, 6, 15));
            append_format(out, "%s", domains[random_below(random, 4)]);
        } else {
            append_random(out, random, "0123456789abcdef", digest_lengths[random_below(random, 3)]);
        }
        append(out, "\n", 1);
    }
}

void append_random(struct buffer *out, struct random *random, const char *alphabet, size_t length) {
    const size_t letters = alphabet != NULL ? strlen(alphabet) : 255;
    for (size_t i = 0; i < length; i++) {
        size_t choice = random_below(random, letters);
        uint8_t byte =
            alphabet != NULL ? (uint8_t)alphabet[choice] : (uint8_t)(choice + (choice >= '\n'));
        append(out, &byte, 1);
    }
}
