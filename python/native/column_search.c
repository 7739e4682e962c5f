#include "column_search.h"

#include "numbers.h"
#include "text.h"

enum { BATCH_ROWS = 128 };

/* Rows of one chunk, few enough to stay in the cache between passes. */
struct batch {
    const struct ArrowArray *chunk;
    size_t first_in_chunk, first_in_column, count;
    size_t buffers_before; /* of text, in earlier chunks of views */
    bool may_be_wide;
    struct row rows[BATCH_ROWS];
};

/* Rows mostly lie end to end, and one pass over them all is quicker than one for each. */
static bool is_all_ascii(const struct batch *batch) {
    struct row run = {"", 0};
    for (size_t i = 0; i < batch->count; i++) {
        const struct row row = batch->rows[i];
        if (row.bytes == run.bytes + run.length) {
            run.length += row.length;
        } else if (row.length > 0) {
            if (!is_ascii(run.bytes, run.length)) {
                return false;
            }
            run = row;
        }
    }
    return is_ascii(run.bytes, run.length);
}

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

static trawl_status extract_row(const struct column_search *search, const struct subject *subject,
                                const struct batch *batch, size_t i, trawl_span *groups) {
    trawl_match match;
    const trawl_status status =
        trawl_classify(subject->searcher->library, subject->bytes, subject->length, &match, groups,
                       subject->searcher->most_spans);
    if (status != TRAWL_OK || match.end == TRAWL_UNSET) {
        return status;
    }
    const int32_t *fields = search->field_of_group + search->first_group[match.pattern];
    const int32_t count =
        search->first_group[match.pattern + 1] - search->first_group[match.pattern];
    for (int32_t group = 0; group < count; group++) {
        const trawl_span span = groups[group + 1];
        struct field *field = fields[group] >= 0 ? &search->output->fields[fields[group]] : NULL;
        /* Of groups that share a name, the first that took part has the field. */
        if (field != NULL && span.start != TRAWL_UNSET &&
            field->rows_taken <= batch->first_in_column + i) {
            field->rows_taken = batch->first_in_column + i + 1;
            if (!put_group(batch, i, span, field)) {
                return TRAWL_ERROR_MEMORY;
            }
        }
    }
    return TRAWL_OK;
}

static inline trawl_status answer_row(enum question question, const struct subject *subject,
                                      struct field *field, size_t row) {
    const trawl_matcher *library = subject->searcher->library;
    trawl_status status = TRAWL_OK;
    if (question == CONTAINS) {
        int found = 0;
        status = trawl_is_match(library, subject->bytes, subject->length, &found);
        set_bit(field->values, row, found);
    } else if (question == COUNT) {
        status = count_matches(subject, (uint64_t *)field->values + row);
    } else {
        trawl_match match;
        status = trawl_classify(library, subject->bytes, subject->length, &match, NULL, 0);
        if (status != TRAWL_OK || match.end == TRAWL_UNSET) {
            return status;
        }
        ((int32_t *)field->values)[row] = (int32_t)match.pattern;
    }
    mark_valid(field, row);
    return status;
}

static trawl_status search_batch(const struct column_search *search, const struct batch *batch,
                                 trawl_span *groups) {
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < batch->count && status == TRAWL_OK; i++) {
        const struct row row = batch->rows[i];
        if (row.bytes == NULL) {
            continue;
        }
        const bool is_wide = batch->may_be_wide && !is_ascii(row.bytes, row.length);
        const struct subject subject = {.pattern = search->pattern,
                                        .searcher = searcher_for(search->pattern, is_wide),
                                        .bytes = row.bytes,
                                        .length = row.length,
                                        .is_wide = is_wide};
        status = subject.searcher == NULL ? TRAWL_ERROR_ARGUMENT
                 : search->question == EXTRACT
                     ? extract_row(search, &subject, batch, i, groups)
                     : answer_row(search->question, &subject, search->output->fields,
                                  batch->first_in_column + i);
    }
    fill_offsets_of_nulls(search->output, batch);
    return status;
}

trawl_status search_column(const struct column_search *search) {
    const struct input *input = &search->output->input;
    const struct matcher *searcher = searcher_for(search->pattern, false);
    struct spans spans;
    if (searcher == NULL || !spans_open(&spans, searcher)) {
        return TRAWL_ERROR_MEMORY;
    }
    struct batch batch = {0};
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < input->chunk_count && status == TRAWL_OK; i++) {
        batch.chunk = &input->chunks[i];
        const size_t rows = (size_t)batch.chunk->length;
        for (batch.first_in_chunk = 0; batch.first_in_chunk < rows && status == TRAWL_OK;
             batch.first_in_chunk += batch.count, batch.first_in_column += batch.count) {
            batch.count = least_of(BATCH_ROWS, rows - batch.first_in_chunk);
            read_rows(input->layout, batch.chunk, batch.first_in_chunk, batch.count, batch.rows);
            batch.may_be_wide = search->pattern->has_two_alphabets && !is_all_ascii(&batch);
            status = search_batch(search, &batch, spans.items);
        }
        batch.buffers_before += input->layout == VIEWS ? text_buffers_of(batch.chunk) : 0;
    }
    spans_close(&spans);
    return status;
}
