/* Beijing time, as seconds since the year 2000 began there. */
#ifndef CALENDAR_H
#define CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

/* A date is six numbers, with the year counted from 2000. */
enum { DATE_YEAR, DATE_MONTH, DATE_DAY, DATE_HOUR, DATE_MINUTE, DATE_SECOND, DATE_LENGTH };

uint32_t calendar_now(void);
void calendar_to_date(uint32_t time, uint8_t date[DATE_LENGTH]);

/* False if there is no such date. */
bool calendar_from_date(const uint8_t date[DATE_LENGTH], uint32_t *time);

#endif
