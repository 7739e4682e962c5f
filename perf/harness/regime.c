#include "harness/regime.h"

#include "harness/resident.h"
#include "kernels/bytes.h"

#include <time.h>

enum {
    CHUNK_BYTES = 256 << 10,
    SMALL_BYTES = 4 << 10,
    PACKET_BYTES = 1460,
    SHORT_BYTES = 100,
    HOSTILE_BYTES = 1 << 20
};

static _Alignas(64) uint8_t chunk[CHUNK_BYTES];

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    static time_t origin; /* keeps nanoseconds within a double's precision */
    origin = origin != 0 ? origin : time.tv_sec;
    return (double)(time.tv_sec - origin) + (double)time.tv_nsec * 1e-9;
}

static struct lap time_counter(counter *count, const struct entrant *entrant, const uint8_t *text,
                               size_t length, size_t piece) {
    struct lap lap = {.seconds = -now(), .bytes = length};
    for (size_t at = 0; at < length; at += piece) {
        lap.matches += count(entrant->state, text + at, min_size(piece, length - at));
    }
    lap.seconds += now();
    return lap;
}

static struct lap time_pieces(const struct entrant *entrant, const uint8_t *text, size_t length,
                              size_t piece) {
    return time_counter(entrant->contender->count, entrant, text, length, piece);
}

/* Fills the chunk from `at`, and returns its length. */
static size_t load_chunk(const struct entrant *entrant, size_t at) {
    size_t length = min_size(CHUNK_BYTES, entrant->workload->text.length - at);
    memcpy(chunk, (const uint8_t *)entrant->workload->text.data + at, length);
    return length;
}

static struct lap time_chunks(counter *count, const struct entrant *entrant, size_t piece) {
    struct lap total = {0};
    while (total.bytes < entrant->workload->text.length) {
        struct lap lap =
            time_counter(count, entrant, chunk, load_chunk(entrant, total.bytes), piece);
        total = (struct lap){total.seconds + lap.seconds, total.bytes + lap.bytes,
                             total.matches + lap.matches, 0};
    }
    return total;
}

struct lap in_chunks(const struct entrant *entrant) {
    return time_chunks(entrant->contender->count, entrant, CHUNK_BYTES);
}

struct lap in_small_blocks(const struct entrant *entrant) {
    return time_chunks(entrant->contender->count, entrant, SMALL_BYTES);
}

struct lap in_packets(const struct entrant *entrant) {
    return time_chunks(entrant->contender->count, entrant, PACKET_BYTES);
}

struct lap in_short_texts(const struct entrant *entrant) {
    return time_chunks(entrant->contender->count, entrant, SHORT_BYTES);
}

struct lap lines_in_chunks(const struct entrant *entrant) {
    return time_chunks(entrant->contender->count_lines, entrant, CHUNK_BYTES);
}

static struct lap time_lines(counter *count_in, const struct entrant *entrant) {
    static uint32_t ends[CHUNK_BYTES + 1];
    struct lap lap = {0};
    while (lap.bytes < entrant->workload->text.length) {
        const size_t length = load_chunk(entrant, lap.bytes);
        size_t count = 0;
        for (size_t at = 0; at < length; at = ends[count++] + 1U) {
            const uint8_t *newline = memchr(chunk + at, '\n', length - at);
            ends[count] = (uint32_t)(newline != NULL ? (size_t)(newline - chunk) : length);
        }
        lap.seconds -= now();
        for (size_t i = 0, start = 0; i < count; start = ends[i++] + 1U) {
            lap.matches += count_in(entrant->state, chunk + start, ends[i] - start);
        }
        lap.seconds += now();
        lap.bytes += length;
    }
    return lap;
}

struct lap line_by_line(const struct entrant *entrant) {
    return time_lines(entrant->contender->count, entrant);
}

struct lap extracting_by_line(const struct entrant *entrant) {
    return time_lines(entrant->contender->extract, entrant);
}

struct lap in_small_writes(const struct entrant *entrant) {
    struct lap lap = {0};
    trawl_stream *stream;
    trawl_stream_open(entrant->state, add_one, &lap.matches, &stream);
    while (lap.bytes < entrant->workload->text.length) {
        const size_t length = load_chunk(entrant, lap.bytes);
        lap.seconds -= now();
        for (size_t at = 0; at < length; at += SMALL_BYTES) {
            trawl_stream_write(stream, chunk + at, min_size(SMALL_BYTES, length - at));
        }
        lap.seconds += now();
        lap.bytes += length;
    }
    if (trawl_stream_close(stream) != TRAWL_OK) {
        give_up("%s: the stream failed", entrant->workload->name);
    }
    return lap;
}

static struct lap time_whole(const struct entrant *entrant, struct buffer text) {
    return time_pieces(entrant, text.data, text.length, text.length);
}

struct lap as_a_whole(const struct entrant *entrant) {
    return time_whole(entrant, entrant->workload->text);
}

struct lap lines_as_a_whole(const struct entrant *entrant) {
    const struct buffer text = entrant->workload->text;
    return time_counter(entrant->contender->count_lines, entrant, text.data, text.length,
                        text.length);
}

struct lap extracting_as_a_whole(const struct entrant *entrant) {
    const struct buffer text = entrant->workload->text;
    return time_counter(entrant->contender->extract, entrant, text.data, text.length, text.length);
}

struct lap with_peak_memory(const struct entrant *entrant) {
    const size_t before = resident_restart_peak();
    struct lap lap = as_a_whole(entrant);
    lap.memory = before > 0 ? excess(resident_peak(), before) : 0;
    return lap;
}

struct lap in_tenths(const struct entrant *entrant) {
    const struct buffer text = entrant->workload->text;
    /* In whole vectors, or a text made for a filter's stride would miss it in most tenths. */
    return time_pieces(entrant, text.data, text.length, (text.length / 640 + 1) * 64);
}

struct lap in_pieces(const struct entrant *entrant) {
    const struct workload *workload = entrant->workload;
    return time_pieces(entrant, workload->text.data, workload->text.length, workload->piece_bytes);
}

struct lap calm_alone(const struct entrant *entrant) {
    return time_whole(entrant, entrant->workload->source->text);
}

struct lap calm_after_hostile(const struct entrant *entrant) {
    static struct buffer both;
    static const struct workload *made_for;
    const struct workload *workload = entrant->workload;
    struct buffer hostile = workload->text;
    hostile.length = min_size(hostile.length / 4, HOSTILE_BYTES);
    if (made_for != workload) {
        made_for = workload;
        both.length = 0;
        append(&both, hostile.data, hostile.length);
        append(&both, workload->source->text.data, workload->source->text.length);
    }
    struct lap all = time_whole(entrant, both);
    struct lap start = time_whole(entrant, hostile);
    double seconds = all.seconds > start.seconds ? all.seconds - start.seconds : all.seconds;
    return (struct lap){seconds, all.bytes - start.bytes, all.matches - start.matches, 0};
}

struct lap building(const struct entrant *entrant) {
    struct lap lap = {.seconds = -now(), .bytes = entrant->workload->lines.length};
    void *state = entrant->contender->build(entrant->contender, entrant->workload);
    lap.seconds += now();
    entrant->contender->release(state);
    return lap;
}
