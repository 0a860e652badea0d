#include "settings.h"

#include <string.h>

#include "calendar.h"
#include "flash.h"

enum { CONFIRMED_REPORTS = 0x02, WATER_LEVEL_STATION = 0x48 };

const struct parameters FACTORY_PARAMETERS = {{
    [CENTRES] = {4, {1, 0, 0, 0}},
    [STATION] = {STATION_LENGTH, {0x00, 0x12, 0x34, 0x56, 0x78}},
    [PASSWORD] = {PASSWORD_LENGTH, {0x12, 0x34}},
    /* IPv4, 127.0.0.1, port 5651 */
    [MAIN_CHANNEL] = {10, {0x02, 0x12, 0x70, 0x00, 0x00, 0x00, 0x01, 0x00, 0x56, 0x51}},
    [SPARE_CHANNEL] = {1, {0x00}},
    [WORK_MODE] = {1, {CONFIRMED_REPORTS}},
    [ELEMENTS] = {2, {0x80, 0x01}},
    [MODEM] = {12, "113800000000"},
    [CLASS] = {1, {WATER_LEVEL_STATION}},
}};

struct settings settings;

void settings_load(void)
{
    if (!flash_load("settings", &settings, sizeof settings)) {
        settings.parameters = FACTORY_PARAMETERS;
    }
}

void settings_save(void)
{
    flash_save("settings", &settings, sizeof settings);
}

const uint8_t *parameter(enum parameter_id id)
{
    return settings.parameters.by_id[id].data;
}

static bool is_known(unsigned id)
{
    return id < PARAMETER_IDS && FACTORY_PARAMETERS.by_id[id].length > 0;
}

bool parameter_set(struct parameters *parameters, unsigned id, const uint8_t *data, size_t length)
{
    if (!is_known(id) || length == 0 || length > LONGEST_PARAMETER) {
        return false;
    }
    bool has_any_length = id == MAIN_CHANNEL || id == SPARE_CHANNEL || id == ELEMENTS || id == MODEM;
    if (!has_any_length && length != FACTORY_PARAMETERS.by_id[id].length) {
        return false;
    }
    /* This station has one work mode. */
    if (id == WORK_MODE && data[0] != CONFIRMED_REPORTS) {
        return false;
    }
    parameters->by_id[id].length = (uint8_t)length;
    memcpy(parameters->by_id[id].data, data, length);
    return true;
}

/* Table 12 */
void parameter_put(struct buffer *body, const struct parameters *parameters, unsigned id)
{
    if (is_known(id)) {
        put_number(body, id, 1);
        put_number(body, (uint32_t)parameters->by_id[id].length << 3, 1);
        put_bytes(body, parameters->by_id[id].data, parameters->by_id[id].length);
    }
}

uint32_t clock_now(void)
{
    return calendar_now() + settings.clock_lead;
}

void clock_set(uint32_t time)
{
    settings.clock_lead = time - calendar_now();
    settings_save();
}
