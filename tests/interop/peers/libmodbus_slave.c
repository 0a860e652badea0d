/* A libmodbus slave: libmodbus_slave (rtu PATH | tcp PORT) ADDRESS [START COUNT]x4
 *
 * The ranges are those of coils, discrete inputs, holding and input registers. It prints "ready" when it listens,
 * and "write" for each request that could change it.
 */
#include <errno.h>
#include <modbus.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int serve(modbus_t *context, modbus_mapping_t *map) {
    uint8_t request[MODBUS_MAX_ADU_LENGTH];
    int length = modbus_receive(context, request);
    if (length > 0) {
        int function = request[modbus_get_header_length(context)];
        if (function != 0 && strchr("\x05\x06\x0F\x10\x15\x16\x17", function)) puts("write");
        modbus_reply(context, request, length, map);
    }
    return length;
}

int main(int argc, char **argv) {
    if (argc != 12) return 2;
    int tcp = strcmp(argv[1], "tcp") == 0, n[8];
    for (int i = 0; i < 8; i++) n[i] = atoi(argv[4 + i]);
    modbus_mapping_t *map = modbus_mapping_new_start_address(n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7]);
    modbus_t *context = tcp ? modbus_new_tcp("127.0.0.1", atoi(argv[2])) : modbus_new_rtu(argv[2], 9600, 'N', 8, 1);
    if (!map || !context) return 2;
    setvbuf(stdout, NULL, _IOLBF, 0);
    signal(SIGPIPE, SIG_IGN);
    modbus_set_slave(context, atoi(argv[3]));

    int listener = tcp ? modbus_tcp_listen(context, 4) : modbus_connect(context);
    if (listener < 0) {
        fprintf(stderr, "%s\n", modbus_strerror(errno));
        return 1;
    }
    puts("ready");
    while (tcp && modbus_tcp_accept(context, &listener) >= 0) {
        while (serve(context, map) >= 0) {}
        modbus_close(context);
    }
    while (!tcp && (serve(context, map) >= 0 || (errno != EIO && errno != ECONNRESET))) {}
    return 0;
}
