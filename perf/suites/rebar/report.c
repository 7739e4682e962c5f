/* Prints a row for each case, then the cases that were skipped, the machine and the summaries. */
#include "suites/rebar/report.h"

#include "suites/rebar/machine.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_NAME_WIDTH = 72, MODEL_WIDTH = 14, TIME_WIDTH = 13, RATIO_WIDTH = 9 };

static bool has_row(const struct trial *trial) {
    return trial->is_selected && trial->rebar_case->model != NULL;
}

static bool is_fault(const struct trial *trial) {
    const enum outcome outcome = trial->attempts[OURS].outcome;
    bool is_wrong = false;
    for (size_t i = 0; i < MOST_ENGINES; i++) {
        is_wrong |= trial->attempts[i].outcome == OUTCOME_WRONG;
    }
    return is_wrong || (outcome != OUTCOME_UNTRIED && outcome != OUTCOME_COUNTED);
}

/* 0 if Trawl or every peer went untimed. */
static double ratio_of(const struct trial *trial) {
    double fastest = 0;
    for (size_t i = OURS + 1; i < MOST_ENGINES; i++) {
        const double seconds = is_ours(rebar_engines[i]) ? 0 : trial->attempts[i].seconds;
        fastest = seconds > 0 && (fastest == 0 || seconds < fastest) ? seconds : fastest;
    }
    const double ours = trial->attempts[OURS].seconds;
    return ours > 0 ? fastest / ours : 0;
}

static void print_cell(const struct attempt *attempt) {
    static const char *const words[] = {
        [OUTCOME_UNTRIED] = "-",     [OUTCOME_COUNTED] = "-",   [OUTCOME_REFUSED] = "refused",
        [OUTCOME_FAILED] = "failed", [OUTCOME_WRONG] = "WRONG",
    };
    if (attempt->seconds == 0) {
        printf(" %*s ", TIME_WIDTH, words[attempt->outcome]);
        return;
    }
    const struct trial *trial = attempt->trial;
    const bool differs = trial->authority != NULL && attempt->count != trial->right_count;
    printf(" %*.3f%c", TIME_WIDTH, attempt->seconds * 1e6, differs ? '*' : ' ');
}

static void print_remark(const struct trial *trial) {
    const struct attempt *ours = &trial->attempts[OURS];
    if (ours->outcome == OUTCOME_WRONG) {
        printf("  counts %zu, but %s says %zu", ours->count, trial->authority, trial->right_count);
    } else if (ours->error != NULL) {
        printf("  %s", ours->error);
    } else if (ours->outcome == OUTCOME_COUNTED && trial->authority == NULL) {
        printf("  counts %zu, unchecked", ours->count);
    }
}

static void print_stand_in(const struct trial *trial, const struct attempt *own) {
    for (size_t i = 0; i < MOST_ENGINES && own->seconds > 0; i++) {
        const struct attempt *peer = &trial->attempts[i];
        if (peer->seconds > 0 && peer->engine == own->engine->stands_in_for) {
            printf("  %s %.2fx %s", own->engine->name, peer->seconds / own->seconds,
                   peer->engine->name);
        }
    }
}

static void print_row(const struct trial *trial, int name_width) {
    printf("%-*s  %-*s", name_width, trial->rebar_case->name, MODEL_WIDTH,
           trial->rebar_case->model_name);
    for (size_t i = 0; rebar_engines[i] != NULL; i++) {
        print_cell(&trial->attempts[i]);
    }
    if (ratio_of(trial) > 0) {
        printf(" %*.3f", RATIO_WIDTH, ratio_of(trial));
    } else {
        printf(" %*s", RATIO_WIDTH, "-");
    }
    print_remark(trial);
    for (size_t i = OURS + 1; i < MOST_ENGINES; i++) {
        print_stand_in(trial, &trial->attempts[i]);
    }
    printf("\n");
}

static void print_table(const struct trial *trials) {
    static const char unit[] = "microseconds";
    size_t longest = strlen(unit);
    for (const struct trial *trial = trials; trial != NULL; trial = trial->next) {
        const size_t length = has_row(trial) ? strlen(trial->rebar_case->name) : 0;
        longest = length > longest ? length : longest;
    }
    const int width = longest < MOST_NAME_WIDTH ? (int)longest : MOST_NAME_WIDTH;
    printf("\nrebar: a ratio is the fastest peer's time over Trawl's; * marks a different count\n");
    printf("%-*s  %-*s", width, unit, MODEL_WIDTH, "model");
    for (size_t i = 0; rebar_engines[i] != NULL; i++) {
        printf(" %*s ", TIME_WIDTH, rebar_engines[i]->name);
    }
    printf(" %*s\n", RATIO_WIDTH, "ratio");
    for (const struct trial *trial = trials; trial != NULL; trial = trial->next) {
        if (has_row(trial)) {
            print_row(trial, width);
        }
    }
}

static void print_skipped(const struct trial *trials) {
    for (const struct trial *trial = trials; trial != NULL; trial = trial->next) {
        if (trial->is_selected && !has_row(trial)) {
            printf("skipped: %s (model %s)\n", trial->rebar_case->name,
                   trial->rebar_case->model_name);
        }
    }
}

struct tally {
    size_t all, of_several; /* cases, and those of them with several patterns */
};

static void tally_add(struct tally *tally, const struct trial *trial) {
    tally->all++;
    tally->of_several += trial->rebar_case->pattern_count > 1;
}

static void print_summary(const struct trial *trials, const char *title, bool of_builds) {
    struct tally compared = {0};
    struct tally behind = {0};
    double logarithms = 0;
    const struct trial *worst = NULL;
    for (const struct trial *trial = trials; trial != NULL; trial = trial->next) {
        const double ratio = ratio_of(trial);
        if (ratio == 0 || trial->rebar_case->model->times_build != of_builds) {
            continue;
        }
        logarithms += log(ratio);
        worst = worst == NULL || ratio < ratio_of(worst) ? trial : worst;
        tally_add(&compared, trial);
        if (ratio < 1) {
            tally_add(&behind, trial);
        }
    }
    if (worst == NULL) {
        printf("%s: none compared\n", title);
        return;
    }
    printf("%s: %zu compared (%zu of several patterns), geometric mean %.2fx, least %.3fx (%s), "
           "%zu behind (%zu of several patterns)\n",
           title, compared.all, compared.of_several, exp(logarithms / (double)compared.all),
           ratio_of(worst), worst->rebar_case->name, behind.all, behind.of_several);
}

bool report_print(const struct trial *trials) {
    size_t selected = 0;
    size_t faults = 0;
    for (const struct trial *trial = trials; trial != NULL; trial = trial->next) {
        selected += trial->is_selected;
        faults += is_fault(trial);
    }
    /* The harness has listed the cases, or has said that the filter matches none. */
    if (selected == 0) {
        return true;
    }
    print_table(trials);
    print_skipped(trials);
    printf("\ncpu: %s; tier: %s\n", cpu_name(), tier_in_use());
    print_summary(trials, "searches", false);
    print_summary(trials, "builds", true);
    printf("wrong, refused or failed: %zu\n", faults);
    return faults == 0;
}
