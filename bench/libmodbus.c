/* "server" prints its loopback port and serves; "client PORT COUNT" reads ten registers that many times. */
#include <modbus.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>

static int serve(void) {
    modbus_t *link = modbus_new_tcp("127.0.0.1", 0);
    modbus_mapping_t *map = modbus_mapping_new(0, 0, 100, 0);
    int listener = modbus_tcp_listen(link, 1);
    struct sockaddr_in bound;
    socklen_t size = sizeof bound;
    if (getsockname(listener, (struct sockaddr *)&bound, &size) != 0) return 1;
    printf("%d\n", ntohs(bound.sin_port));
    fflush(stdout);
    while (modbus_tcp_accept(link, &listener) >= 0) {
        uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
        for (int length; (length = modbus_receive(link, request)) > 0;) modbus_reply(link, request, length, map);
        modbus_close(link);
    }
    return 1;
}

int main(int count, char **words) {
    if (count < 4) return serve();
    modbus_t *link = modbus_new_tcp("127.0.0.1", atoi(words[2]));
    uint16_t registers[10];
    if (modbus_connect(link) != 0) return 1;
    for (int left = atoi(words[3]); left > 0; left--)
        if (modbus_read_registers(link, 0, 10, registers) != 10) return 1;
    return 0;
}
