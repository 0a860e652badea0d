/* What the station keeps in flash: the parameters of table F.1, its clock, and its serial number. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include <stdbool.h>

#include "bytes.h"

enum parameter_id {
    CENTRES = 0x01,
    STATION = 0x02,
    PASSWORD = 0x03,
    MAIN_CHANNEL = 0x04,
    SPARE_CHANNEL = 0x05,
    WORK_MODE = 0x0C,
    ELEMENTS = 0x0D,
    MODEM = 0x0F,
    CLASS = 0x10,
    PARAMETER_IDS
};

enum { STATION_LENGTH = 5, PASSWORD_LENGTH = 2, LONGEST_PARAMETER = 31 };

/* One that the station lacks has the length 0. */
struct parameters {
    struct {
        uint8_t length;
        uint8_t data[LONGEST_PARAMETER];
    } by_id[PARAMETER_IDS];
};

struct settings {
    struct parameters parameters;
    /* By how many seconds the station's clock is ahead. It wraps for one that is behind. */
    uint32_t clock_lead;
    /* That of the last message. */
    uint16_t serial;
};

extern const struct parameters FACTORY_PARAMETERS;
extern struct settings settings;

void settings_load(void);
void settings_save(void);

const uint8_t *parameter(enum parameter_id id);

/* False, with nothing changed, if the station has no such parameter or cannot take the value. */
bool parameter_set(struct parameters *parameters, unsigned id, const uint8_t *data, size_t length);

/* Adds the parameter with its identifier, if the station has it. */
void parameter_put(struct buffer *body, const struct parameters *parameters, unsigned id);

uint32_t clock_now(void);
void clock_set(uint32_t time);

#endif
