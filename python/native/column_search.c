#include "column_search.h"

#include "filter_timing.h"
#include "numbers.h"
#include "row_filter.h"
#include "text.h"

/* Rows of one chunk. */
struct batch {
    const struct ArrowArray *chunk;
    size_t first_in_chunk, first_in_column, count;
    size_t buffers_before; /* of text, in earlier chunks of views */
    struct row rows[BATCH_ROWS];
    struct candidates candidates;
    struct spans groups;
};

static void put_view(const struct batch *batch, size_t i, trawl_span span, struct view *view) {
    const char *bytes = batch->rows[i].bytes + span.start;
    view->length = (int32_t)(span.end - span.start);
    if (view->length <= LONGEST_INLINE) {
        memcpy(view->inlined, bytes, (size_t)view->length);
        return;
    }
    const struct view *whole = view_at(batch->chunk, batch->first_in_chunk + i);
    memcpy(view->prefix, bytes, sizeof view->prefix);
    view->buffer = (int32_t)batch->buffers_before + whole->buffer;
    view->offset = whole->offset + (int32_t)span.start;
}

/* Returns false when out of memory. Text that is no number leaves a typed field null. */
static bool put_group(const struct batch *batch, size_t i, trawl_span span, struct field *field) {
    const size_t row = batch->first_in_column + i;
    const char *bytes = batch->rows[i].bytes + span.start;
    const size_t length = (size_t)(span.end - span.start);
    int outcome = 1;
    if (field->type == TEXT_VIEWS) {
        put_view(batch, i, span, (struct view *)field->values + row);
    } else if (field->type == TEXT_COPIES) {
        outcome = growable_append(&field->text, bytes, length) ? 1 : -1;
        ((int64_t *)field->values)[row + 1] = (int64_t)field->text.length;
    } else if (field->type == INT64S) {
        outcome = parse_integer(bytes, length, (int64_t *)field->values + row);
    } else {
        outcome = parse_double(bytes, length, (double *)field->values + row);
    }
    if (outcome > 0) {
        mark_valid(field, row);
    }
    return outcome >= 0;
}

/* A null row's text is empty, and so ends where the row before it does. */
static void fill_offsets_of_nulls(struct output *output, const struct batch *batch) {
    for (size_t k = 0; k < output->field_count; k++) {
        int64_t *offsets = (int64_t *)output->fields[k].values + batch->first_in_column;
        for (size_t i = 0; output->fields[k].type == TEXT_COPIES && i < batch->count; i++) {
            offsets[i + 1] = offsets[i + 1] > offsets[i] ? offsets[i + 1] : offsets[i];
        }
    }
}

static uint64_t next_boundary(struct row row, uint64_t offset) {
    while (offset < row.length && is_continuation(row.bytes[offset])) {
        offset++;
    }
    return offset;
}

static trawl_status put_groups(const struct column_search *search, const struct batch *batch,
                               size_t i, trawl_match match) {
    const int32_t *fields = search->field_of_group + search->first_group[match.pattern];
    const int32_t count =
        search->first_group[match.pattern + 1] - search->first_group[match.pattern];
    for (int32_t group = 0; group < count; group++) {
        trawl_span span = batch->groups.items[group + 1];
        struct field *field = fields[group] >= 0 ? &search->output->fields[fields[group]] : NULL;
        /* Of groups that share a name, the first that took part has the field. */
        if (field != NULL && span.start != TRAWL_UNSET &&
            field->first_open_row <= batch->first_in_column + i) {
            field->first_open_row = batch->first_in_column + i + 1;
            /* Under (?-u) a group may split a character, and Arrow's strings must be UTF-8. */
            if (!search->output->is_binary) {
                span.start = next_boundary(batch->rows[i], span.start);
                span.end = next_boundary(batch->rows[i], span.end);
            }
            if (!put_group(batch, i, span, field)) {
                return TRAWL_ERROR_MEMORY;
            }
        }
    }
    return TRAWL_OK;
}

static trawl_status search_row(const struct column_search *search, const struct batch *batch,
                               struct candidate candidate) {
    const struct row row = batch->rows[candidate.row];
    const bool is_wide = search->pattern->has_two_alphabets && !candidate.is_known_ascii &&
                         !is_ascii(row.bytes, row.length);
    const struct matcher *searcher = searcher_for(search->pattern, is_wide);
    if (searcher == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (is_wide) {
        candidate.from = (size_t)next_boundary(row, candidate.from);
    }
    struct field *field = search->output->fields;
    const size_t number = batch->first_in_column + candidate.row;
    if (search->question == COUNT) {
        const struct subject subject = {.pattern = search->pattern,
                                        .searcher = searcher,
                                        .bytes = row.bytes,
                                        .length = row.length,
                                        .is_wide = is_wide};
        return count_matches(&subject, (uint64_t *)field->values + number);
    }
    if (search->question == CONTAINS && (candidate.from == 0 || searcher->rule_count > 1)) {
        int found = 0;
        const trawl_status status =
            trawl_is_match(searcher->library, row.bytes, row.length, &found);
        set_bit(field->values, number, found);
        return status;
    }
    trawl_match match;
    trawl_span *groups = batch->groups.items;
    const size_t count = search->question == EXTRACT ? searcher->most_spans : 0;
    const trawl_status status =
        searcher->rule_count == 1
            ? trawl_find_from(searcher->library, row.bytes, row.length, candidate.from, &match,
                              groups, count)
            : trawl_classify(searcher->library, row.bytes, row.length, &match, groups, count);
    if (status != TRAWL_OK || match.end == TRAWL_UNSET) {
        return status;
    }
    if (search->question == CONTAINS) {
        set_bit(field->values, number, true);
    } else if (search->question == CLASSIFY) {
        ((int32_t *)field->values)[number] = (int32_t)match.pattern;
        mark_valid(field, number);
    }
    return search->question == EXTRACT ? put_groups(search, batch, candidate.row, match) : TRAWL_OK;
}

/* A row that is not null has an answer even if it has no match. */
static void mark_answered_rows(struct field *field, const struct batch *batch) {
    size_t i = 0;
    if (batch->chunk->null_count == 0 && batch->rows[0].bytes != NULL) {
        for (; i < batch->count && (batch->first_in_column + i) % 8 != 0; i++) {
            mark_valid(field, batch->first_in_column + i);
        }
        const size_t bytes = (batch->count - i) / 8;
        memset(field->validity + (batch->first_in_column + i) / 8, 0xFF, bytes);
        field->valid_count += 8 * bytes;
        i += 8 * bytes;
    }
    for (; i < batch->count; i++) {
        if (batch->rows[i].bytes != NULL) {
            mark_valid(field, batch->first_in_column + i);
        }
    }
}

static trawl_status search_batch(const struct column_search *search, struct batch *batch,
                                 bool filters) {
    enum { ROWS_FETCHED_AHEAD = 8 };
    struct candidates *candidates = &batch->candidates;
    struct field *field = search->output->fields;
    trawl_status status = TRAWL_OK;
    if (filters) {
        status = filter_rows(search->pattern, batch->rows, batch->count, candidates);
    } else {
        list_every_row(batch->rows, batch->count, candidates);
    }
    for (size_t i = 0; i < candidates->count && status == TRAWL_OK; i++) {
        const struct candidate candidate = candidates->items[i];
        if (i + ROWS_FETCHED_AHEAD < candidates->count) { /* sorted views point all over */
            __builtin_prefetch(batch->rows[candidates->items[i + ROWS_FETCHED_AHEAD].row].bytes);
        }
        if (candidate.is_sure && search->question == CONTAINS) {
            set_bit(field->values, batch->first_in_column + candidate.row, true);
        } else {
            status = search_row(search, batch, candidate);
        }
    }
    if (search->question == CONTAINS || search->question == COUNT) {
        mark_answered_rows(field, batch);
    }
    fill_offsets_of_nulls(search->output, batch);
    return status;
}

static trawl_status search_chunk(const struct column_search *search, struct batch *batch,
                                 struct filter_timing *timing) {
    const size_t rows = (size_t)batch->chunk->length;
    const bool may_filter = search->pattern->filter != NO_FILTER;
    trawl_status status = TRAWL_OK;
    for (batch->first_in_chunk = 0; batch->first_in_chunk < rows && status == TRAWL_OK;
         batch->first_in_chunk += batch->count, batch->first_in_column += batch->count) {
        batch->count = least_of(BATCH_ROWS, rows - batch->first_in_chunk);
        read_rows(search->output->input.layout, batch->chunk, batch->first_in_chunk, batch->count,
                  batch->rows);
        status = search_batch(search, batch, timing_begin_batch(timing) && may_filter);
        timing_end_batch(timing, batch->count);
    }
    return status;
}

trawl_status search_column(const struct column_search *search) {
    const struct input *input = &search->output->input;
    const struct matcher *searcher = searcher_for(search->pattern, false);
    struct batch *batch = malloc(sizeof *batch);
    if (searcher == NULL || batch == NULL || !spans_open(&batch->groups, searcher)) {
        free(batch);
        return TRAWL_ERROR_MEMORY;
    }
    batch->first_in_column = batch->buffers_before = 0;
    struct filter_timing timing = {0};
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < input->chunk_count && status == TRAWL_OK; i++) {
        batch->chunk = &input->chunks[i];
        status = search_chunk(search, batch, &timing);
        batch->buffers_before += input->layout == VIEWS ? text_buffers_of(batch->chunk) : 0;
    }
    spans_close(&batch->groups);
    free(batch);
    return status;
}
