/* Streams for engines whose matches have a bounded length. */
#ifndef TRAWL_CORE_SEAMS_H
#define TRAWL_CORE_SEAMS_H

#include "core/stream_state.h"

trawl_status seams_write(trawl_stream *stream, const uint8_t *chunk, size_t length);
trawl_status seams_finish(trawl_stream *stream);

/* As trawl_stream_decided. */
uint64_t seams_decided(const trawl_stream *stream);

#endif
