/* Writes instructions, within the limit on a program's size. */
#include "syntax/parser.h"

static bool fail(struct parser *parser, trawl_status status, size_t at) {
    bool is_first = !has_failed(parser);
    if (is_first) {
        parser->compiler->status = status;
        parser->compiler->error_offset = at;
    }
    return is_first;
}

bool syntax_error(struct parser *parser, size_t at, const char *why) {
    if (fail(parser, TRAWL_ERROR_SYNTAX, at)) {
        parser->compiler->why = why;
    }
    return false;
}

bool limit_error(struct parser *parser, size_t at, trawl_limit limit) {
    if (fail(parser, TRAWL_ERROR_LIMIT, at)) {
        parser->compiler->limit = limit;
    }
    return false;
}

bool parser_append(struct parser *parser, struct buffer *buffer, const void *bytes, size_t length) {
    if (!has_failed(parser) && !buffer_append(buffer, parser->compiler->arena, bytes, length)) {
        fail(parser, TRAWL_ERROR_MEMORY, parser->at);
    }
    return !has_failed(parser);
}

static bool make_room(struct parser *parser, uint64_t instructions) {
    const uint64_t bytes = instructions * sizeof(struct instruction);
    if (program_bytes(parser->program) + bytes > parser->compiler->most_bytes) {
        return limit_error(parser, excess(parser->at, 1), TRAWL_LIMIT_COMPILED_BYTES);
    }
    if (!has_failed(parser) &&
        !buffer_reserve(&parser->program->code, parser->compiler->arena, (size_t)bytes)) {
        fail(parser, TRAWL_ERROR_MEMORY, parser->at);
    }
    return !has_failed(parser);
}

static struct instruction *code_at(const struct parser *parser, size_t pc) {
    return (struct instruction *)parser->program->code.data + pc;
}

void emit(struct parser *parser, enum op op, size_t byte, ptrdiff_t argument) {
    if (make_room(parser, 1)) {
        *code_at(parser, program_length(parser->program)) = (struct instruction){
            (uint8_t)op, (uint8_t)byte, (parser->flags & SYNTAX_EXACT) != 0, (int32_t)argument};
        parser->program->code.length += sizeof(struct instruction);
    }
}

void emit_look(struct parser *parser, enum look look) {
    bool is_wide = look >= LOOK_WORD_EDGE && is_unicode(parser);
    parser->program->has_looks = true;
    parser->program->knows_characters |= is_wide || look == LOOK_BETWEEN_CHARACTERS;
    emit(parser, OP_LOOK, look | (is_wide ? LOOK_WIDE : 0), 0);
}

void insert_branch(struct parser *parser, size_t pc, enum op op, size_t past) {
    const size_t moved = program_length(parser->program) - pc;
    emit(parser, op, 0, (ptrdiff_t)(moved + 1 + past));
    if (!has_failed(parser)) {
        struct instruction branch = *code_at(parser, pc + moved);
        memmove(code_at(parser, pc + 1), code_at(parser, pc), moved * sizeof branch);
        *code_at(parser, pc) = branch;
    }
}

/* There is room, so the code does not move while it is read. */
static void emit_copy(struct parser *parser, size_t first, size_t length) {
    parser_append(parser, &parser->program->code, code_at(parser, first),
                  length * sizeof(struct instruction));
}

/* x{2,4} is xx(x(x)?)?, x{2,} is xx+, and a least count of 0 makes the whole optional. */
void emit_repeat(struct parser *parser, size_t first, bool may_be_empty, struct repeat repeat) {
    const size_t length = program_length(parser->program) - first;
    const size_t required = max_size(repeat.least, 1);
    const size_t optional = repeat.most == UNBOUNDED ? 0 : excess(repeat.most, required);
    if (repeat.most == 0 || length == 0) {
        parser->program->code.length = first * sizeof(struct instruction);
        return;
    }
    if (!make_room(parser, (uint64_t)(required - 1) * length + (uint64_t)optional * (length + 1))) {
        return;
    }
    const enum op skip = repeat.is_greedy ? OP_PREFER_NEXT : OP_PREFER_TARGET;
    for (size_t i = 1; i < required; i++) {
        emit_copy(parser, first, length);
    }
    for (size_t left = optional; left > 0; left--) {
        emit(parser, skip, 0, (ptrdiff_t)(left * (length + 1)));
        emit_copy(parser, first, length);
    }
    if (repeat.most == UNBOUNDED) {
        emit(parser, repeat.is_greedy ? OP_PREFER_TARGET : OP_PREFER_NEXT, 0, -(ptrdiff_t)length);
        parser->rule.has_empty_loop |= may_be_empty;
    }
    if (repeat.least == 0) {
        insert_branch(parser, first, skip, 0);
    }
}
