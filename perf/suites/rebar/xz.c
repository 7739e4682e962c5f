/* The only user of liblzma, which is optional: without it, an .xz file is an error. */
#include "suites/rebar/xz.h"

#ifdef HAVE_LZMA
#include <inttypes.h>
#include <lzma.h>

static const char *explain(lzma_ret status) {
    switch (status) {
    case LZMA_FORMAT_ERROR:
        return "this is not an xz file";
    case LZMA_BUF_ERROR:
        return "the xz data is cut short";
    case LZMA_MEM_ERROR:
        return "out of memory";
    default:
        return "the xz data is damaged";
    }
}

struct buffer xz_unpack(struct buffer packed, const char *label) {
    lzma_stream stream = LZMA_STREAM_INIT;
    lzma_ret status = lzma_stream_decoder(&stream, UINT64_MAX, LZMA_CONCATENATED);
    stream.next_in = packed.data;
    stream.avail_in = packed.length;
    struct buffer unpacked = {0};
    while (status == LZMA_OK) {
        uint8_t block[1 << 16];
        stream.next_out = block;
        stream.avail_out = sizeof block;
        status = lzma_code(&stream, LZMA_FINISH);
        append(&unpacked, block, sizeof block - stream.avail_out);
    }
    const uint64_t consumed = stream.total_in;
    lzma_end(&stream);
    if (status != LZMA_STREAM_END) {
        give_up("%s: byte %" PRIu64 ": %s", label, consumed, explain(status));
    }
    if (unpacked.length == 0) {
        give_up("%s: the file is empty once unpacked", label);
    }
    return unpacked;
}
#else
struct buffer xz_unpack(struct buffer packed, const char *label) {
    (void)packed;
    give_up("%s: this build has no liblzma; unpack the file with xz -d", label);
}
#endif
