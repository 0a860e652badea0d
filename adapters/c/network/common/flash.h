/* Memory that outlasts a power cycle: one file for each record, in the folder that WIRECHECK_STATE names. */
#ifndef FLASH_H
#define FLASH_H

#include <stdbool.h>
#include <stddef.h>

/* False, with the record unchanged, if it has never been saved. */
bool flash_load(const char *name, void *record, size_t size);

void flash_save(const char *name, const void *record, size_t size);

#endif
