"""Reads an .elf, .hex or .bin file into the contents of a chip's flash."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from board import Board
from errors import RigError

ELF_MAGIC = b"\x7fELF"
EM_ARM = 40
PT_LOAD = 1
SHT_SYMTAB = 2
SHT_NOBITS = 8
SHF_ALLOC = 2
STT_FUNC = 2
STB_WEAK = 2
# The vendors' start-up files give their handlers no size.
UNSIZED = 2
HEX_DATA, HEX_END, HEX_SEGMENT, HEX_LINEAR = 0, 1, 2, 4
# One-time memory and option bytes, which an image for production may set.
CONFIGURATION = range(0x1FFF0000, 0x20000000)

Chunk = tuple[int, bytes]


@dataclass
class Symbol:
    name: str
    address: int
    size: int


@dataclass
class Image:
    flash: bytes
    symbols: list[Symbol]
    sets_options: bool


def load(path: Path, board: Board) -> Image:
    flash = board.all("flash")[0].addresses
    symbols: list[Symbol] = []
    try:
        data = path.read_bytes()
        if data.startswith(ELF_MAGIC):
            chunks = list(elf_chunks(data))
            symbols = elf_symbols(data)
        elif path.suffix.lower() == ".hex":
            chunks = list(hex_chunks(data))
        elif path.suffix.lower() == ".bin":
            chunks = [(flash.start, data)]
        else:
            raise RigError("it is no ELF file, and its name ends neither in .hex nor in .bin")
        for_flash = [chunk for chunk in chunks if chunk[0] not in CONFIGURATION]
        contents = lay_out(for_flash, flash, board.name)
        check_vectors(contents, board)
    except OSError as error:
        raise RigError(f"cannot read {path}: {error.strerror}") from error
    except (struct.error, IndexError) as error:
        raise RigError(f"{path}: it is cut short or damaged") from error
    except RigError as error:
        raise RigError(f"{path}: {error}") from error
    return Image(contents, symbols, len(for_flash) < len(chunks))


def lay_out(chunks: list[Chunk], flash: range, chip: str) -> bytes:
    contents = bytearray(b"\xff" * len(flash))
    for address, data in chunks:
        if address not in flash or address + len(data) > flash.stop:
            place = f"0x{address:08X} to 0x{address + len(data):08X}"
            raise RigError(f"{place} is outside the flash of the {chip}, 0x{flash.start:08X} to 0x{flash.stop:08X}")
        contents[address - flash.start : address - flash.start + len(data)] = data
    return bytes(contents)


def check_vectors(contents: bytes, board: Board) -> None:
    stack, entry = struct.unpack_from("<II", contents)
    flash = board.all("flash")[0].addresses
    if entry % 2 == 0 or entry not in flash:
        raise RigError(f"it has no vector table at 0x{flash.start:08X}. An image for a boot loader needs that too")
    if not any(stack - 1 in ram.addresses for ram in board.all("ram")):
        raise RigError(f"its stack begins at 0x{stack:08X}, outside the RAM of the {board.name}. Check --chip")


def elf_sections(data: bytes) -> list[tuple[int, ...]]:
    """Each as name, type, flags, address, offset, size, link."""
    (table,) = struct.unpack_from("<I", data, 32)
    stride, count = struct.unpack_from("<HH", data, 46)
    return [struct.unpack_from("<7I", data, table + index * stride) for index in range(count)]


def elf_chunks(data: bytes) -> Iterator[Chunk]:
    if data[4:6] != b"\1\1" or struct.unpack_from("<H", data, 18)[0] != EM_ARM:
        raise RigError("it is an ELF file for another processor than a Cortex-M")
    (table,) = struct.unpack_from("<I", data, 28)
    stride, count = struct.unpack_from("<HH", data, 42)
    starts = [section[4] for section in elf_sections(data) if section[2] & SHF_ALLOC and section[1] != SHT_NOBITS]
    for index in range(count):
        kind, offset, _, address, size = struct.unpack_from("<5I", data, table + index * stride)
        if kind != PT_LOAD or size == 0:
            continue
        if offset + size > len(data):
            raise RigError("it is cut short or damaged")
        # A linker may put the file's own header in front of the first section.
        first = min((start for start in starts if offset <= start < offset + size), default=offset)
        yield address + first - offset, data[first : offset + size]


def elf_symbols(data: bytes) -> list[Symbol]:
    """The functions. Of several at one address, a weak alias comes before the one that has the code."""
    sections = elf_sections(data)
    found = []
    for _, kind, _, _, offset, size, link in sections:
        if kind != SHT_SYMTAB:
            continue
        for name, address, length, info in struct.iter_unpack("<IIIB3x", data[offset : offset + size]):
            start = sections[link][4] + name
            words = data[start : data.find(b"\0", start)].decode(errors="replace").split()
            if words and (info & 0xF == STT_FUNC or words == ["Default_Handler"]):
                found.append((info >> 4 != STB_WEAK, Symbol(words[0], address & ~1, length or UNSIZED)))
    return [symbol for _, symbol in sorted(found, key=lambda pair: pair[0])]


def hex_chunks(data: bytes) -> Iterator[Chunk]:
    base = 0
    for number, line in enumerate(data.decode("utf-8-sig", errors="replace").splitlines(), 1):
        if not line.strip():
            continue
        record = hex_record(line.strip())
        if record is None:
            raise RigError(f"line {number} is no sound record of an Intel HEX file")
        kind, payload = record[3], record[4:-1]
        if kind == HEX_END:
            return
        if kind == HEX_DATA:
            yield base + int.from_bytes(record[1:3], "big"), payload
        elif kind in (HEX_SEGMENT, HEX_LINEAR):
            base = int.from_bytes(payload, "big") << (4 if kind == HEX_SEGMENT else 16)
    raise RigError("it is cut short: it has no end record")


def hex_record(line: str) -> bytes | None:
    try:
        record = bytes.fromhex(line[1:])
    except ValueError:
        return None
    is_sound = line[0] == ":" and len(record) >= 5 and len(record) == record[0] + 5 and sum(record) % 256 == 0
    return record if is_sound else None
