"""One poll by pymodbus's client: pymodbus_master.py (rtu PATH | ascii PATH | tcp PORT) ADDRESS TIMEOUT_MS RETRIES"""

import contextlib
import logging
import sys

from pymodbus import FramerType, ModbusException
from pymodbus.client import ModbusSerialClient, ModbusTcpClient


def poll(framing: str, place: str, address: str, timeout_ms: str, retries: str) -> None:
    patience = {"timeout": int(timeout_ms) / 1000, "retries": int(retries)}
    if framing == "tcp":
        client = ModbusTcpClient("127.0.0.1", port=int(place), **patience)
    else:
        client = ModbusSerialClient(place, framer=FramerType(framing), baudrate=9600, **patience)
    with client, contextlib.suppress(ModbusException):
        client.read_holding_registers(10, count=2, device_id=int(address))


if __name__ == "__main__":
    logging.disable(logging.CRITICAL)
    poll(*sys.argv[1:])
