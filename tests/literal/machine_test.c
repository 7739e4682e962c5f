#include "core/matcher.h"
#include "literal/machine.h"
#include "support/trials.h"

#include <criterion/criterion.h>

/* The planner takes this form only for sets too large to test quickly. */
Test(machine, agrees_with_the_reference_when_few_states_have_rows) {
    size_t sparse_automata = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct random random = {seed};
        struct trial trial = trial_new(&random, (struct trial_size){30, 12, 5000});
        struct panel panel;
        panel_open(&panel, trial.query);
        panel_expect(&panel, trial.text, trial.length, false);

        const trawl_matcher *matcher = panel.matchers[0];
        struct machine *machine = machine_build(NULL, matcher->tier, &matcher->patterns,
                                                matcher->goal, random_below(&random, 400));
        struct search search;
        search_begin(&search, matcher->goal, trial.text, trial.length, collect, &panel.found);
        cr_assert_eq(machine_scan(machine, &search, trial.length + 1), TRAWL_OK);
        cr_assert(matches_equal(&panel.found, &panel.expected), "seed %d", (int)seed);
        sparse_automata += machine->automata[0].form == FORM_SPARSE;

        machine_free(machine);
        panel_close(&panel);
        trial_free(trial);
    }
    cr_assert_gt(sparse_automata, 100);
}
