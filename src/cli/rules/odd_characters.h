/* Characters that cannot be seen, or that pass for others. They come with text that is pasted from
 * a web page or a word processor, and with files that are joined. */
#ifndef TRAWL_CLI_RULES_ODD_CHARACTERS_H
#define TRAWL_CLI_RULES_ODD_CHARACTERS_H

#include <stddef.h>
#include <stdint.h>

struct odd_character {
    const char *name; /* such as "a no-break space"; NULL if the character is not odd */
    uint32_t code;
};

/* Judges the character at that offset, with its neighbours: curly quotes are odd in ASCII text, but
 * not in Chinese. */
struct odd_character odd_character_at(const char *text, size_t length, size_t at);

#endif
