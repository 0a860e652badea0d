/* The example farm terminal: its start, and the actions by which the rig works the machine. */
#define WIRECHECK_IMPLEMENTATION
#include "wirecheck.h"

#include "arguments.h"
#include "machine.h"
#include "photos.h"
#include "reports.h"
#include "session.h"

static const char ACTIONS[] = "turn lose-fix start-job stop-reports set-position set-value take-photo switch-off sleep";

static void set_value(void)
{
    int32_t tenths = argument_scaled("value", 10);
    if (argument_is("quantity", "speed")) {
        machine.speed = tenths;
    } else if (argument_is("quantity", "heading")) {
        machine.heading = tenths;
    } else if (argument_is("quantity", "altitude")) {
        machine.altitude = tenths;
    } else if (argument_is("quantity", "voltage")) {
        machine.voltage = tenths;
    }
}

static void on_action(const char *name)
{
    if (strcmp(name, "turn") == 0) {
        reports_turn();
    } else if (strcmp(name, "lose-fix") == 0) {
        machine.has_fix = false;
    } else if (strcmp(name, "start-job") == 0) {
        machine.job = (uint8_t)argument_number("job_type");
    } else if (strcmp(name, "stop-reports") == 0) {
        reports_stop();
    } else if (strcmp(name, "set-position") == 0) {
        machine.longitude = argument_scaled("longitude", 1e6);
        machine.latitude = argument_scaled("latitude", 1e6);
        machine.has_fix = true;
    } else if (strcmp(name, "set-value") == 0) {
        set_value();
    } else if (strcmp(name, "take-photo") == 0) {
        photos_take();
    } else if (strcmp(name, "switch-off") == 0 || strcmp(name, "sleep") == 0) {
        /* 7.3 */
        reports_stop();
        photos_stop();
        session_stop();
    }
}

static void on_online(void)
{
    reports_send_cached();
    photos_resume();
}

int main(void)
{
    wirecheck_use_network(session_opened, session_data, session_closed);
    wirecheck_start(&(struct wirecheck_hooks){.actions = ACTIONS, .action = on_action});
    reports_start();
    photos_start();
    struct session_hooks hooks = {.online = on_online, .offline = photos_suspend, .replied = photos_take_reply};
    session_start(&hooks);
    for (;;) {
        wirecheck_idle();
    }
}
