/* Streams for engines whose matches have a bounded length, as those of literals do. Such an engine
 * keeps no state between writes, and is shown the last few bytes again instead. */
#ifndef TRAWL_CORE_BOUNDED_STREAM_H
#define TRAWL_CORE_BOUNDED_STREAM_H

#include "core/stream_state.h"

trawl_status bounded_stream_write(trawl_stream *stream, const uint8_t *chunk, size_t length);
trawl_status bounded_stream_finish(trawl_stream *stream);

/* As trawl_stream_decided. */
uint64_t bounded_stream_decided(const trawl_stream *stream);

/* Saves or restores the held bytes. */
void bounded_stream_transfer(trawl_stream *stream, struct transfer *transfer);

#endif
