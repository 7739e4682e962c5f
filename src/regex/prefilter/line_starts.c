/* Candidates for a regex that is anchored at the start, by lines: the start of each line whose
 * first byte does not end the DFA's search. It serves `^\s*$` too, which may match nothing. */
#include "regex/automata/walk.h"
#include "regex/prefilter/candidates.h"

/* Lists the newlines of the next span, and keeps those that a match may follow. */
static void list_lines(struct filtering *filtering, size_t from) {
    const struct search *search = filtering->search;
    struct candidates *candidates = &filtering->candidates;
    struct dfa *dfa = filtering->dfa;
    const size_t to =
        min_size(search->length - 1, from + next_span_bytes(filtering, MOST_LISTED_SPAN));
    filtering->span_from = from + 1;
    filtering->span_to =
        1 + filtering->prefilter->tier->find_probes(&NEWLINE_PROBE, search->text, search->length,
                                                    from, to, candidates);
    const uint32_t start =
        dfa_start(dfa, DFA_EARLIEST, STARTS_NEXT | BY_LINES,
                  side_behind(dfa, (struct text){search->text, search->length}, 0, true), 0);
    const uint8_t *first_bytes = search->text + from + 1;
    size_t kept = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        const uint32_t offset = candidates->offsets[i];
        const uint8_t byte = first_bytes[offset];
        const uint32_t next = start & DFA_STOPS || byte == '\n'
                                  ? DFA_UNKNOWN
                                  : dfa->words[start + dfa->alphabet.columns[byte]];
        candidates->offsets[kept] = offset;
        kept += (next & (DFA_STOPS | DFA_MATCHES)) != DFA_STOPS;
    }
    candidates->count = kept;
    filtering->next_candidate = 0;
}

static struct candidate line_at(size_t start) {
    return (struct candidate){.at = start + 1, .window = {.from = start, .to = start + 1}};
}

struct candidate next_line_start(struct filtering *filtering, size_t floor) {
    const struct search *search = filtering->search;
    if (floor == 0) {
        return line_at(0);
    }
    for (;;) {
        while (filtering->next_candidate < filtering->candidates.count) {
            const size_t start = listed_at(filtering, filtering->next_candidate++);
            if (start >= floor) {
                return line_at(start);
            }
        }
        const size_t from = max_size(filtering->span_to, floor);
        if (from >= search->length) {
            return candidate_at(SIZE_MAX);
        }
        list_lines(filtering, from - 1);
    }
}
