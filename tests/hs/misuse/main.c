#include "hs/misuse/misuse.h"

#include <stdio.h>

int main(void) {
    puts(is_trawl() ? "Trawl" : "Hyperscan");
    misuse_compilers();
    misuse_databases();
    misuse_scans();
    misuse_streams();
    misuse_allocators();
    return exit_status();
}
