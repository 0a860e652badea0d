"""What the MQTT and CoAP tests share."""

import json
import sys
from pathlib import Path

PEERS = Path(__file__).parent / "peers"
PAHO = [sys.executable, PEERS / "paho_client.py"]
WRONG = ("fail", "warn", "error", "inconclusive")
# The files of `wirecheck test-ca`.
CA = "certificates/ca.pem"
SERVER = {"certificate": "certificates/server.pem", "key": "certificates/server.key"}


def write_rig(path: Path, link: dict[str, object], actions: str = "", command: list[object] | None = None) -> Path:
    """A rig in which each of the actions runs the one command."""
    entry = {"command": [str(word) for word in command or []]}
    path.write_text(
        json.dumps({"format": 1, "links": {"main": link}, "actions": dict.fromkeys(actions.split(), entry)})
    )
    return path


def broker_link(tls: dict[str, str] | None) -> dict[str, object]:
    return {"url": "tcp-listen://127.0.0.1:0"} | ({"tls": tls} if tls else {})
