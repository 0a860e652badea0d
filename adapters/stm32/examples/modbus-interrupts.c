/* The example Modbus RTU slave at 19200 baud 8E1, with an interrupt for each character.
 *
 * -DRELEASE=EARLY, LATE or NEVER gives it one of the classic faults of the driver's enable pin.
 */
#include "chip.h"
#include "clock.h"
#include "modbus.h"

enum { ADDRESS = 17, BAUD = 19200, CHARACTER_BITS = 11, LATE_US = 3000 };
enum release { IN_TIME, EARLY, LATE, NEVER };
#ifndef RELEASE
#define RELEASE IN_TIME
#endif

static const uint8_t *answer;
static size_t left;
static bool is_releasing;

static void transmit_next(void)
{
    if (left > 0) {
        USART1->DR = *answer++;
        left--;
        return;
    }
    /* The last character has only just entered the shift register. */
    USART1->CR1 = (USART1->CR1 & ~TXEIE) | TCIE;
    if (RELEASE == EARLY) {
        set_driver(false);
    }
}

static void end_transmission(void)
{
    USART1->CR1 &= ~TCIE;
    if (RELEASE == LATE) {
        is_releasing = true;
        alarm_start(LATE_US);
    } else if (RELEASE != NEVER) {
        set_driver(false);
    }
}

void usart_handler(void)
{
    uint32_t status = USART1->SR;
    uint32_t control = USART1->CR1;
    if (status & RXNE) {
        alarm_start(modbus_frame_timeout());
        modbus_receive((uint8_t)USART1->DR, status & FLAWS, clock_us());
    } else if ((control & TXEIE) && (status & TXE)) {
        transmit_next();
    } else if ((control & TCIE) && (status & TC)) {
        end_transmission();
    }
}

void alarm_handler(void)
{
    alarm_stop();
    if (is_releasing) {
        is_releasing = false;
        set_driver(false);
        return;
    }
    left = modbus_end_frame(&answer);
    if (left > 0) {
        set_driver(true);
        USART1->CR1 |= TXEIE;
    }
}

int main(void)
{
    chip_start();
    clock_start();
    modbus_start(ADDRESS, BAUD, CHARACTER_BITS);
    USART1->BRR = (APB2_HZ + BAUD / 2) / BAUD;
    USART1->CR1 = UE | NINE_BITS | PCE | RXNEIE | TE | RE;
    enable_interrupt(USART1_IRQ);
    for (;;) {
        sleep();
    }
}
