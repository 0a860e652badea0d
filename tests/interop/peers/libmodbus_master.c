/* One poll by libmodbus's client: libmodbus_master (rtu PATH | tcp PORT) ADDRESS TIMEOUT_MS RETRIES
 *
 * libmodbus does not retry, so this does what its users do: it asks again after any error but an exception.
 */
#include <errno.h>
#include <modbus.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
    if (argc != 6) return 2;
    int tcp = strcmp(argv[1], "tcp") == 0, timeout = atoi(argv[4]);
    modbus_t *context = tcp ? modbus_new_tcp("127.0.0.1", atoi(argv[2])) : modbus_new_rtu(argv[2], 9600, 'N', 8, 1);
    if (!context) return 2;
    modbus_set_slave(context, atoi(argv[3]));
    modbus_set_response_timeout(context, timeout / 1000, timeout % 1000 * 1000);
    modbus_set_byte_timeout(context, timeout / 1000, timeout % 1000 * 1000);
    if (modbus_connect(context) < 0) return 1;

    uint16_t registers[2];
    for (int left = atoi(argv[5]); left >= 0; left--) {
        modbus_flush(context);
        if (modbus_read_registers(context, 10, 2, registers) >= 0) break;
        if (errno >= EMBXILFUN && errno <= EMBXGTAR) break;
    }
    modbus_close(context);
    modbus_free(context);
    return 0;
}
