/* The vector table, and what comes before `main`. */
#include <string.h>

#include "chip.h"

extern char data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];
int main(void);

void unexpected(void)
{
    for (;;) {
    }
}

void clock_handler(void) __attribute__((weak, alias("unexpected")));
void alarm_handler(void) __attribute__((weak, alias("unexpected")));
void usart_handler(void) __attribute__((weak, alias("unexpected")));
void pin_handler(void) __attribute__((weak, alias("unexpected")));

void reset(void)
{
    memcpy(data_start, data_image, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    main();
}

__attribute__((section(".vectors"), used)) static const void *const VECTORS[] = {
    stack_top,
    reset,
    [2 ... 15] = unexpected,
    [16 + TIM2_IRQ] = clock_handler,
    [16 + TIM3_IRQ] = alarm_handler,
    [16 + USART1_IRQ] = usart_handler,
    [16 + EXTI15_10_IRQ] = pin_handler,
};
