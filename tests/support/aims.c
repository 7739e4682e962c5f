/* In a shape, %c is a blank that one of the choices for `c` fills, and those may have blanks too.
 * Every %=c in a regex is filled alike, and %9c stands for nine of %c. */
#include "support/aims.h"

#include "support/plans.h"
#include "support/samples.h"
#include "support/texts.h"

#include <stdlib.h>

enum { MOST_CHOICES = 12, MOST_PATTERN_BYTES = 4 << 10 };

struct blank {
    const char *choices[MOST_CHOICES];
    /* In their place under UTF-8, where RE2's \w and \b are still ASCII's. */
    const char *wide_choices[MOST_CHOICES];
};

static const struct blank blanks[128] = {
    /* A letter, of so few that words often start alike; and one in either case. */
    ['l'] = {{"a", "a", "b", "c"}, {"a", "b", "я", "ю", "語"}},
    ['k'] = {{"k", "K", "s", "S", "1"}, {"k", "\u212A", "s", "ſ", "ß", "ẞ", "ш", "Ш", "σ", "ς"}},
    /* A word, an alternative that is one, and a rare word. */
    ['w'] = {.choices = {"%l", "%2l", "%2l", "%3l", "%5l"}},
    ['a'] = {.choices = {"|%3l", "|%4l", "|%6l", "|%2l%q"}},
    ['q'] = {{"Q", "Z", "X", "J", "#", "@", "~"}, {"Q", "Z", "X", "#", "Ж", "Щ"}},
    ['Q'] = {.choices = {"%2q", "%3q", "%q%l%q", "%4q%w"}},
    /* A class: any, one with the newline, one of word characters, and a common one. */
    ['c'] = {{"[ab]", "[bc]", "[a-z]", "[0-9]", "\\w", "\\S", ".", "[^a\\n]", "%n"},
             {"[ab]", "[aя]", "[а-я]", "[ю-ё]", "[0-9]", "\\pL", ".", "[^я\\n]", "%n"}},
    ['n'] = {{"\\s", "[^a]", "(?s:.)", "[a\\n]", "\\W"}, {"[^a]", "[^я]", "(?s:.)", "[я\\n]"}},
    ['d'] = {{"\\w", "\\w", "[a-z]", "[0-9]", "[a-c_]"}, {"\\pL", "[а-я]", "[a-zя]"}},
    ['e'] = {{"[a-z]", "\\w", "[a-m ]", "[^0-9]", "\\S"}, {"[a-z]", "\\pL", "[a-zа-я]", "[^0-9]"}},
    /* A repeat: greedy and at least once, bounded, endless, lazy, any, and large. */
    ['p'] = {.choices = {"+", "+", "{2}", "{1,3}", "{2,}", "{3,5}", "{9,}"}},
    ['b'] = {.choices = {"?", "{2}", "{0,2}", "{1,4}", "{1,3}?", "{0,9}"}},
    ['u'] = {.choices = {"*", "+", "{2,}", "*?", "+?"}},
    ['z'] = {.choices = {"+?", "??", "*?", "{1,3}?"}},
    ['r'] = {.choices = {"%p", "%b", "%u", "?", "*"}},
    ['L'] = {.choices = {"{31,33}", "{63}", "{64}", "{65,}", "{60,70}", "{1,129}", "{200}"}},
    /* An edge of a word, and any assertion that is no anchor. */
    ['E'] = {{"\\b", "\\b", ""}, {""}},
    ['A'] = {{"\\b", "\\B", "(?m:^)", "(?m:$)"}, {"(?m:^)", "(?m:$)"}},
    /* Any item, and a few of them. */
    ['i'] = {.choices = {"%w", "%c", "%c%r", "(%c%r)", "(?:%w|%w)", "(%w)%r"}},
    ['s'] = {.choices = {"%i", "%2i", "%3i"}},
};

static const struct aim aims[] = {
    {.name = "nested sequences and alternations",
     .shapes = {"%i(?:%l(?:%w%s)%l)%i", "(?:%q|(?:%c%l|(?:%Q|%s)))|%w",
                "%l(?:(?:%w%s){1}%l)(?:)%i"},
     .sign = LESS_DEPTH},
    {.name = "common prefixes",
     .shapes = {"%=w%s|%=w%s|%=w", "(%=w|%=w%w|%=w%w)%i", "%=c%w|%w|%=c%w|%=c", "%w%9a",
                "%=A%=l%w|%=A%=l%s", "(?:%=w%l|%=w|%q)+%l"},
     .sign = FEWER_LEAVES},
    {.name = "common prefixes with an overlapping alternative between",
     .shapes = {"%=l%w|(?s:.)%s|%=l%s", "(?:%=l%w||%=l%w)%i", "%=l%w|%=l%u%w|%=l%w",
                "(%=w)%w|(%=w)%s", "%=c%z%l|%=c%z%w"},
     .sign = SAME_LEAVES},
    {.name = "prefixes past the depth that is factored",
     .shapes = {"%=l%q|%2=l%q|%3=l%q|%4=l%q|%5=l|%6=l%q|%7=l%q|%8=l%q|%9=l%q|%10=l%q|%11=l%q|"
                "%12=l%q|%13=l%q|%14=l%q|%15=l%q|%16=l%q|%17=l%q|%19=l|%18=l%c|%20=l"},
     .sign = FEWER_LEAVES},
    {.name = "classes as alternatives",
     .shapes = {"(?:%c|%c|%l)%r%w", "%c|%c|%2i|%c|%c", "%w(%c|%c|%w|%c)%i", "%=l%c|%=l%c"},
     .sign = FEWER_LEAVES},
    {.name = "case as classes",
     .shapes = {"(?i)%=k%2k|%=k%3k", "(?i:%=k%=k+)%k", "(?i)(?:%k|%k|[%2k])%p%w",
                "(?i:%=k%k)%w|(?i:%=k)%k"},
     .sign = FEWER_LEAVES},
    {.name = "repeats of one class in a row",
     .shapes = {"%=c%p%=c%p", "%w%=c%=c*%=c?%i", "(%=c{0,2}%=c%p)(%=c*)", "%=c{2}?%=c+%l"},
     .sign = FEWER_LEAVES},
    {.name = "repeats in a row that must stay apart",
     .shapes = {"%=c%z%=c%p", "%=c%p%=c%z%q", "(%=c%p)(%=c%r)", "%=c+%A%=c+"},
     .sign = SAME_LEAVES},
    {.name = "stacked repeats",
     .shapes = {"(?:%c%b)%b%l", "(?:%c%p)%r%l", "((%w)%b%l)%r", "(?:(?:%l%b)%b)%b%q"},
     .sign = SAME_LEAVES},
    {.name = "loops that can take nothing",
     .shapes = {"(%=l%l|%=l|)%u%l", "(?:%=c*%=c?)%u%w", "(?:(%l)|%l|%A)%u%i", "(%l??%c*)+"},
     .sign = SAME_LEAVES},

    {.name = "an anchor at the start",
     .shapes = {"^%s", "^%s$", "^%s|\\A%s", "(^%i)%s", "^(%c%r)%w(%c%r)", "(?:^%w)+%i"},
     .words = BY_ANCHOR},
    {.name = "nearly an anchor at the start",
     .shapes = {"(?m)^%s", "^%s|%s", "(?:^%w)?%s", "(?:^|%l)%s", "(?:^%w)*%q"},
     .sign = LACKS_WORDS,
     .words = BY_ANCHOR},
    {.name = "an anchor at the end",
     .shapes = {"%s$", "%s$|%s\\z", "%s(%i$)", "%A%s$", "%c%z$"},
     .words = BY_END_ANCHOR},
    {.name = "nearly an anchor at the end",
     .shapes = {"(?m)%s$", "%s$|%s", "%s(?:%w$)?", "%s(?:$|%l)"},
     .sign = LACKS_WORDS,
     .words = BY_END_ANCHOR},
    {.name = "runs",
     .shapes = {"%c%p", "%c", "%E%d%p%E", "%E(%d%p)%E", "%=c%=c*", "%E%d%L%E", "%c%L"},
     .words = BY_RUNS},
    {.name = "nearly runs",
     .shapes = {"%c*", "%c+?", "%c%p(?m:$)", "(?m:^)%d%p", "%A[a -]%p%A", "%d%p%q?", "(?:%2l)%p"},
     .sign = LACKS_WORDS,
     .words = BY_RUNS},
    {.name = "a few words",
     .shapes = {"%Q|%Q", "%=Q|%=Q%w|%Q", "(?i)%Q%k|%Q", "%Q[0-9]%l?", "(%Q|%Q)(%w|%w)", "%Q\\n%q"},
     .words = BY_EXACT_NEEDLES},
    {.name = "many words",
     .shapes = {"%w%30a", "(%Q%40a)", "%3l%120a", "%q(?:%w%30a)"},
     .words = BY_WORD_LIST},
    {.name = "sets of words",
     .shapes = {"%w|%w", "(%w|%Q)", "%w(%l)%q", "%=w|%=w%l"},
     .least_patterns = 2,
     .words = BY_WORD_LIST},
    {.name = "nearly a word list",
     .shapes = {"%w%30a|%q+", "%A(?:%w%30a)", "(?:%w%30a)%A", "%w%30a|%q.{3}"},
     .sign = LACKS_WORDS,
     .words = BY_WORD_LIST},
    {.name = "a rare literal after a bounded lead",
     .shapes = {"%Q%c%u%i", "%c%b%Q%c%u", "%A%c{2}%Q%c+", "(?:%w|%c)%Q%c%u", "%c%b(?:%Q|%Q)%c+"},
     .words = BY_REQUIRED_LITERAL},
    {.name = "a rare literal after an endless lead",
     .shapes = {"%c%u%Q", "%c+%c%u%Q%s", "(%w)%u%Q%i", ".*%=Q.*%=Q", "%c+%Q|%c%u%Q%c"},
     .words = BY_REQUIRED_LITERAL},
    {.name = "a rare literal among newlines",
     .shapes = {"%n%u%Q%n%r", "%c+\\n%Q", "(?m)^%n%r%Q$", "%q\\n%q%n%u%l", "%d+%n+%Q"},
     .words = BY_REQUIRED_LITERAL},
    {.name = "no literal",
     .shapes = {"%e%p%e%r%e", "%A%e+ %e%p", "(?:%e%e)+", "%e+ %e|%e%e%p", "%e%p(?:%Q)?%e%A"},
     .words = BY_BIT_STREAMS},
    {.name = "a literal that is not required",
     .shapes = {"(?:%Q)?%c*", "%Q|%c%r|", "(?:%Q%s)*", "%A(?:%Q)?"},
     .words = BY_DFA},
    {.name = "large counted repeats",
     .shapes = {"%c%L%w", "%Q%c%L%l", "(%c%L)(%l%b)%q", "(?:%l%c)%L", "%l%c{2,70}?%q"},
     .sign = LACKS_WORDS,
     .words = BY_RUNS},
    {.name = "groups in one pass",
     .shapes = {"(%d%p)=(%d*)", "^([^;]*);(%d%r);(%w)?", "(?:(%q)|(a)-)+;",
                "([0-9]+)(?:-(%d%p))*;"},
     .words = GROUPS_IN_ONE_PASS},
    {.name = "groups that need backtracking",
     .shapes = {"(%=c%u)(%=c%p)%i", "^(.*)%l(.*)%l(%c%r)", "(%=w|%=w%l)(%l%r)(.?)",
                "(?:(%=c+)%l?)+(%=c)", "^(%c%z)(.+?)%w"},
     .words = GROUPS_BY_BACKTRACKING},
    {.name = "a few rules",
     .shapes = {"%Q%c%u", "%c%r%Q%c+", "%A%Q%s", "%n%u%Q"},
     .least_patterns = 3,
     .words = BY_REQUIRED_LITERAL},
    {.name = "a dozen rules or more",
     .shapes = {"%Q%q%c%u", "%c%r%Q%q%i", "%A%Q%q%s", "%d+ %Q%q", "%Q%q.*%Q", "(%c%b)%3q%A",
                "%3q%n%r%l"},
     .least_patterns = 12,
     .words = BY_LITERAL_ENGINES},
    {.name = "a dozen rules whose leads cross lines",
     .shapes = {"%n%u%3q", "%c%b\\n%3q%i", "%3q%c+", "(?:%3q|%3q)%s"},
     .least_patterns = 12,
     .words = BY_LITERAL_ENGINES},
};

const struct aim *aim_at(size_t index) {
    return index < COUNT_OF(aims) ? &aims[index] : NULL;
}

struct filler {
    uint8_t *out;
    size_t length;
    uint64_t seed; /* for the blanks that are filled alike */
    bool is_wide;
};

static const char *any_of(struct random *random, const char *const *choices, size_t most) {
    size_t count = 0;
    while (count < most && choices[count] != NULL) {
        count++;
    }
    return choices[random_below(random, count)];
}

// NOLINTNEXTLINE(misc-no-recursion)
static void fill(struct filler *filler, struct random *random, const char *shape) {
    for (; *shape != '\0'; shape++) {
        if (*shape != '%') {
            if (filler->length == MOST_PATTERN_BYTES) {
                abort();
            }
            filler->out[filler->length++] = (uint8_t)*shape;
            continue;
        }
        char *rest;
        const size_t count = max_size(strtoul(shape + 1, &rest, 10), 1);
        const bool is_alike = *rest == '=';
        shape = rest + is_alike;
        const struct blank *blank = &blanks[(uint8_t)*shape];
        const bool is_wide = filler->is_wide && blank->wide_choices[0] != NULL;
        for (size_t i = 0; i < count; i++) {
            struct random alike = {filler->seed + (uint8_t)*shape};
            struct random *source = is_alike ? &alike : random;
            fill(filler, source,
                 any_of(source, is_wide ? blank->wide_choices : blank->choices, MOST_CHOICES));
        }
    }
}

struct trial aimed_trial_new(struct random *random, const struct aim *aim) {
    const size_t least = aim->least_patterns;
    const size_t count = least > 0 ? random_between(random, least, least + 4) : 1;
    const bool is_wide = random_below(random, 3) == 0;
    struct trial trial = {.patterns = must_allocate(count, sizeof *trial.patterns),
                          .pattern_bytes = must_allocate(count, MOST_PATTERN_BYTES),
                          .text = must_allocate(MOST_AIMED_TEXT, 1)};
    for (size_t id = 0; id < count; id++) {
        struct filler filler = {.out = trial.pattern_bytes + id * MOST_PATTERN_BYTES,
                                .seed = random_next(random),
                                .is_wide = is_wide};
        fill(&filler, random, any_of(random, aim->shapes, MOST_SHAPES));
        trial.patterns[id] = (struct pattern){.bytes = filler.out,
                                              .length = filler.length,
                                              .flags = TRAWL_REGEX | (is_wide ? TRAWL_UTF8 : 0)};
    }
    trial.query = (struct query){
        .patterns = trial.patterns, .count = count, .mode = (trawl_mode)random_below(random, 3)};
    return trial;
}

void aimed_trial_write_text(struct random *random, struct trial *trial, size_t number,
                            bool has_stray_bytes) {
    const size_t usual = MOST_AIMED_TEXT / 8; /* past the lengths at which the filters start */
    const struct sample_style style = {
        .most_length = random_below(random, 16) == 0 ? MOST_AIMED_TEXT : usual,
        .most_gap = number == 0 ? (size_t)2 << random_below(random, 7) : 0,
        .has_stray_bytes = has_stray_bytes};
    trial->length = write_samples(random, trial->query, style, trial->text);
}
