/* The example water-level station: its start, and the actions by which the rig works it. */
#define WIRECHECK_IMPLEMENTATION
#include "wirecheck.h"

#include "arguments.h"
#include "commands.h"
#include "link.h"
#include "reports.h"
#include "sensors.h"
#include "settings.h"

static const char ACTIONS[] = "report send send-frames send-packets set-serial set-value edit-parameter";

static void send_function(void)
{
    int32_t function = argument_number("function");
    if (function == TEST_REPORT || function == TIMED_REPORT || function == TRIGGERED_REPORT || function == PICTURE) {
        reports_add((enum function)function, function == PICTURE);
    }
}

static void set_value(void)
{
    if (argument_is("quantity", "Z")) {
        sensors.level_mm = argument_scaled("value", 1000);
    } else if (argument_is("quantity", "PJ")) {
        sensors.rainfall_tenths_mm = argument_scaled("value", 10);
    } else if (argument_is("quantity", "VT")) {
        sensors.voltage_hundredths = argument_scaled("value", 100);
    }
}

/* G.3.8: a technician has put in another SIM card. */
static void edit_parameter(void)
{
    static const char number[] = "113900000000";
    parameter_set(&settings.parameters, MODEM, (const uint8_t *)number, sizeof number - 1);
    settings_save();
    reports_add(READ_PARAMETERS, false);
}

static void on_action(const char *name)
{
    if (strcmp(name, "report") == 0) {
        reports_add(TIMED_REPORT, false);
    } else if (strcmp(name, "send") == 0) {
        send_function();
    } else if (strcmp(name, "send-frames") == 0) {
        reports_add(PICTURE, false);
    } else if (strcmp(name, "send-packets") == 0) {
        reports_add(PICTURE, true);
    } else if (strcmp(name, "set-serial") == 0) {
        settings.serial = (uint16_t)argument_number("serial");
        settings_save();
    } else if (strcmp(name, "set-value") == 0) {
        set_value();
    } else if (strcmp(name, "edit-parameter") == 0) {
        edit_parameter();
    }
}

static void on_frame(const struct frame *frame)
{
    if (frame->end == ENQ) {
        commands_take(frame);
    } else {
        reports_take_reply(frame);
        commands_take_reply(frame);
    }
}

int main(void)
{
    wirecheck_use_network(NULL, link_data, link_closed);
    wirecheck_start(&(struct wirecheck_hooks){.actions = ACTIONS, .action = on_action});
    settings_load();
    link_start(on_frame);
    sensors_start();
    reports_start();
    for (;;) {
        wirecheck_idle();
    }
}
