/* A flow has far under 4 GiB on each side, so its counts fit the libraries' narrower ones. */
#include "cli/input/codecs.h"

#include "cli/common/memory.h"

#include <stdbool.h>
#include <stdlib.h>

__attribute__((unused)) static void leave(struct flow *flow, size_t in_left, size_t out_left) {
    flow->in += flow->in_left - in_left;
    flow->out += flow->out_left - out_left;
    flow->in_left = in_left;
    flow->out_left = out_left;
}

#if defined(HAVE_ISAL)
#include <isa-l/igzip_lib.h>

/* The library's own reading of a header forgets its flags where the header spans two calls. */
struct gzip {
    struct inflate_state inflater;
    struct isal_gzip_header header;
    size_t bytes_read;
    bool is_past_header;
};

static void *begin_gzip(void) {
    struct gzip *gzip = allocate(1, sizeof *gzip);
    isal_inflate_init(&gzip->inflater);
    isal_gzip_header_init(&gzip->header);
    gzip->inflater.crc_flag = ISAL_GZIP_NO_HDR_VER;
    return gzip;
}

/* Such a flag may stand for a field that would be read as data. The library ignores them. */
static bool has_reserved_flag(const struct gzip *gzip, const struct flow *flow) {
    enum { FLAGS_AT = 3, RESERVED = 0xE0 };
    return gzip->bytes_read <= FLAGS_AT && FLAGS_AT - gzip->bytes_read < flow->in_left &&
           (flow->in[FLAGS_AT - gzip->bytes_read] & RESERVED) != 0;
}

static enum step step_gzip(void *state, struct flow *flow) {
    struct gzip *gzip = state;
    if (has_reserved_flag(gzip, flow)) {
        return STEP_CORRUPT;
    }
    gzip->bytes_read += gzip->is_past_header ? 0 : flow->in_left;
    struct inflate_state *inflater = &gzip->inflater;
    inflater->next_in = flow->in;
    inflater->avail_in = (uint32_t)flow->in_left;
    inflater->next_out = flow->out;
    inflater->avail_out = (uint32_t)flow->out_left;
    int result =
        gzip->is_past_header ? ISAL_DECOMP_OK : isal_read_gzip_header(inflater, &gzip->header);
    gzip->is_past_header = result == ISAL_DECOMP_OK;
    result = gzip->is_past_header ? isal_inflate(inflater) : result;
    /* On corrupt data, its count of the input that is left can wrap round. */
    const bool has_overrun = inflater->avail_in > flow->in_left;
    leave(flow, has_overrun ? 0 : inflater->avail_in, inflater->avail_out);
    if (has_overrun || (result != ISAL_DECOMP_OK && result != ISAL_END_INPUT)) {
        return STEP_CORRUPT;
    }
    return inflater->block_state == ISAL_BLOCK_FINISH ? STEP_ENDED_MEMBER : STEP_GOES_ON;
}

const struct codec gzip_codec = {begin_gzip, step_gzip, free};
#elif defined(HAVE_ZLIB)
#include <zlib.h>

static void end_gzip(void *stream) {
    inflateEnd(stream);
    free(stream);
}

static void *begin_gzip(void) {
    enum { GZIP_WRAPPER = 16 };
    z_stream *stream = allocate(1, sizeof *stream);
    return needed(inflateInit2(stream, MAX_WBITS + GZIP_WRAPPER) == Z_OK ? stream : NULL);
}

static enum step step_gzip(void *state, struct flow *flow) {
    z_stream *stream = state;
    stream->next_in = flow->in;
    stream->avail_in = (uInt)flow->in_left;
    stream->next_out = flow->out;
    stream->avail_out = (uInt)flow->out_left;
    const int result = inflate(stream, Z_NO_FLUSH);
    leave(flow, stream->avail_in, stream->avail_out);
    if (result == Z_OK || result == Z_BUF_ERROR) {
        return STEP_GOES_ON;
    }
    return result == Z_STREAM_END  ? STEP_ENDED_MEMBER
           : result == Z_MEM_ERROR ? STEP_OUT_OF_MEMORY
                                   : STEP_CORRUPT;
}

const struct codec gzip_codec = {begin_gzip, step_gzip, end_gzip};
#else
const struct codec gzip_codec = {0};
#endif

#ifdef HAVE_ZSTD
#include <zstd.h>
#include <zstd_errors.h>

struct zstd {
    ZSTD_DCtx *context;
    size_t wanted; /* the library's hint, less the three bytes of the next block's header */
};

static void *begin_zstd(void) {
    struct zstd *zstd = allocate(1, sizeof *zstd);
    ZSTD_DCtx *context = zstd->context = needed(ZSTD_createDCtx());
    /* The default refuses what `zstd --long=31` writes. */
    ZSTD_DCtx_setParameter(context, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    zstd->wanted = 1;
    return zstd;
}

/* A call that fails tells nothing of what it wrote, so it gets no more than the block it is in. */
static enum step step_zstd(void *state, struct flow *flow) {
    struct zstd *zstd = state;
    ZSTD_inBuffer in = {flow->in, least_of(flow->in_left, zstd->wanted), 0};
    ZSTD_outBuffer out = {flow->out, flow->out_left, 0};
    const size_t wanted = ZSTD_decompressStream(zstd->context, &out, &in);
    /* After a full output, the next call only flushes. */
    zstd->wanted = out.pos == out.size ? 0 : wanted > 3 ? wanted - 3 : 1;
    if (ZSTD_isError(wanted)) {
        return ZSTD_getErrorCode(wanted) == ZSTD_error_memory_allocation ? STEP_OUT_OF_MEMORY
                                                                         : STEP_CORRUPT;
    }
    leave(flow, flow->in_left - in.pos, flow->out_left - out.pos);
    return wanted == 0 ? STEP_ENDED_MEMBER : STEP_GOES_ON;
}

static void end_zstd(void *state) {
    ZSTD_freeDCtx(((struct zstd *)state)->context);
    free(state);
}

const struct codec zstd_codec = {begin_zstd, step_zstd, end_zstd};
#else
const struct codec zstd_codec = {0};
#endif

#ifdef HAVE_LZMA
#include <lzma.h>

static void *begin_xz(void) {
    lzma_stream *stream = allocate(1, sizeof *stream);
    return needed(lzma_stream_decoder(stream, UINT64_MAX, 0) == LZMA_OK ? stream : NULL);
}

static void *begin_lzma(void) {
    lzma_stream *stream = allocate(1, sizeof *stream);
    return needed(lzma_alone_decoder(stream, UINT64_MAX) == LZMA_OK ? stream : NULL);
}

static enum step step_xz(void *state, struct flow *flow) {
    lzma_stream *stream = state;
    stream->next_in = flow->in;
    stream->avail_in = flow->in_left;
    stream->next_out = flow->out;
    stream->avail_out = flow->out_left;
    const lzma_ret result = lzma_code(stream, LZMA_RUN);
    leave(flow, stream->avail_in, stream->avail_out);
    if (result == LZMA_OK || result == LZMA_BUF_ERROR) {
        return STEP_GOES_ON;
    }
    return result == LZMA_STREAM_END  ? STEP_ENDED_MEMBER
           : result == LZMA_MEM_ERROR ? STEP_OUT_OF_MEMORY
                                      : STEP_CORRUPT;
}

static void end_xz(void *stream) {
    lzma_end(stream);
    free(stream);
}

const struct codec xz_codec = {begin_xz, step_xz, end_xz};
const struct codec lzma_codec = {begin_lzma, step_xz, end_xz};
#else
const struct codec xz_codec = {0};
const struct codec lzma_codec = {0};
#endif

#if defined(HAVE_LZMA) && LZMA_VERSION >= 50040002 /* 5.4.0 */
static void *begin_lzip(void) {
    lzma_stream *stream = allocate(1, sizeof *stream);
    return needed(lzma_lzip_decoder(stream, UINT64_MAX, 0) == LZMA_OK ? stream : NULL);
}

const struct codec lzip_codec = {begin_lzip, step_xz, end_xz};
#else
const struct codec lzip_codec = {0};
#endif

#ifdef HAVE_BZ2
#include <bzlib.h>

static void *begin_bzip2(void) {
    bz_stream *stream = allocate(1, sizeof *stream);
    return needed(BZ2_bzDecompressInit(stream, 0, 0) == BZ_OK ? stream : NULL);
}

static enum step step_bzip2(void *state, struct flow *flow) {
    bz_stream *stream = state;
    stream->next_in = (char *)flow->in;
    stream->avail_in = (unsigned)flow->in_left;
    stream->next_out = (char *)flow->out;
    stream->avail_out = (unsigned)flow->out_left;
    const int result = BZ2_bzDecompress(stream);
    leave(flow, stream->avail_in, stream->avail_out);
    if (result == BZ_OK) {
        return STEP_GOES_ON;
    }
    return result == BZ_STREAM_END  ? STEP_ENDED_MEMBER
           : result == BZ_MEM_ERROR ? STEP_OUT_OF_MEMORY
                                    : STEP_CORRUPT;
}

static void end_bzip2(void *stream) {
    BZ2_bzDecompressEnd(stream);
    free(stream);
}

const struct codec bzip2_codec = {begin_bzip2, step_bzip2, end_bzip2};
#else
const struct codec bzip2_codec = {0};
#endif

#ifdef HAVE_LZ4
#include <lz4frame.h>

struct lz4 {
    LZ4F_dctx *context;
    size_t wanted;
};

static void *begin_lz4(void) {
    struct lz4 *lz4 = allocate(1, sizeof *lz4);
    lz4->wanted = 1;
    return needed(LZ4F_isError(LZ4F_createDecompressionContext(&lz4->context, LZ4F_VERSION)) ? NULL
                                                                                             : lz4);
}

/* A call that fails tells nothing of what it wrote, so it gets no more than the block it is in. */
static enum step step_lz4(void *state, struct flow *flow) {
    enum { NEXT_HEADER = 4 }; /* which the library's hint takes in */
    struct lz4 *lz4 = state;
    size_t used =
        least_of(flow->in_left, lz4->wanted > NEXT_HEADER ? lz4->wanted - NEXT_HEADER : 1);
    size_t made = flow->out_left;
    lz4->wanted = LZ4F_decompress(lz4->context, flow->out, &made, flow->in, &used, NULL);
    if (LZ4F_isError(lz4->wanted)) {
        return STEP_CORRUPT;
    }
    leave(flow, flow->in_left - used, flow->out_left - made);
    return lz4->wanted == 0 ? STEP_ENDED_MEMBER : STEP_GOES_ON;
}

static void end_lz4(void *state) {
    LZ4F_freeDecompressionContext(((struct lz4 *)state)->context);
    free(state);
}

const struct codec lz4_codec = {begin_lz4, step_lz4, end_lz4};
#else
const struct codec lz4_codec = {0};
#endif
