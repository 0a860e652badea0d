/* The example Modbus RTU slave on an ATmega328P's USART, at 19200 baud 8E1. It receives by interrupt.
 * PD2 enables its RS-485 driver.
 */
#include <avr/interrupt.h>
#include <stdbool.h>

#include "clock.h"
#include "modbus.h"

enum { ADDRESS = 17, CHARACTER_BITS = 11, QUEUE = 8, DRIVER = _BV(PD2) };
#define BAUD 19200UL

static volatile struct {
    uint8_t value;
    bool is_flawed;
} queue[QUEUE];
static volatile uint8_t queued;

ISR(USART_RX_vect)
{
    /* The flags belong to the character in UDR0, so they are read first. */
    queue[queued % QUEUE].is_flawed = UCSR0A & (_BV(FE0) | _BV(DOR0) | _BV(UPE0));
    queue[queued % QUEUE].value = UDR0;
    queued++;
}

static void answer_frame(void)
{
    const uint8_t *answer;
    size_t length = modbus_end_frame(&answer);
    if (length == 0) {
        return;
    }
    PORTD |= DRIVER;
    UCSR0A = _BV(TXC0);
    for (size_t index = 0; index < length; index++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = answer[index];
        clock_us();
    }
    /* UDRE0 comes a character too early for this. */
    loop_until_bit_is_set(UCSR0A, TXC0);
    PORTD &= (uint8_t)~DRIVER;
}

int main(void)
{
    uint8_t taken = 0;
    bool is_in_frame = false;
    uint32_t last_received = 0;
    clock_start();
    DDRD = DRIVER;
    UBRR0 = (F_CPU / 16 + BAUD / 2) / BAUD - 1;
    UCSR0C = _BV(UPM01) | _BV(UCSZ01) | _BV(UCSZ00);
    UCSR0B = _BV(RXCIE0) | _BV(RXEN0) | _BV(TXEN0);
    modbus_start(ADDRESS, BAUD, CHARACTER_BITS);
    sei();
    for (;;) {
        bool has_character = taken != queued;
        uint32_t now = clock_us();
        if (has_character) {
            modbus_receive(queue[taken % QUEUE].value, queue[taken % QUEUE].is_flawed, now);
            taken++;
            is_in_frame = true;
            last_received = now;
        } else if (is_in_frame && now - last_received >= modbus_frame_timeout()) {
            is_in_frame = false;
            answer_frame();
        }
    }
}
