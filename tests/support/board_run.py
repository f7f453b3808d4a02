"""Runs firmware on a board, and reads back the pictures, waveforms and text that come of it."""
import json
import struct
import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from harness import ProgramTest

Colour = tuple[int, int, int]


def exactly(cycles: int) -> dict[str, int]:
    """A measure of the summary that had one value only."""
    return {"min": cycles, "max": cycles}


def paeth(left: int, above: int, corner: int) -> int:
    return min((left, above, corner), key=lambda near: abs(left + above - corner - near))


def unfilter(kind: int, row: bytearray, above: bytearray) -> None:
    """Undo one row's PNG filter. Both rows start with a pixel of zeros."""
    for at in range(3, len(row) if kind else 0):
        left, up = row[at - 3], above[at]
        guess = paeth(left, up, above[at - 3]) if kind == 4 else (left, up, (left + up) // 2)[kind - 1]
        row[at] = (row[at] + guess) & 0xFF


def read_png(path: Path) -> list[list[Colour]]:
    """The rows of an 8-bit RGB file."""
    data = path.read_bytes()
    width, height, depth, colour_type = struct.unpack(">IIBB", data[16:26])
    assert data.startswith(b"\x89PNG") and (depth, colour_type) == (8, 2), f"{path} is not 8-bit RGB"
    packed, at = b"", 8
    while at < len(data):
        size = int.from_bytes(data[at:at + 4], "big")
        if data[at + 4:at + 8] == b"IDAT":
            packed += data[at + 8:at + 8 + size]
        at += size + 12
    raw, stride = zlib.decompress(packed), 3 * width + 1
    rows, above = [], bytearray(stride + 2)
    for start in range(0, height * stride, stride):
        row = bytearray(3) + raw[start + 1:start + stride]
        unfilter(raw[start], row, above)
        rows.append(list(zip(row[3::3], row[4::3], row[5::3])))
        above = row
    return rows


def read_vcd(path: Path, cycles_per_second: float) -> dict[str, list[tuple[int, str]]]:
    """Each pin's changes as (cycle, level). Of several at one time, the last counts."""
    header, body = path.read_text().split("$enddefinitions $end")
    words = header.split()
    amount, unit = words[words.index("$timescale") + 1:][:2]
    seconds = float(amount) / 1000 ** ["s", "ms", "us", "ns", "ps"].index(unit)
    names = {words[at + 3]: words[at + 4] for at, word in enumerate(words) if word == "$var"}
    changes: dict[str, dict[int, str]] = {name: {} for name in names.values()}
    cycle = 0
    for word in body.split():
        if word[0] == "#":
            cycle = round(int(word[1:]) * seconds * cycles_per_second)
        elif word[0] != "$":
            changes[names[word[1:]]][cycle] = word[0]
    return {name: list(levels.items()) for name, levels in changes.items()}


@dataclass
class Results:
    folder: Path
    summary: Any
    messages: str

    def picture(self, name: str) -> list[list[Colour]]:
        return read_png(self.folder / f"{name}.png")

    def received(self, name: str = "terminal") -> bytes:
        return (self.folder / f"{name}.txt").read_bytes()

    @cached_property
    def waveforms(self) -> dict[str, list[tuple[int, str]]]:
        return read_vcd(self.folder / "pins.vcd", self.summary["clock"] / self.summary["clocksPerCycle"])

    def changes(self, pin: str) -> list[tuple[int, str]]:
        return self.waveforms[pin]

    def times(self, pin: str, level: str) -> list[int]:
        """The cycles at which a pin goes to "0", "1" or "z"."""
        return [cycle for cycle, new in self.changes(pin) if new == level]

    def port(self, name: str) -> list[tuple[int, int]]:
        """(cycle, byte) for each change of a port such as "PB", once all its pins are driven."""
        pins = [dict(self.changes(f"{name}{bit}")) for bit in range(8)]
        levels, values = ["z"] * 8, []
        for cycle in sorted(set().union(*pins)):
            levels = [pin.get(cycle, level) for pin, level in zip(pins, levels)]
            if "z" not in levels:
                values.append((cycle, int("".join(reversed(levels)), 2)))
        return values

    def bytes_shown(self, name: str) -> list[int]:
        """What a port showed after the value that it started with."""
        return [value for _, value in self.port(name)[1:]]


class BoardTest(ProgramTest):
    def run_board(self, program: str | Path, board: Any = None, *options: str, status: int = 0) -> Results:
        """Without `board`, the board file beside the program counts."""
        if board is not None:
            options += ("--board", self.write("test-board.json", json.dumps(board)).name)
        messages = self.isocycle("run", program, "-o", "results", *options, status=status).stderr
        return Results(self.folder / "results", json.loads(self.read("results/summary.json")), messages)
