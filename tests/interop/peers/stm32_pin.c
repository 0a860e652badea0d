/* An STM32F103 on its internal 8 MHz, with the line on PA0, where marking is low, and an active-low enable on PA1.
 *
 * 3 ms after a start bit, it bit-bangs a U at 10000 baud 8N1.
 */
#include "chip.h"

#define RCC_APB2ENR REGISTER(0x40021018)
#define GPIOA_CRL REGISTER(0x40010800)
#define SYSTICK_CTRL REGISTER(0xE000E010)
#define SYSTICK_LOAD REGISTER(0xE000E014)
#define SYSTICK_VAL REGISTER(0xE000E018)

enum { LINE = BIT(0), NOT_ENABLE = BIT(1), LISTENING = 0x24, DRIVING = 0x22 };

static void await_bits(int count)
{
    while (count > 0) {
        count -= SYSTICK_CTRL >> 16;
    }
}

int main(void)
{
    RCC_APB2ENR = BIT(2);
    SYSTICK_LOAD = 800 - 1;
    SYSTICK_CTRL = 5;
    for (;;) {
        GPIOA_BSRR = NOT_ENABLE;
        GPIOA_CRL = LISTENING;
        while (!(GPIOA_IDR & LINE)) {
        }
        SYSTICK_VAL = 0;
        await_bits(29);
        GPIOA_BSRR = NOT_ENABLE << 16;
        GPIOA_CRL = DRIVING;
        for (uint32_t bits = 0x200 | 'U' << 1; bits != 0; bits >>= 1) {
            await_bits(1);
            GPIOA_BSRR = LINE << 16 * (bits & 1);
        }
        await_bits(2);
    }
}
