/* The pin that turns the line's driver on. While it is an input, its resistor is taken to hold the driver off. */
#include <string.h>

#include <avr_ioport.h>

#include "enable.h"

bool enable_attach(struct enable *enable, avr_t *avr, char port_name, unsigned bit, enum enable_sense sense)
{
    for (avr_io_t *io = avr->io_port; io; io = io->next) {
        avr_ioport_t *registers = (avr_ioport_t *)io;
        if (strcmp(io->kind, "port") == 0 && registers->name == port_name) {
            enable->direction = &avr->data[registers->r_ddr];
            enable->output = &avr->data[registers->r_port];
            enable->mask = (uint8_t)(1 << bit);
            enable->sense = sense;
            return true;
        }
    }
    return false;
}
