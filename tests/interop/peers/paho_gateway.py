"""A substation gateway between a serial port and a broker, written from the specification's tables.

Usage: paho_gateway.py PORT_PATH BROKER_PORT [--careless]
It shares nothing with wirecheck. Unlike our simulator, it ends every frame by silence, answers with the count 0,
joins the fragments of every unit, publishes a file as its bytes, and uses a clean session and a wildcard.
"""

import argparse
import hashlib
import hmac
import os
import select
import struct
import time
import tty

import paho.mqtt.client as mqtt

DEVICE_ID, SECRET = "gateway-0001", b"example-secret"
DATA, ALARM, FILE, FRAGMENT_RESPONSE = 0, 2, 4, 6
WHOLE, FIRST, NEXT, LAST = range(4)

parser = argparse.ArgumentParser()
parser.add_argument("path")
parser.add_argument("port", type=int)
parser.add_argument("--careless", action="store_true", help="do not check the CRC")
options = parser.parse_args()
# For each sensor: the PSEQ of its last fragment, and its content so far.
units: dict[bytes, tuple[int, bytes]] = {}


def crc(data: bytes) -> bytes:
    value = 0xFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ (0xA001 if value & 1 else 0)
    return value.to_bytes(2, "big")


def holds_parameters(content: bytes, count: int) -> bool:
    """Table 5-7."""
    at = 0
    for _ in range(count):
        if at + 2 > len(content):
            return False
        flag = content[at] & 3
        at += 2 + flag + (int.from_bytes(content[at + 2 : at + 2 + flag], "little") if flag else 4)
    return at == len(content)


def publish(client: mqtt.Client, head: bytes, content: bytes) -> None:
    if head[6] & 7 == FILE:
        handling, payload_type, payload = 5, 11, content[65:]
    else:
        frame = head[:6] + bytes([head[6] & ~8]) + content
        handling, payload_type, payload = 1, 3, frame + crc(frame)
    header = struct.pack(">HHHHQ", handling, 2, payload_type, 0, int(time.time()))
    client.publish("app/gw/v1/data", header + payload, qos=1)


def take_fragment(client: mqtt.Client, head: bytes, content: bytes) -> bool:
    """Table 5-15."""
    flag, piece, data = content[0] >> 6, content[1] & 127, content[4:]
    if int.from_bytes(content[2:4], "little") != len(data):
        return False
    if flag in (NEXT, LAST):
        last_piece, earlier = units.get(head[:6], (-2, b""))
        if piece != last_piece + 1:
            return piece == last_piece
        data = earlier + data
    units[head[:6]] = (piece, data)
    if flag in (WHOLE, LAST):
        publish(client, head, data)
    return True


def response_to(client: mqtt.Client, frame: bytes) -> bytes | None:
    if len(frame) < 13 or frame[6] & 7 not in (DATA, ALARM, FILE):
        return None
    head, content, kind = frame[:7], frame[7:-2], frame[6] & 7
    is_sound = options.careless or crc(frame[:-2]) == frame[-2:]
    if head[6] & 8:
        is_right = is_sound and take_fragment(client, head, content)
        return head[:6] + bytes([8 | FRAGMENT_RESPONSE, (0xC0 if is_right else 0) | content[0] & 63, content[1]])
    is_right = is_sound and (kind == FILE or holds_parameters(content, head[6] >> 4))
    if is_right:
        publish(client, head, content)
    return head[:6] + bytes([kind + 1, 0xFF if is_right else 0])


def main() -> None:
    while not os.path.exists(options.path):
        time.sleep(0.02)
    line = os.open(options.path, os.O_RDWR | os.O_NOCTTY)
    tty.setraw(line)

    def pass_down(_client: mqtt.Client, _data: object, message: mqtt.MQTTMessage) -> None:
        if message.topic.endswith("/data") and message.payload[2:4] == b"\0\2":
            os.write(line, message.payload[16:])

    hour = time.strftime("%Y%m%d%H", time.gmtime())
    client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2, f"{DEVICE_ID}_0_1_{hour}", protocol=mqtt.MQTTv311)
    client.username_pw_set(DEVICE_ID, hmac.new(hour.encode(), SECRET, hashlib.sha256).hexdigest())
    client.on_connect = lambda *_: client.subscribe(f"app/gw/{DEVICE_ID}/v1/+", qos=2)
    client.on_message = pass_down
    client.reconnect_delay_set(1, 1)
    client.connect_async("127.0.0.1", options.port)
    client.loop_start()
    frame = b""
    while more := os.read(line, 4096):
        frame += more
        if select.select([line], [], [], 0.02)[0]:
            continue
        if response := response_to(client, frame):
            os.write(line, response + crc(response))
        frame = b""


if __name__ == "__main__":
    main()
