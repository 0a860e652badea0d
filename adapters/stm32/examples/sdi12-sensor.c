/* The example SDI-12 sensor on USART1, behind an inverting buffer whose direction is PA8.
 *
 * A break arrives as a zero with a framing error. The interrupt of the RX pin then tells when it ends.
 */
#include "chip.h"
#include "clock.h"
#include "sdi12.h"

enum { BAUD = 1200, HALF_BIT_US = 417, POLL_US = 250 };

static const char *text;
static bool is_waiting_to_send;
static uint32_t send_at;
static uint32_t spacing_start;

static void receive(uint32_t status)
{
    uint32_t end = clock_us() + HALF_BIT_US;
    uint32_t word = USART1->DR;
    if (word == 0 && (status & FE)) {
        spacing_start = end - SDI12_CHARACTER_US;
        EXTI_IMR = BIT(RX_PIN);
    } else {
        sdi12_receive((char)(word & 0x7F), status & FLAWS, end);
    }
}

void pin_handler(void)
{
    EXTI_PR = BIT(RX_PIN);
    EXTI_IMR = 0;
    sdi12_spacing(spacing_start, clock_us());
}

void usart_handler(void)
{
    uint32_t status = USART1->SR;
    uint32_t control = USART1->CR1;
    if (status & RXNE) {
        receive(status);
    } else if ((control & TXEIE) && (status & TXE)) {
        USART1->DR = (uint8_t)*text++;
        if (*text == '\0') {
            USART1->CR1 = (control & ~TXEIE) | TCIE;
        }
    } else if ((control & TCIE) && (status & TC)) {
        USART1->CR1 = control & ~TCIE;
        set_driver(false);
        /* The answer began a little late. Spacing of no length tells the stack when the line fell quiet. */
        uint32_t now = clock_us();
        sdi12_spacing(now, now);
        alarm_start(POLL_US);
    }
}

void alarm_handler(void)
{
    alarm_stop();
    uint32_t now = clock_us();
    if (!is_waiting_to_send) {
        text = sdi12_poll(now, &send_at);
        is_waiting_to_send = text != 0;
    }
    if (is_waiting_to_send && (int32_t)(now - send_at) >= 0) {
        is_waiting_to_send = false;
        set_driver(true);
        USART1->CR1 |= TXEIE;
    } else {
        alarm_start(POLL_US);
    }
}

int main(void)
{
    chip_start();
    clock_start();
    USART1->BRR = (APB2_HZ + BAUD / 2) / BAUD;
    USART1->CR1 = UE | PCE | RXNEIE | TE | RE;
    EXTI_RTSR = BIT(RX_PIN);
    enable_interrupt(USART1_IRQ);
    enable_interrupt(EXTI15_10_IRQ);
    alarm_start(POLL_US);
    for (;;) {
        sleep();
    }
}
