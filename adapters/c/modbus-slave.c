/* The example Modbus RTU slave on the PC, in the style of interrupts: hooks and a timer do all the work. */
#define WIRECHECK_IMPLEMENTATION
#include "wirecheck.h"

#include "modbus.h"

enum { ADDRESS = 17 };

static struct wirecheck_timer silence;

static void on_silence(void)
{
    const uint8_t *answer = NULL;
    size_t length = modbus_end_frame(&answer);
    if (length == 0) {
        return;
    }
    wirecheck_enable(true);
    wirecheck_transmit(answer, length);
}

static void on_transmitted(void)
{
    wirecheck_enable(false);
}

static void on_receive(uint8_t value, unsigned flaws)
{
    modbus_receive(value, flaws != 0, (uint32_t)wirecheck_micros());
    wirecheck_timer_start(&silence, modbus_frame_timeout(), on_silence);
}

int main(void)
{
    wirecheck_use_enable();
    wirecheck_start(&(struct wirecheck_hooks){.receive = on_receive, .transmitted = on_transmitted});
    modbus_start(ADDRESS, wirecheck_baud(), wirecheck_character_bits());
    for (;;) {
        wirecheck_idle();
    }
}
