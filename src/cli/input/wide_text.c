/* The first bytes are read as each form would have them, and the units are tallied by kind. */
#include "cli/input/wide_text.h"

enum { FORMS = 4 };

/* The mark of UTF-32LE begins with that of UTF-16LE. Each form is followed by its other order. */
static const struct wide_form forms[FORMS] = {
    {.name = "UTF-32LE", .unit = 4, .mark = "\xFF\xFE\0\0"},
    {.name = "UTF-32BE", .unit = 4, .mark = "\0\0\xFE\xFF", .is_big_endian = true},
    {.name = "UTF-16LE", .unit = 2, .mark = "\xFF\xFE"},
    {.name = "UTF-16BE", .unit = 2, .mark = "\xFE\xFF", .is_big_endian = true},
};

struct sample {
    const unsigned char *bytes;
    size_t length;
    bool is_final;     /* it is full, or the source has ended */
    bool is_whole;     /* it is all of the source */
    bool follows_hole; /* whose last few zeros it may begin with */
};

static struct sample sample_of(const struct source *source, size_t hole) {
    const size_t length = source_ahead_length(source);
    return (struct sample){.bytes = (const unsigned char *)source_ahead(source),
                           .length = least_of(length, LOOKED_AT),
                           .is_final = length >= LOOKED_AT || source->has_ended,
                           .is_whole = length < LOOKED_AT && source->has_ended,
                           .follows_hole = hole > 0};
}

static bool ends_with_newline_byte(struct sample sample) {
    return sample.length > 0 && sample.bytes[sample.length - 1] == '\n';
}

struct tally {
    size_t units;
    size_t ascii;          /* printable, or white space */
    size_t newlines;       /* whole ones */
    size_t line_ends;      /* those, and returns */
    size_t stray_newlines; /* other units that hold a newline's byte */
    size_t ascii_pairs;    /* units that are two bytes of ASCII text */
    size_t neighbours;     /* units in the same 256 as the one before, as an alphabet's are */
    size_t non_text;       /* stray controls, runs of NULs, and what is past Unicode */
    size_t faults;         /* those, broken surrogate pairs, and what stands for no character */
    bool has_sound_line;   /* at the end of which the faults were few */
};

static bool has_few_faults(const struct tally *tally) {
    return 2 * tally->faults <= tally->ascii || 32 * tally->faults <= tally->units;
}

static bool is_ascii_text(uint32_t unit) {
    return unit < ' ' ? unit != 0 && strchr("\t\n\f\r\033", (int)unit) != NULL : unit < 0x80;
}

static bool is_high_surrogate(uint32_t unit) {
    return unit >> 10 == 0xD800 >> 10;
}

static bool is_low_surrogate(uint32_t unit) {
    return unit >> 10 == 0xDC00 >> 10;
}

static void count_unit(struct tally *tally, uint32_t unit, uint32_t previous) {
    const bool is_non_text = (unit < ' ' && !is_ascii_text(unit)) || unit > 0x10FFFF;
    const bool is_private = unit >= 0xE000 && unit <= 0xF8FF;
    tally->neighbours += tally->units++ > 0 && unit >> 8 == previous >> 8;
    tally->ascii += is_ascii_text(unit);
    tally->newlines += unit == '\n';
    tally->stray_newlines += unit != '\n' && (unit >> 8 == '\n' || unit % 256 == '\n');
    tally->ascii_pairs += is_ascii_text(unit >> 8) && is_ascii_text(unit % 256);
    tally->non_text += is_non_text;
    tally->faults += is_non_text || is_private || unit == 0xFFFE || unit == 0xFFFF ||
                     is_high_surrogate(previous) != is_low_surrogate(unit);
    if (unit == '\n' || unit == '\r') {
        tally->line_ends++;
        tally->has_sound_line |= has_few_faults(tally);
    }
}

static struct tally tally_of(struct sample sample, size_t from, const struct wide_form *form) {
    struct tally tally = {0};
    uint32_t previous = sample.follows_hole ? 0 : '\n';
    for (size_t at = from; at + form->unit <= sample.length; at += form->unit) {
        uint32_t unit = 0;
        for (size_t i = 0; i < form->unit; i++) {
            unit = unit << 8 | sample.bytes[at + (form->is_big_endian ? i : form->unit - 1 - i)];
        }
        if (unit != 0 || previous != 0) {
            count_unit(&tally, unit, previous);
        }
        previous = unit;
    }
    tally.faults +=
        sample.is_whole && (sample.length % form->unit != 0 || is_high_surrogate(previous));
    return tally;
}

/* Two letters of ASCII make a valid unit, most often a Chinese character. But real text has some
 * ASCII, or keeps to an alphabet, or has other bytes too. */
static bool is_narrow_text(const struct tally *tally, struct sample sample) {
    enum { PAST_CHANCE = 8 };
    return tally->ascii == 0 && 2 * tally->neighbours + 1 < tally->units &&
           ((sample.is_whole && ends_with_newline_byte(sample)) ||
            (tally->ascii_pairs == tally->units && tally->units >= PAST_CHANCE));
}

static bool bears_out_mark(struct source *source, const struct wide_form *form) {
    for (;; source_look_ahead(source, FIRST_LOOK)) {
        const struct sample sample = sample_of(source, 0);
        const struct tally tally = tally_of(sample, form->unit, form);
        if (tally.has_sound_line || sample.is_final) {
            return tally.has_sound_line ||
                   (has_few_faults(&tally) && !is_narrow_text(&tally, sample));
        }
    }
}

const struct wide_form *wide_form_by_mark(struct source *source, const struct wide_form **belied) {
    *belied = NULL;
    for (const struct wide_form *form = forms; form < forms + FORMS; form++) {
        if (source_starts_with(source, form->mark, form->unit)) {
            if (bears_out_mark(source, form)) {
                return form;
            }
            *belied = *belied != NULL ? *belied : form;
        }
    }
    return NULL;
}

/* Such text has ASCII among its units, and no stray controls. Unless it is mostly ASCII, it must
 * also have more whole newlines than the other order would see in it. An array of numbers can pass
 * for UTF-32, which therefore needs more ASCII. */
static bool is_plainly_text(const struct tally *tally, const struct wide_form *form) {
    return tally->non_text == 0 && tally->ascii >= 2 &&
           (4 * tally->ascii >= 3 * tally->units || tally->newlines > tally->stray_newlines / 2) &&
           (tally->newlines > 0 || tally->stray_newlines == 0) &&
           (form->unit == 2 || 4 * tally->ascii >= tally->units);
}

/* Whether a newline's byte at the end is likelier to be a part of a unit than to end a line. */
static bool is_promising(const struct tally *tally) {
    return tally->non_text == 0 && tally->ascii >= least_of(tally->units, 2) &&
           tally->stray_newlines <= tally->newlines + 1;
}

/* Returns false if more must be read first. */
static bool judge_content(struct sample sample, const struct wide_form **found) {
    *found = NULL;
    if (memchr(sample.bytes, '\0', sample.length) == NULL) {
        return sample.is_final || memchr(sample.bytes, '\n', sample.length) != NULL ||
               memchr(sample.bytes, '\r', sample.length) != NULL;
    }
    bool is_open = false;
    for (const struct wide_form *form = forms; form < forms + FORMS; form++) {
        const struct tally tally = tally_of(sample, 0, form);
        if (is_plainly_text(&tally, form) && (tally.line_ends > 0 || sample.is_final)) {
            *found = form;
            return true;
        }
        is_open |= ends_with_newline_byte(sample) ? is_promising(&tally) : tally.non_text == 0;
    }
    return sample.is_final || !is_open;
}

const struct wide_form *wide_form_by_content(struct source *source) {
    const size_t hole = source_take_hole(source);
    const struct wide_form *form;
    while (!judge_content(sample_of(source, hole), &form)) {
        source_look_ahead(source, FIRST_LOOK);
    }
    source_put_back_hole(source, hole);
    return form;
}

/* A newline in the wrong order is no character, so it decides. Other signs can be chance. */
static bool is_likelier(const struct tally *one, const struct tally *other) {
    enum { MARGIN = 2 };
    return one->newlines != other->newlines
               ? one->newlines > other->newlines
               : one->ascii + one->neighbours + 2 * other->faults >=
                     other->ascii + other->neighbours + 2 * one->faults + MARGIN;
}

const struct wide_form *wide_form_by_unit(struct source *source, size_t unit) {
    const struct wide_form *little = unit == forms[0].unit ? forms : forms + 2;
    const struct wide_form *big = little + 1;
    if (source_starts_with(source, little->mark, unit) ||
        source_starts_with(source, big->mark, unit)) {
        return source_ahead(source)[0] == little->mark[0] ? little : big;
    }
    const size_t hole = source_take_hole(source);
    for (;; source_look_ahead(source, FIRST_LOOK)) {
        const struct sample sample = sample_of(source, hole);
        const struct tally as_little = tally_of(sample, 0, little);
        const struct tally as_big = tally_of(sample, 0, big);
        if (as_little.line_ends + as_big.line_ends == 0 && !sample.is_final) {
            continue;
        }
        const bool is_narrow =
            is_narrow_text(&as_little, sample) && is_narrow_text(&as_big, sample);
        source_put_back_hole(source, hole);
        if (is_narrow) {
            note(&source->notes->warning,
                 formatted("it does not seem to be UTF-%zu, as --encoding says", 8 * unit));
            return NULL;
        }
        return is_likelier(&as_little, &as_big)   ? little
               : is_likelier(&as_big, &as_little) ? big
                                                  : NULL;
    }
}
