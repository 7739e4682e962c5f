#include "plan/stages.h"

#include "plan/rule_thresholds.h"

/* No filter looks at more of a pattern than this, so longer ones are all alike. */
enum { LONGEST_WINDOW = MAX_GRAM_LENGTH + MAX_STRIDE - 1, SAMPLED_PATTERNS = 1024 };

struct set_summary {
    const struct plan_request *request;
    size_t with_length[LONGEST_WINDOW + 1];
    size_t least_long; /* the least length among those that are all alike */
    double alphabet;
};

struct priced_stage {
    struct stage_plan plan;
    double cost;
};

/* How many equally likely bytes would agree by chance as often as the patterns' bytes do. It is
 * about halved for a large alphabet, since text that uses one is made of words. */
static double estimate_alphabet(const struct patterns *patterns) {
    double counts[256] = {0};
    double total = 0;
    for (size_t id = 0; id < patterns->count; id += 1 + patterns->count / SAMPLED_PATTERNS) {
        struct pattern pattern = pattern_at(patterns, id);
        for (size_t i = 0; i < min_size(pattern.length, MAX_LEAD); i++) {
            counts[pattern.bytes[pattern.length - 1 - i]]++;
            total++;
        }
    }
    double agreements = 0;
    for (size_t byte = 0; byte < 256; byte++) {
        agreements += counts[byte] * counts[byte];
    }
    double alphabet = total * total / agreements;
    return alphabet <= SMALL_ALPHABET ? alphabet : (alphabet + SMALL_ALPHABET) / 2;
}

/* The share of positions at which one of `count` strings of this length is expected. */
static double hit_rate(const struct set_summary *summary, size_t count, size_t length) {
    double rate = (double)count;
    for (size_t i = 0; i < length; i++) {
        rate /= summary->alphabet;
    }
    return rate < 1 ? rate : 1;
}

/* 0 if there are too many patterns for buckets. */
static size_t banks_for(const struct tier *tier, size_t count) {
    return count > MOST_IN_BUCKETS                                         ? 0
           : tier->lookup == LOOKUP_NIBBLES && count > MOST_IN_NIBBLE_BANK ? 2
                                                                           : 1;
}

static struct priced_stage price_stage(const struct set_summary *summary, size_t shortest,
                                       size_t longest) {
    const enum family forced = summary->request->forced->family;
    size_t count = 0;
    double hits_cost = 0;
    for (size_t length = shortest; length <= longest; length++) {
        count += summary->with_length[length];
        hits_cost += CANDIDATE_COST * hit_rate(summary, summary->with_length[length],
                                               min_size(length, MAX_BUCKET_WIDTH));
    }
    const size_t banks = banks_for(summary->request->tier, count);
    const double pairs_cost = PAIRS_COST + PAIRS_COST_PER_PATTERN * (double)count;
    struct priced_stage best = {
        .plan = {.shortest = shortest == LONGEST_WINDOW ? summary->least_long : shortest,
                 .longest = longest == LONGEST_WINDOW ? SIZE_MAX : longest,
                 .bank_count = banks,
                 .filter = banks > 0 ? BY_BUCKETS : BY_PAIRS,
                 .stride = 1},
        .cost = hits_cost + (banks > 0 ? BUCKETS_COST + BANK_COST * (double)banks : pairs_cost)};
    bool has_best = forced != FAMILY_HASH && count <= MOST_IN_PAIRS;
    for (size_t stride = 1; stride <= min_size(shortest, MAX_STRIDE) && forced != FAMILY_SHIFT_OR;
         stride *= 2) {
        size_t length = min_size(shortest + 1 - stride, MAX_GRAM_LENGTH);
        double cost = GRAMS_COST + (double)GRAMS_COST_AT_STRIDE_ONE / (double)stride +
                      CANDIDATE_COST * hit_rate(summary, count, length);
        if (!has_best || cost < best.cost) {
            best.plan.filter = BY_GRAMS;
            best.plan.gram_length = length;
            best.plan.stride = stride;
            best.cost = cost;
            has_best = true;
        }
    }
    return best;
}

/* The least length from this one on that a pattern has; past LONGEST_WINDOW if none does. */
static size_t next_length(const struct set_summary *summary, size_t length) {
    while (length <= LONGEST_WINDOW && summary->with_length[length] == 0) {
        length++;
    }
    return length;
}

/* Prices the stages that start at the lengths in `starts`, which ascend. */
static double price_split(const struct set_summary *summary, const size_t *starts,
                          struct set_plan *plan) {
    double cost = 0;
    plan->stage_count = 0;
    for (size_t i = 0; i < MAX_STAGES; i++) {
        size_t shortest = next_length(summary, starts[i]);
        size_t end = i + 1 < MAX_STAGES ? starts[i + 1] : LONGEST_WINDOW + 1;
        if (shortest < end) {
            struct priced_stage stage = price_stage(summary, shortest, end - 1);
            plan->stages[plan->stage_count++] = stage.plan;
            cost += stage.cost;
        }
    }
    return cost;
}

/* Rules are often asked about one line at a time, where each stage costs a call of its own. Their
 * texts are also full of their words, which pairs tell apart better than short grams do. */
static void keep_to_one_stage(struct set_plan *plan) {
    struct stage_plan *first = &plan->stages[0];
    if (plan->stage_count > 1 || (first->filter == BY_GRAMS && first->stride < MAX_STRIDE)) {
        *first = (struct stage_plan){
            .shortest = first->shortest, .longest = SIZE_MAX, .filter = BY_PAIRS, .stride = 1};
        plan->stage_count = 1;
    }
}

double plan_stages(struct set_plan *plan, const struct plan_request *request) {
    struct set_summary summary = {.request = request,
                                  .least_long = SIZE_MAX,
                                  .alphabet = estimate_alphabet(request->patterns)};
    for (size_t id = 0; id < request->patterns->count; id++) {
        size_t length = pattern_length(request->patterns, id);
        summary.with_length[min_size(length, LONGEST_WINDOW)]++;
        summary.least_long =
            min_size(summary.least_long, length >= LONGEST_WINDOW ? length : SIZE_MAX);
    }
    _Static_assert(MAX_STAGES == 3, "the search below tries every pair of cuts");
    double least = price_split(&summary, (const size_t[]){1, 1, 1}, plan);
    for (size_t second = 1; second <= LONGEST_WINDOW; second++) {
        for (size_t third = second + 1; third <= LONGEST_WINDOW; third++) {
            struct set_plan split;
            double cost = price_split(&summary, (const size_t[]){1, second, third}, &split);
            if (cost < least) {
                *plan = split;
                least = cost;
            }
        }
    }
    if (request->are_triggers && request->patterns->count <= MOST_TRIGGERS_IN_PAIRS) {
        keep_to_one_stage(plan);
        least = PAIRS_COST;
    }
    for (size_t i = 0; i < plan->stage_count; i++) {
        plan->stages[i].seed = request->seed;
    }
    plan->screen_banks =
        request->patterns->shortest >= MAX_BUCKET_WIDTH && request->forced->family != FAMILY_HASH
            ? banks_for(request->tier, request->patterns->count)
            : 0;
    return least;
}
