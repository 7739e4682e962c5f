/* Chooses what to look for ahead of the DFA: a few needles, many literals, or no bytes at all. */
#include "classic/classic.h"
#include "plan/parts.h"
#include "plan/regex_parts.h"
#include "plan/thresholds.h"
#include "regex/prefilter/word_list.h"

enum { DESCRIPTION_BYTES = 160 };

#define LINE_STARTS "line starts; a DFA runs from each whose first byte may begin a match"
#define MAY_BE_EMPTY "it may match the empty string"

static bool is_literal_engine_forced(const struct regex_planner *planner) {
    const enum family family = planner->request->forced->family;
    return family != FAMILY_AUTO && family <= FAMILY_CLASSIC;
}

static void add_rung(struct prefilter *prefilter, enum filter filter) {
    size_t rung = 0;
    while (prefilter->ladder[rung] != FILTER_NONE) {
        rung++;
    }
    prefilter->ladder[rung] = (uint8_t)filter;
}

/* The engine keeps the list. */
static void use_literals(struct regex_planner *planner, const struct word_list *words,
                         enum goal goal) {
    struct arena *arena = planner->forest.arena;
    struct regex *regex = planner->regex;
    struct patterns *literals = arena_carve(arena, sizeof *literals);
    if (literals == NULL || words->has_failed) {
        planner->forest.has_failed = true;
        return;
    }
    *literals = words->list.patterns;
    const struct plan_request request = {
        .patterns = literals,
        .tier = regex->tier,
        .goal = goal,
        .seed = planner->request->seed,
        .forced = is_literal_engine_forced(planner) &&
                          classic_takes(planner->request->forced->algorithm, literals)
                      ? planner->request->forced
                      : &automatic_engine};
    struct plan inner = {.is_silent = planner->plan->is_silent};
    const bool is_built = plan_literals(&inner, arena, &request);
    planner->forest.has_failed |= !is_built;
    regex->prefilter.literals = inner.engine;
    regex->prefilter.literal_patterns = words->patterns.data;
    add_rung(&regex->prefilter, FILTER_LITERALS);
    if (is_built) {
        regex->engine.screen = inner.engine->screen;
        regex->engine.screen_tables = inner.engine->screen_tables;
        regex->engine.screened_below = inner.engine->screened_below;
        explain(planner->plan, "; the literals go to %s: %s", inner.name, inner.reason);
    }
}

const char *plan_word_list(struct regex_planner *planner) {
    const struct patterns *patterns = planner->request->patterns;
    struct regex *regex = planner->regex;
    if (regex->facts.longest == UNBOUNDED || (regex->facts.traits & HAS_LOOKS)) {
        return regex->facts.longest == UNBOUNDED ? "it has a loop" : "it has an assertion";
    }
    if (patterns->count == 1 && patterns->trees[0].root->facts.forks < MOST_WORDS_AS_NEEDLES &&
        !is_literal_engine_forced(planner) && may_use(planner, FEATURE_NEEDLES)) {
        return "it has few alternatives";
    }
    struct word_list words = {.arena = planner->forest.arena};
    bool are_words = true;
    for (uint32_t id = 0; id < patterns->count && are_words; id++) {
        are_words = regex->automata.trees[id].root == NULL ||
                    word_list_add_regex(&words, patterns->trees[id].root, id);
    }
    planner->forest.has_failed |= words.has_failed;
    if (!are_words || words.list.patterns.count == 0) {
        word_list_free(&words);
        return "not all of it is plain strings";
    }
    explain(planner->plan, "strategy: word list, of %zu", words.list.patterns.count);
    use_literals(planner, &words, planner->request->goal);
    return NULL;
}

/* ---- Needles ---- */

static double most_rate(const struct regex_planner *planner, bool are_exact) {
    return !may_use(planner, FEATURE_THRESHOLDS) ? 1
           : are_exact                           ? MOST_EXACT_NEEDLE_RATE
                                                 : MOST_NEEDLE_RATE;
}

static struct needles needles_as(struct regex_planner *planner, struct arena *passing,
                                 bool wants_literals) {
    const struct automata *automata = &planner->regex->automata;
    const struct needle_options options = {
        .most_per_pattern = wants_literals ? LITERALS_PER_PATTERN : MOST_NEEDLES / automata->count,
        .most_rate = most_rate(planner, false),
        .wants_literals = wants_literals};
    if (options.most_per_pattern == 0 ||
        !may_use(planner, wants_literals ? FEATURE_LITERALS : FEATURE_NEEDLES)) {
        return (struct needles){.rate = 1};
    }
    const struct needles needles =
        find_needles(&planner->forest, passing, automata->trees, automata->count, options);
    return wants_literals || needles.count <= MOST_NEEDLES ? needles : (struct needles){.rate = 1};
}

static bool are_rare(const struct regex_planner *planner, const struct needles *needles) {
    return needles->rate < 1 && needles->rate <= most_rate(planner, needles->are_exact);
}

static void use_needles(struct regex_planner *planner, const struct needles *needles) {
    struct regex *regex = planner->regex;
    const struct needle_tables *tables = needle_tables_build(planner->forest.arena, needles);
    if (tables == NULL) {
        planner->forest.has_failed = true;
        return;
    }
    regex->prefilter.needles = tables;
    regex->prefilter.needles_are_exact =
        needles->are_exact && may_use(planner, FEATURE_EXACT_NEEDLES);
    add_rung(&regex->prefilter, FILTER_NEEDLES);
    regex->engine.screen = regex->tier->screen_teddy;
    regex->engine.screen_tables = &tables->teddy;
    regex->engine.screened_below = NEEDLES_SCREENED_BELOW;
}

static void explain_needles(const struct regex_planner *planner, const struct needles *needles) {
    char description[DESCRIPTION_BYTES];
    describe_needles(needles, description, sizeof description);
    if (needles->are_exact && may_use(planner, FEATURE_EXACT_NEEDLES)) {
        explain(planner->plan, "strategy: literals alone; a vector kernel finds the matches, %s",
                description);
    } else {
        explain(
            planner->plan, "strategy: required literal; a vector kernel looks for %s, and %s",
            description,
            needles->least_lead == needles->most_lead
                ? "a DFA checks each place"
                : "a reverse DFA finds where a match may start and a forward one where it ends");
    }
}

static void plan_tails(struct regex_planner *planner, const struct needles *needles) {
    struct regex *regex = planner->regex;
    if (may_use(planner, FEATURE_BACKTRACKING) && regex->facts.depth <= MOST_DEPTH_BUILT_LAZILY) {
        planner->forest.has_failed |=
            !tails_init(&regex->prefilter.tails, planner->forest.arena, regex->tier, needles);
    }
}

struct finding {
    struct needles needles;
    bool are_literals;
};

/* A few needles go to Teddy, which takes classes, and many to the literal engines. Where it is not
 * clear which they will be, both kinds are found. */
static struct finding find_best_needles(struct regex_planner *planner, struct arena *passing) {
    const struct regex *regex = planner->regex;
    const bool needs_literals =
        regex->automata.count >= LEAST_PATTERNS_AS_LITERALS || is_literal_engine_forced(planner);
    const bool is_large = needs_literals || regex->facts.forks >= MOST_NEEDLES;
    const struct needles first = needles_as(planner, passing, is_large);
    const bool is_good = are_rare(planner, &first);
    const bool suits_kind = needs_literals || is_large == (first.count > MOST_WORDS_AS_NEEDLES);
    const bool may_differ =
        is_large || regex->facts.forks >= BUCKET_COUNT || !may_use(planner, FEATURE_NEEDLES);
    if ((is_good && suits_kind) || !may_differ) {
        return (struct finding){first, is_large};
    }
    const struct needles second = needles_as(planner, passing, !is_large);
    return are_rare(planner, &second) && (!is_good || second.rate <= 2 * first.rate)
               ? (struct finding){second, !is_large}
               : (struct finding){first, is_large};
}

/* Returns whether any are rare enough. */
static bool plan_needles(struct regex_planner *planner) {
    struct regex *regex = planner->regex;
    struct arena passing = {.heap = planner->forest.arena->heap};
    const struct finding finding = find_best_needles(planner, &passing);
    const struct needles needles = finding.needles;
    const bool is_used = are_rare(planner, &needles) && !planner->forest.has_failed;
    if (is_used && !planner->plan->is_silent) {
        explain_needles(planner, &needles);
    }
    if (is_used) {
        regex->automata.through_needles = needles.through_needles;
        regex->prefilter.least_lead = needles.least_lead;
        regex->prefilter.most_lead = needles.most_lead;
    }
    if (is_used && finding.are_literals) {
        struct word_list words = {.arena = planner->forest.arena};
        word_list_add_needles(&words, &needles);
        use_literals(planner, &words, GOAL_ALL);
        plan_tails(planner, &needles);
    } else if (is_used) {
        use_needles(planner, &needles);
    }
    arena_free(&passing);
    return is_used;
}

/* Whether the bit streams fit is known only once they are built, which `is_sure` asks for. */
static bool plan_streams(struct regex_planner *planner, bool is_sure) {
    struct regex *regex = planner->regex;
    if (!may_use(planner, FEATURE_BIT_STREAMS) || regex->tier->lookup == LOOKUP_EXACT ||
        regex->facts.forks >= MAX_STREAM_STEPS) {
        return false;
    }
    const struct regex_streams *streams =
        is_sure ? prefilter_streams(&regex->prefilter, false) : NULL;
    planner->forest.has_failed |= is_sure && streams == NULL;
    return !is_sure || (streams != NULL && streams->program.step_count > 0);
}

static void explain_without_needles(const struct regex_planner *planner) {
    const enum filter first = (enum filter)planner->regex->prefilter.ladder[0];
    explain(planner->plan, "strategy: %s\n  no required literal: none is rare enough",
            first == FILTER_BIT_STREAMS
                ? "bit streams; masks of its classes find where matches end, "
                  "and a DFA checks each place"
            : first == FILTER_LINE_STARTS ? LINE_STARTS
            : first == FILTER_SEGMENTS    ? "lazy DFA, on eight segments of the text at once"
                                          : "lazy DFA");
    if (first != FILTER_BIT_STREAMS && first != FILTER_LINE_STARTS) {
        explain(planner->plan, "\n  no bit streams: %s",
                !may_use(planner, FEATURE_BIT_STREAMS) ? SWITCHED_OFF
                : planner->regex->tier->lookup == LOOKUP_EXACT
                    ? "they need vectors"
                    : "it has too many classes or alternatives");
    }
}

void plan_prefilter(struct regex_planner *planner, bool is_main) {
    struct regex *regex = planner->regex;
    const bool has_line_starts = regex->is_anchored && !regex->is_irregular;
    if (regex->facts.shortest == 0 && has_line_starts) {
        add_rung(&regex->prefilter, FILTER_LINE_STARTS);
        regex->prefilter.least_filtered = regex->prefilter.least_marked;
        explain(planner->plan, "strategy: " LINE_STARTS "\n  no other filter: " MAY_BE_EMPTY);
        return;
    }
    if (regex->facts.shortest == 0) {
        regex->prefilter.least_filtered = SIZE_MAX;
        explain(planner->plan, "strategy: lazy DFA\n  no filter: " MAY_BE_EMPTY);
        return;
    }
    const bool lacks_needles = is_main && !plan_needles(planner);
    if (has_line_starts) {
        add_rung(&regex->prefilter, FILTER_LINE_STARTS);
    }
    if (plan_streams(planner, lacks_needles && !has_line_starts)) {
        add_rung(&regex->prefilter, FILTER_BIT_STREAMS);
    }
    if (may_use(planner, FEATURE_SEGMENTS)) {
        add_rung(&regex->prefilter, FILTER_SEGMENTS);
    }
    if (regex->prefilter.ladder[0] >= FILTER_BIT_STREAMS) {
        regex->prefilter.least_filtered = regex->prefilter.least_marked;
    }
    if (lacks_needles) {
        explain_without_needles(planner);
    }
}
