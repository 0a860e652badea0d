/* The example Modbus RTU slave at 19200 baud 8E1, by DMA in both directions.
 *
 * The idle line ends a burst after one character of silence. That is less than t1.5, so a frame may have several.
 */
#include "chip.h"
#include "clock.h"
#include "modbus.h"

enum { ADDRESS = 17, BAUD = 19200, CHARACTER_BITS = 11 };
enum { CHARACTER_NS = CHARACTER_BITS * (1000000000 / BAUD) };
/* From the middle of the last stop bit to the idle flag. */
enum { IDLE_US = (2 * CHARACTER_BITS + 1) * 500000 / BAUD };

/* One more than the longest frame, which shows a frame that is too long. */
static uint8_t burst[257];

static void end_burst(uint32_t status)
{
    uint32_t last = clock_us() - IDLE_US;
    alarm_start(modbus_frame_timeout() - IDLE_US);
    uint32_t count = sizeof burst - dma_left_to_receive();
    /* After SR, this clears the idle flag and those of errors. */
    (void)USART1->DR;
    /* The instants within a burst are unknown, so each character is given the soonest that it can have had. */
    uint32_t first = last - (count - 1) * CHARACTER_NS / 1000;
    dma_receive(burst, sizeof burst);
    for (uint32_t index = 0; index < count; index++) {
        modbus_receive(burst[index], status & FLAWS, first + index * CHARACTER_NS / 1000);
    }
}

void usart_handler(void)
{
    uint32_t status = USART1->SR;
    if (status & IDLE) {
        end_burst(status);
    }
    if ((USART1->CR1 & TCIE) && (status & TC)) {
        USART1->CR1 &= ~TCIE;
        set_driver(false);
    }
}

void alarm_handler(void)
{
    alarm_stop();
    bool is_in_burst = dma_left_to_receive() < sizeof burst;
    if (is_in_burst) {
        return;
    }
    const uint8_t *answer;
    size_t length = modbus_end_frame(&answer);
    if (length > 0) {
        set_driver(true);
        USART1->SR = ~TC;
        dma_transmit(answer, length);
        USART1->CR1 |= TCIE;
    }
}

int main(void)
{
    chip_start();
    clock_start();
    modbus_start(ADDRESS, BAUD, CHARACTER_BITS);
    dma_receive(burst, sizeof burst);
    USART1->BRR = (APB2_HZ + BAUD / 2) / BAUD;
    USART1->CR3 = DMAR | DMAT;
    USART1->CR1 = UE | NINE_BITS | PCE | IDLEIE | TE | RE;
    enable_interrupt(USART1_IRQ);
    for (;;) {
        sleep();
    }
}
