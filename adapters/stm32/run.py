"""Runs an unchanged STM32 image on Renode, as the `command` of a lockstep:// link. wirecheck starts it."""

import argparse
import re
import sys
from pathlib import Path
from typing import NoReturn

import image
import renode
from board import Board, Part, shipped
from errors import RigError

# Renode takes some seconds to start, and on a busy machine many more.
TIMEOUT_SECONDS = 600
CRYSTALS = range(1_000_000, 50_000_001)
FLAGS = {
    "enable-low": "the driver is on while that pin is low",
    "echo": "the receiver stays on while the driver is, and hears it",
    "inverted": "marking is low on --pin, as in SDI-12",
    "no-skip": "run every turn of a loop that only waits",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise RigError(message)


def read_options() -> argparse.Namespace:
    parser = Parser(description=__doc__, allow_abbrev=False)
    chip = parser.add_mutually_exclusive_group(required=True)
    chip.add_argument("--chip", help="stm32f103, stm32f103xe or stm32f407")
    chip.add_argument("--board", type=Path, metavar="FILE", help="instead, a board file of your own")
    parser.add_argument("--crystal", metavar="HZ", help="the crystal, if the board has one")
    port = parser.add_mutually_exclusive_group()
    port.add_argument("--usart", metavar="N", help="the USART that is on the line (default: 1)")
    port.add_argument("--pin", metavar="PA0", help="instead, one bit-banged pin")
    parser.add_argument("--enable", metavar="PA8", help="the pin that turns the driver on")
    for flag, meaning in FLAGS.items():
        parser.add_argument(f"--{flag}", action="store_true", help=meaning)
    parser.add_argument("--input", action="append", default=[], metavar="PB3=1", help="a pin's level")
    parser.add_argument("--stub", action="append", default=[], metavar="ADDRESS=VALUE", help="a register's value")
    parser.add_argument("--renode", metavar="PATH", help="default: the variable RENODE, or `renode` in PATH")
    parser.add_argument("firmware", type=Path, help="an .elf, .hex or .bin file")
    return parser.parse_args()


def pin_of(board: Board, option: str, text: str) -> str:
    ports = [name[-1] for name in board.parts if name.startswith("GPIO")]
    found = re.fullmatch(r"P?([A-Z])(1[0-5]|[0-9])", text.upper())
    if found is None or found[1] not in ports:
        known = f"the ports {', '.join(ports)}, with the pins 0 to 15"
        raise RigError(f"{option} {text}: expected a pin like PA8. The {board.name} has {known}")
    return f"P{found[1]}{found[2]}"


def usart_of(board: Board, text: str) -> str:
    names = {part.name.lstrip("USART"): part.name for part in board.all("usart")}
    name = names.get(text.upper().lstrip("USART"))
    if name is None:
        raise RigError(f"--usart {text}: the {board.name} has the USARTs {', '.join(names)}")
    return name


def rig_of(options: argparse.Namespace, board: Board) -> Part:
    values = {flag: "yes" for flag in FLAGS if getattr(options, flag.replace("-", "_"))}
    if options.crystal is not None:
        if not options.crystal.isdecimal() or int(options.crystal) not in CRYSTALS:
            raise RigError(f"--crystal {options.crystal}: expected hertz from 1 to 50 million, like 8000000")
        values["crystal"] = str(int(options.crystal))
    if options.pin is not None:
        values["pin"] = pin_of(board, "--pin", options.pin)
    elif options.inverted:
        raise RigError("--inverted goes with --pin; a USART is taken to have its inverter")
    else:
        values["usart"] = usart_of(board, options.usart or "1")
    if options.enable is not None:
        values["enable"] = pin_of(board, "--enable", options.enable)
    elif options.enable_low:
        raise RigError("--enable-low goes with --enable")
    return Part("rig", "rig", values)


def input_of(board: Board, text: str) -> Part:
    pin, _, level = text.partition("=")
    if level not in ("0", "1"):
        raise RigError(f"--input {text}: expected a pin and its level, like PB3=1")
    return Part(pin_of(board, "--input", pin), "input", {"level": level})


def stub_of(text: str) -> Part:
    found = re.fullmatch(r"(0x[0-9A-Fa-f]{0,7}[048Cc])=(0x[0-9A-Fa-f]{1,8}|[0-9]{1,9})", text)
    if found is None:
        raise RigError(f"--stub {text}: expected a register's address and its value, like 0x40012400=0x02")
    return Part(found[1], "stub", {"at": found[1], "value": found[2]})


def start() -> None:
    options = read_options()
    board = Board(options.board or shipped(options.chip))
    rig = rig_of(options, board)
    parts = [*board.parts.values(), *(input_of(board, text) for text in options.input), *map(stub_of, options.stub)]
    firmware = image.load(options.firmware, board)
    for symbol in firmware.symbols:
        parts.append(Part(symbol.name, "symbol", {"at": str(symbol.address), "size": str(symbol.size)}))
    program = renode.find(options.renode)
    if firmware.sets_options:
        print("note the image sets option bytes or one-time memory, which are left out", flush=True)
    renode.run(program, str(rig), [str(part) for part in parts], firmware.flash)


def main() -> int:
    if not {"-h", "--help"} & set(sys.argv):
        print(f"has remarks\nhas timeout {TIMEOUT_SECONDS}", flush=True)
    try:
        start()
    except RigError as error:
        print(f"wirecheck-stm32: {error}", file=sys.stderr, flush=True)
        print("abort", *str(error).split(), flush=True)
        return 2
    except KeyboardInterrupt:
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
