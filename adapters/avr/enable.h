/* The pin that turns the line's driver on. */
#ifndef ENABLE_H
#define ENABLE_H

#include <stdbool.h>

#include <sim_avr.h>

/* When an output turns the driver on. A pin that is on the line itself does so at either level. */
enum enable_sense { ENABLE_HIGH, ENABLE_LOW, ENABLE_EITHER };

struct enable {
    const uint8_t *direction;
    const uint8_t *output;
    /* 0 if there is no such pin. */
    uint8_t mask;
    enum enable_sense sense;
};

/* False if the chip has no such port. */
bool enable_attach(struct enable *enable, avr_t *avr, char port_name, unsigned bit, enum enable_sense sense);

/* This is asked after every instruction. */
static inline bool enable_is_on(const struct enable *enable)
{
    if (enable->mask == 0 || !(*enable->direction & enable->mask)) {
        return false;
    }
    bool is_high = *enable->output & enable->mask;
    return enable->sense == ENABLE_EITHER || is_high == (enable->sense == ENABLE_HIGH);
}

#endif
