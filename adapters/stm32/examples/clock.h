/* Microseconds from TIM2, and one alarm on TIM3. */
#ifndef CLOCK_H
#define CLOCK_H

#include <stdint.h>

void clock_start(void);

/* Only for handlers, or with interrupts off. */
uint32_t clock_us(void);

/* Calls `alarm_handler` after 2 to 65,536 µs, in place of an earlier alarm. The handler begins with `alarm_stop`. */
void alarm_start(uint32_t microseconds);
void alarm_stop(void);

#endif
