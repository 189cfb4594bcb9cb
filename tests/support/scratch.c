#include "support/scratch.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"

int scratch_enter(void **state) {
    const char *base = getenv("TMPDIR");
    char *path = *state = text_format("%s/sinus-test-XXXXXX", base && *base == '/' ? base : "/tmp");
    return path && mkdtemp(path) ? chdir(path) : -1;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

int scratch_leave(void **state) {
    const int open_folders = 8;
    int result = nftw(*state, remove_entry, open_folders, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return result;
}
