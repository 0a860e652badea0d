"""An MQTT client on paho-mqtt that does what a rig's action asks, and then stays connected.

Usage: paho_client.py [--ca FILE] [--clean] [--gateway ID SECRET] [--topic TOPIC] [--bad-crc]
With --gateway it is a substation gateway, written from the specification's tables and sharing nothing with wirecheck.
"""

import argparse
import hashlib
import hmac
import os
import struct
import time

import paho.mqtt.client as mqtt

# The specification's temperature sensor, with its CRC.
SENSOR_FRAME = bytes.fromhex("0BC10820F9634098001A639CC161EA049E00000065EA040B0B363069EA046633AF4001BB")
VERSION_QUERY, VERSION = b'{"get":"version"}', b'{"version":"1"}'

parser = argparse.ArgumentParser()
parser.add_argument("--ca")
parser.add_argument("--clean", action="store_true")
parser.add_argument("--gateway", nargs=2)
parser.add_argument("--topic", default="app/gw/v1/data")
parser.add_argument("--bad-crc", action="store_true")
options = parser.parse_args()
action = os.environ["WIRECHECK_ACTION"]
host, port = os.environ["WIRECHECK_LINK_MAIN"].rsplit(":", 1)


def with_header(handling: int, source: int, payload_type: int, payload: bytes) -> bytes:
    return struct.pack(">HHHHQ", handling, source, payload_type, 0, int(time.time())) + payload


def act_as_gateway(client: mqtt.Client) -> None:
    client.subscribe([(f"app/gw/{options.gateway[0]}/v1/{last}", 1) for last in ("cmd", "data")])
    if action == "publish":
        frame = SENSOR_FRAME[:-1] + b"\0" if options.bad_crc else SENSOR_FRAME
        client.publish(options.topic, with_header(1, 2, 3, frame), qos=1)
    elif action in ("publish-info", "publish-warning"):
        client.publish("app/gw/v1/" + action.removeprefix("publish-"), with_header(4, 1, 9, b"{}"), qos=1)


def act_as_client(client: mqtt.Client) -> None:
    if action == "publish":
        for number in range(int(os.environ["WIRECHECK_COUNT"])):
            client.publish("bench/up", f"reading {number}", qos=int(os.environ["WIRECHECK_QOS"]))
    elif action == "subscribe":
        client.subscribe("bench/down/+", qos=2)
    elif action == "unsubscribe":
        client.unsubscribe("bench/down/+")
    else:
        client.disconnect()


def on_connect(client: mqtt.Client, _data: object, _flags: object, code: mqtt.ReasonCode, _more: object) -> None:
    if not code.is_failure:
        client.on_connect = None
        (act_as_gateway if options.gateway else act_as_client)(client)


def on_message(client: mqtt.Client, _data: object, message: mqtt.MQTTMessage) -> None:
    if message.payload[16:] == VERSION_QUERY:
        client.publish("app/gw/v1/info", with_header(4, 1, 9, VERSION), qos=1)


def main() -> None:
    hour = time.strftime("%Y%m%d%H", time.gmtime())
    name = f"{options.gateway[0]}_0_1_{hour}" if options.gateway else "paho"
    client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2, name, clean_session=options.clean, protocol=mqtt.MQTTv311)
    if options.gateway:
        identity, secret = options.gateway
        client.username_pw_set(identity, hmac.new(hour.encode(), secret.encode(), hashlib.sha256).hexdigest())
    if options.ca:
        client.tls_set(options.ca)
    client.on_connect, client.on_message = on_connect, on_message
    client.connect(host, int(port), keepalive=2)
    client.loop_forever()


if __name__ == "__main__":
    main()
