/* The example SDI-12 sensor on an ATmega328P, bit-banged on PD7, where marking is low. */
#include <avr/interrupt.h>
#include <stdbool.h>
#include <util/parity.h>

#include "clock.h"
#include "sdi12.h"

enum { LINE = _BV(PD7), STOP_BIT = 9 };
/* From an edge until the handler below has read the timer, and from the end of a wait until the pin has changed. */
enum { LATENCY_US = 3 };

/* The timer at the last edge to spacing. */
static volatile uint16_t fell;

ISR(PCINT2_vect)
{
    uint16_t now = TCNT1;
    if (PIND & LINE) {
        fell = now;
    }
}

static bool is_spacing(void)
{
    return PIND & LINE;
}

/* Waits until so many half bits after `start`. */
static void await(uint16_t start, uint8_t half_bits)
{
    uint16_t until = start + half_bits * 417u - half_bits / 3;
    while ((int16_t)(TCNT1 - until) < 0) {
    }
}

static void receive(void)
{
    cli();
    uint16_t edge = fell - LATENCY_US;
    sei();
    uint32_t start = clock_us();
    start -= (uint16_t)((uint16_t)start - edge);
    uint16_t bits = 0;
    for (uint8_t bit = 0; bit <= STOP_BIT; bit++) {
        await(edge, 2 * bit + 1);
        bits |= (uint16_t)!is_spacing() << bit;
    }
    bool has_stop_bit = bits >> STOP_BIT;
    while (!has_stop_bit && is_spacing()) {
        clock_us();
    }
    if (bits == 0) {
        sdi12_spacing(start, clock_us());
    } else {
        uint8_t byte = (uint8_t)(bits >> 1);
        sdi12_receive((char)(byte & 0x7F), !has_stop_bit || parity_even_bit(byte), start + SDI12_CHARACTER_US);
    }
}

static void transmit(const char *text, uint16_t start)
{
    PCICR = 0;
    DDRD |= LINE;
    for (; *text; text++) {
        uint8_t letter = (uint8_t)*text;
        uint16_t bits = (uint16_t)(letter | parity_even_bit(letter) << 7 | 1 << 8) << 1;
        for (uint8_t bit = 0; bit <= STOP_BIT; bit++) {
            uint8_t level = bits & 1 ? 0 : LINE;
            await(start, 2 * bit);
            PORTD = level;
            bits >>= 1;
        }
        start += SDI12_CHARACTER_US;
        clock_us();
    }
    /* Half a bit more, so that the last stop bit is surely whole. */
    await(start, 1);
    DDRD &= (uint8_t)~LINE;
    PCICR = _BV(PCIE2);
}

int main(void)
{
    clock_start();
    PCMSK2 = _BV(PCINT23);
    PCICR = _BV(PCIE2);
    sei();
    for (;;) {
        uint32_t start;
        const char *text = sdi12_poll(clock_us(), &start);
        if (text) {
            transmit(text, (uint16_t)start);
        } else if (is_spacing()) {
            receive();
        }
    }
}
