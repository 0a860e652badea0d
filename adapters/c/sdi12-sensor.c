/* The example SDI-12 sensor on the PC, with a main loop that polls the clock. */
#define WIRECHECK_IMPLEMENTATION
#include "wirecheck.h"

#include <string.h>

#include "sdi12.h"

enum { HALF_BIT_US = 417, LOOP_US = 200 };

static uint32_t clock_us(void)
{
    return (uint32_t)wirecheck_micros();
}

static void on_receive(uint8_t value, unsigned flaws)
{
    sdi12_receive((char)value, flaws != 0, clock_us() + HALF_BIT_US);
}

static void on_line(bool marking)
{
    static uint32_t fell;
    if (marking) {
        sdi12_spacing(fell, clock_us());
    } else {
        fell = clock_us();
    }
}

static void on_transmitted(void)
{
    wirecheck_enable(false);
}

int main(void)
{
    wirecheck_use_enable();
    wirecheck_start(&(struct wirecheck_hooks){.receive = on_receive, .transmitted = on_transmitted, .line = on_line});
    for (;;) {
        uint32_t start;
        const char *text = sdi12_poll(clock_us(), &start);
        if (text) {
            wirecheck_enable(true);
            while ((int32_t)(clock_us() - start) < 0) {
            }
            wirecheck_transmit(text, strlen(text));
        }
        wirecheck_delay_us(LOOP_US);
    }
}
