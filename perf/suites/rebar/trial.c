/* Checks and times the attempts. The figure kept is the fastest batch of runs, since other work on
 * the machine can only add time. Lines are split beforehand, so that only the engine is timed. */
#include "suites/rebar/trial.h"

#include "harness/regime.h"
#include "kernels/lines.h"

/* Reading the clock takes some 30 ns, which is then under a thousandth of a batch. */
static const double least_batch_seconds = 50e-6;

const struct rebar_engine *const rebar_engines[MOST_ENGINES + 1] = {
    &rebar_trawl,
#ifdef HAVE_HYPERSCAN
    &rebar_hyperscan,
#endif
#ifdef HAVE_PCRE2
    &rebar_pcre2,
#endif
#ifdef HAVE_RE2
    &rebar_re2,
#endif
#ifdef HAVE_LIBHS
    &rebar_libhs,
#endif
};

/* A line has neither its newline nor a carriage return at its end. */
static struct buffer split_haystack(const struct rebar_case *rebar_case) {
    const struct slice haystack = rebar_case->haystack;
    struct buffer texts = {0};
    if (!rebar_case->model->is_by_line) {
        append(&texts, &haystack, sizeof haystack);
        return texts;
    }
    for (size_t start = 0; start < haystack.length;) {
        const size_t end = line_end(haystack.bytes, start, haystack.length);
        const bool has_return = end > start && haystack.bytes[end - 1] == '\r';
        const struct slice line = {haystack.bytes + start, end - start - has_return};
        append(&texts, &line, sizeof line);
        start = end + 1;
    }
    return texts;
}

/* Returns the count of the last run. */
static size_t search(const struct attempt *attempt, size_t runs) {
    const struct trial *trial = attempt->trial;
    counter *count_in = attempt->engine->counters[trial->rebar_case->model->task];
    const struct slice *texts = trial->texts.data;
    const size_t text_count = trial->texts.length / sizeof *texts;
    size_t count = 0;
    for (size_t run = 0; run < runs; run++) {
        count = 0;
        for (size_t i = 0; i < text_count; i++) {
            count += count_in(attempt->state, texts[i].bytes, texts[i].length);
        }
    }
    return count;
}

static void build_and_release(struct attempt *attempt, size_t runs) {
    const struct rebar_case *rebar_case = attempt->trial->rebar_case;
    for (size_t run = 0; run < runs; run++) {
        void *state = attempt->engine->build(rebar_case, &attempt->error);
        if (state == NULL) {
            give_up("%s: %s refuses what it built before", rebar_case->name, attempt->engine->name);
        }
        attempt->engine->release(state);
    }
}

/* Builds and searches, the first time only. Returns whether there is a count. */
static bool take_count(struct attempt *attempt) {
    if (attempt->engine != NULL && attempt->outcome == OUTCOME_UNTRIED) {
        attempt->state = attempt->engine->build(attempt->trial->rebar_case, &attempt->error);
        attempt->outcome = OUTCOME_REFUSED;
        if (attempt->state != NULL) {
            attempt->count = search(attempt, 1);
            attempt->outcome = attempt->error == NULL ? OUTCOME_COUNTED : OUTCOME_FAILED;
        }
    }
    return attempt->outcome == OUTCOME_COUNTED;
}

/* If not, its count can confirm Trawl's, and proves nothing where it differs. */
static bool counts_as_asked(const struct attempt *peer) {
    const enum task task = peer->trial->rebar_case->model->task;
    return !peer->engine->counts_every_end || (task != TASK_COUNT && task != TASK_SPANS);
}

/* The last peer is asked first: RE2 means by a match what Trawl does, and Hyperscan least so. A
 * list of engines vouches for those on it, and so the first answer stands. Without a list a peer
 * may not suit the case (RE2's \w is always ASCII), and any one that agrees will do. */
static void ask_peers(struct trial *trial, size_t count) {
    for (size_t i = MOST_ENGINES - 1; i > OURS; i--) {
        struct attempt *peer = &trial->attempts[i];
        if (is_ours(peer->engine) || !take_count(peer)) {
            continue;
        }
        const bool agrees = peer->count == count;
        if (agrees || (trial->authority == NULL && counts_as_asked(peer))) {
            trial->right_count = peer->count;
            trial->authority = peer->engine->name;
        }
        if (agrees || trial->rebar_case->engines.bytes != NULL) {
            return;
        }
    }
}

static void judge(struct attempt *ours) {
    struct trial *trial = ours->trial;
    if (trial->authority == NULL) {
        ask_peers(trial, ours->count);
    }
    if (trial->authority != NULL && ours->count != trial->right_count) {
        ours->outcome = OUTCOME_WRONG;
    }
}

static double run_batch(struct harness_case *timing) {
    struct attempt *attempt = (struct attempt *)timing;
    const double start = now();
    if (attempt->trial->rebar_case->model->times_build) {
        build_and_release(attempt, timing->batch);
    } else {
        search(attempt, timing->batch);
    }
    const double seconds = now() - start;
    const double each = seconds / (double)timing->batch;
    if (each > 0 && (attempt->seconds == 0 || each < attempt->seconds)) {
        attempt->seconds = each;
    }
    return seconds;
}

/* Done once, since google-benchmark insists that all repetitions have as many runs. */
static void choose_batch(struct harness_case *timing) {
    while (run_batch(timing) < least_batch_seconds) {
        timing->batch *= 2;
    }
}

static const char *prepare(struct harness_case *timing) {
    static const char *const excuses[] = {
        [OUTCOME_COUNTED] = NULL,
        [OUTCOME_REFUSED] = "it cannot be built for this case",
        [OUTCOME_FAILED] = "its search fails",
        [OUTCOME_WRONG] = "its count differs",
    };
    struct attempt *attempt = (struct attempt *)timing;
    struct trial *trial = attempt->trial;
    const struct rebar_case *rebar_case = trial->rebar_case;
    trial->is_selected = true;
    if (rebar_case->model == NULL) {
        return "its model is skipped";
    }
    if (trial->texts.length == 0) {
        trial->texts = split_haystack(rebar_case);
    }
    if (take_count(attempt) && is_ours(attempt->engine)) {
        judge(attempt);
    }
    if (attempt->outcome == OUTCOME_COUNTED && attempt->seconds == 0) {
        choose_batch(timing);
    }
    timing->bytes = rebar_case->model->times_build ? 0 : rebar_case->haystack.length;
    return excuses[attempt->outcome];
}

static bool suits(const struct rebar_engine *peer, const struct rebar_case *rebar_case) {
    return rebar_case->model != NULL && peer->counters[rebar_case->model->task] != NULL &&
           case_admits(rebar_case,
                       (peer->stands_in_for != NULL ? peer->stands_in_for : peer)->name);
}

struct trial *trial_new(const struct rebar_case *rebar_case) {
    struct trial *trial = allocate(1, sizeof *trial);
    *trial = (struct trial){.rebar_case = rebar_case,
                            .right_count = rebar_case->count,
                            .authority = rebar_case->has_count ? "the file" : NULL};
    for (size_t i = 0; rebar_engines[i] != NULL; i++) {
        /* Trawl is entered even for a model that is skipped, so that the filter applies to it. */
        if (i != OURS && !suits(rebar_engines[i], rebar_case)) {
            continue;
        }
        trial->attempts[i] =
            (struct attempt){.timing = {.prepare = prepare, .run = run_batch, .batch = 1},
                             .trial = trial,
                             .engine = rebar_engines[i]};
        struct buffer name = {0};
        append_format(&name, "rebar/%s", rebar_case->name);
        append_format(&name, "/%s", rebar_engines[i]->name);
        append(&name, "", 1);
        harness_add(name.data, &trial->attempts[i].timing);
        deallocate(name.data);
    }
    return trial;
}
