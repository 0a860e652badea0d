"""Reads a board file: one part to a line, as `NAME MODEL key=value...`."""

import re
from dataclasses import dataclass
from pathlib import Path

from errors import RigError

BOARDS = Path(__file__).resolve().parent / "boards"
NUMBER = re.compile(r"0x[0-9A-Fa-f]{1,8}|[0-9]{1,9}")


@dataclass
class Part:
    name: str
    model: str
    values: dict[str, str]

    def __str__(self) -> str:
        return " ".join([self.name, self.model, *(f"{key}={value}" for key, value in self.values.items())])

    def number(self, key: str) -> int:
        text = self.values.get(key, "")
        if not NUMBER.fullmatch(text):
            raise RigError(f"the board's {self.name} needs a number for `{key}=`")
        return int(text, 16 if text.startswith("0x") else 10)

    @property
    def addresses(self) -> range:
        return range(self.number("at"), self.number("at") + self.number("size"))


class Board:
    def __init__(self, path: Path) -> None:
        self.name = path.stem
        self.parts: dict[str, Part] = {}
        self.read(path, [])
        for model in ("core", "flash", "ram", "system", "exti", "pin-routing"):
            if not self.all(model):
                raise RigError(f"{path} has no part of the model `{model}`")

    def all(self, model: str) -> list[Part]:
        return [part for part in self.parts.values() if part.model == model]

    def read(self, path: Path, including: list[Path]) -> None:
        if path in including:
            raise RigError(f"{path} includes itself")
        try:
            lines = path.read_text(encoding="utf-8-sig").splitlines()
        except (OSError, UnicodeError) as error:
            raise RigError(f"cannot read the board {path}: {error}") from error
        part = None
        for number, line in enumerate(lines, 1):
            words = line.partition("#")[0].split()
            if len(words) == 2 and words[0] == "include":
                self.read(shipped(words[1]), [*including, path])
                continue
            if len(words) >= 2 and "=" not in words[0] + words[1]:
                part = self.parts[words[0]] = Part(words[0], words[1], {})
                words = words[2:]
            for word in words:
                key, equals, value = word.partition("=")
                if part is None or not equals:
                    raise RigError(f"{path}, line {number}: expected `NAME MODEL key=value...`")
                part.values[key] = value


def shipped(chip: str) -> Path:
    known = sorted(path.stem for path in BOARDS.glob("*.board"))
    if chip.lower() not in known:
        raise RigError(f"there is no board for the chip `{chip}`: there are {', '.join(known)}")
    return BOARDS / f"{chip.lower()}.board"
