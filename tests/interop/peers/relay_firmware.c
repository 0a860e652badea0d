/* Firmware that uses every call for links and connections. It is C99 and C++.
 *
 * What comes on a serial link goes out on the other. What comes on a connection is sent back, unless it is `?`, which
 * asks for the time of day, or `!`, which has it closed. The action `dial` dials on its `link`. The log tells the rest.
 */
#define WIRECHECK_IMPLEMENTATION
#include "wirecheck.h"

static int last_dialled;

static void on_opened(int connection, const char *link)
{
    printf("opened %s\n", link);
    if (connection == last_dialled) {
        wirecheck_send(connection, "hello", 5);
    }
}

static void on_data(int connection, const uint8_t *bytes, size_t count)
{
    printf("data %lu\n", (unsigned long)count);
    if (bytes[0] == '?') {
        char text[32];
        int length = sprintf(text, "%llu", (unsigned long long)(wirecheck_time_of_day_us() / 1000000));
        wirecheck_send(connection, text, (size_t)length);
    } else if (bytes[0] == '!') {
        wirecheck_close(connection);
        printf("sent after closing: %d\n", wirecheck_send(connection, bytes, count));
    } else {
        /* Others must wait meanwhile, and lose nothing. */
        wirecheck_delay_us(5000);
        wirecheck_send(connection, bytes, count);
    }
}

static void on_closed(int connection)
{
    (void)connection;
    printf("closed\n");
}

static void on_receive(const char *link, uint8_t value, unsigned flaws)
{
    uint8_t relayed[2] = {value, (uint8_t)(flaws >> 8)};
    wirecheck_transmit_on(strcmp(link, "main") == 0 ? "meter" : "main", relayed, sizeof relayed);
}

static void on_action(const char *name)
{
    if (strcmp(name, "dial") == 0) {
        last_dialled = wirecheck_connect(wirecheck_argument("link"));
        return;
    }
    const struct wirecheck_link *link;
    for (size_t index = 0; (link = wirecheck_link_at(index)); index++) {
        const char *transport = link->transport == WIRECHECK_UDP ? "udp" : "tcp";
        if (link->transport == WIRECHECK_SERIAL) {
            printf("%s %lu baud, %u bits\n", link->name, (unsigned long)link->baud, link->character_bits);
        } else {
            printf("%s %s %u, dials: %d\n", link->name, transport, (unsigned)link->port, link->program_dials);
        }
    }
}

int main(void)
{
    static struct wirecheck_hooks hooks;
    hooks.actions = "dial list";
    hooks.action = on_action;
    wirecheck_use_network(on_opened, on_data, on_closed);
    wirecheck_use_serial_links(on_receive);
    wirecheck_start(&hooks);
    for (;;) {
        wirecheck_idle();
    }
}
