/* The example Modbus stack on an ATmega328P, with its answer placed to a few microseconds.
 *
 * The example firmware works out its answer after t3.5, which hides MODBUS_MARGIN_US. This one does so before.
 */
#include "clock.h"
#include "modbus.h"

enum { ADDRESS = 17, CHARACTER_BITS = 11, FRAME_END_US = 800, DRIVER = _BV(PD2) };
#define BAUD 19200UL

/* Timer 1 is left counting from the last character. */
static void receive_frame(void)
{
    loop_until_bit_is_set(UCSR0A, RXC0);
    do {
        if (bit_is_set(UCSR0A, RXC0)) {
            TCNT1 = 0;
            modbus_receive(UDR0, false, 0);
        }
    } while (TCNT1 < FRAME_END_US);
}

int main(void)
{
    clock_start();
    DDRD = DRIVER;
    UBRR0 = (F_CPU / 16 + BAUD / 2) / BAUD - 1;
    UCSR0C = _BV(UPM01) | _BV(UCSZ01) | _BV(UCSZ00);
    UCSR0B = _BV(RXEN0) | _BV(TXEN0);
    modbus_start(ADDRESS, BAUD, CHARACTER_BITS);
    uint16_t due = (uint16_t)modbus_frame_timeout();
    for (;;) {
        const uint8_t *answer;
        receive_frame();
        size_t length = modbus_end_frame(&answer);
        if (length == 0) {
            continue;
        }
        UCSR0A = _BV(TXC0);
        while (TCNT1 < due) {
        }
        PORTD = DRIVER;
        for (size_t index = 0; index < length; index++) {
            loop_until_bit_is_set(UCSR0A, UDRE0);
            UDR0 = answer[index];
        }
        loop_until_bit_is_set(UCSR0A, TXC0);
        PORTD = 0;
    }
}
