"""A pymodbus slave: pymodbus_slave.py (rtu PATH | ascii PATH | tcp PORT) MAP

MAP is JSON: `address`, a list of `{start, count}` for each table, and `contents`, holding registers by address.
It prints "ready" when it listens.
"""

import asyncio
import json
import logging
import sys

from pymodbus import FramerType, ModbusDeviceIdentification
from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice


def bits(ranges: list[dict[str, int]]) -> list[SimData]:
    return [SimData(each["start"], values=[False] * each["count"], datatype=DataType.BITS) for each in ranges]


def registers(ranges: list[dict[str, int]], contents: dict[str, int]) -> list[SimData]:
    def values(each: dict[str, int]) -> list[int]:
        return [contents.get(str(each["start"] + offset), 0) for offset in range(each["count"])]

    return [SimData(each["start"], values=values(each), datatype=DataType.REGISTERS) for each in ranges]


async def serve(framing: str, place: str, described: str) -> None:
    found = json.loads(described)
    tables = (
        bits(found["coils"]),
        bits(found["discrete_inputs"]),
        registers(found["holding_registers"], found.get("contents", {})),
        registers(found["input_registers"], {}),
    )
    names = {"VendorName": "pymodbus", "ProductCode": "PM", "MajorMinorRevision": "3"}
    device = SimDevice(found["address"], simdata=tables)
    identity = ModbusDeviceIdentification(info_name=names)
    if framing == "tcp":
        server = ModbusTcpServer(device, identity=identity, address=("127.0.0.1", int(place)))
    else:
        server = ModbusSerialServer(
            device,
            identity=identity,
            framer=FramerType(framing),
            port=place,
            baudrate=9600,
            ignore_missing_devices=True,
            broadcast_enable=True,
        )
    await server.serve_forever(background=True)
    print("ready", flush=True)
    await server.serving


if __name__ == "__main__":
    logging.disable(logging.CRITICAL)
    asyncio.run(serve(*sys.argv[1:]))
