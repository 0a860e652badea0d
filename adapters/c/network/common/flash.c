#include "flash.h"

#include <stdio.h>
#include <stdlib.h>

static FILE *open_record(const char *name, const char *mode)
{
    char path[4096];
    const char *folder = getenv("WIRECHECK_STATE");
    if (!folder) {
        fputs("WIRECHECK_STATE names no folder for the flash\n", stderr);
        exit(2);
    }
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, mode);
}

bool flash_load(const char *name, void *record, size_t size)
{
    FILE *file = open_record(name, "rb");
    if (!file) {
        return false;
    }
    bool is_whole = fread(record, size, 1, file) == 1;
    fclose(file);
    return is_whole;
}

void flash_save(const char *name, const void *record, size_t size)
{
    /* Writing in place is much faster than emptying the file first. */
    FILE *file = open_record(name, "r+b");
    if (!file) {
        file = open_record(name, "wb");
    }
    if (!file || fwrite(record, size, 1, file) != 1 || fclose(file) != 0) {
        perror("the flash cannot be written");
        exit(2);
    }
}
