#!/usr/bin/python3
"""Writes the device tables into share/devices. docs/devices.md describes their format and sources."""
import argparse
import subprocess
from collections import defaultdict
from pathlib import Path

import avr
import hc11
import pic18
from part import Part, Port

TABLES = Path(__file__).resolve().parent.parent


class SharedRows:
    """Rows that several parts have in common, each under a short key."""

    def __init__(self) -> None:
        self.keys: dict[str, str] = {}

    def key(self, row: str) -> str:
        return self.keys.setdefault(row, f"{len(self.keys):03X}")

    def lines(self) -> list[str]:
        return [f"{key}\t{row}" for row, key in self.keys.items()]


def name_table(parts: list[Part]) -> tuple[list[str], dict[str, str]]:
    """A line for each name, and for each part the groups that it is in, one bit each.

    A group is a set of parts. A line gives each value of its name with the group that has that value.
    """
    owners: dict[tuple[str, int, bool], list[str]] = defaultdict(list)
    spellings: dict[str, str] = {}
    for part in parts:
        for name in part.names:
            key = name.spelling if part.family == "pic18" else name.spelling.upper()
            spellings.setdefault(key, name.spelling)
            owners[key, name.value, name.is_register].append(part.name)
    groups: dict[tuple[str, ...], int] = {}
    values: dict[str, list[str]] = defaultdict(list)
    for (key, value, is_register), members in sorted(owners.items()):
        group = groups.setdefault(tuple(members), len(groups))
        values[key].append(f"{group:x}{'@' if is_register else '='}{value:x}")
    bits = {part.name: [0] * (len(groups) // 4 + 1) for part in parts}
    for group_members, group in groups.items():
        for member in group_members:
            bits[member][group // 4] |= 1 << group % 4
    bitmaps = {name: "".join(f"{digit:x}" for digit in digits).rstrip("0") or "0"
               for name, digits in bits.items()}
    return [f"{spellings[key]}\t{' '.join(entries)}" for key, entries in values.items()], bitmaps


def port_text(port: Port) -> str:
    text = f"{port.read}{port.write}:{port.address:x},{port.latch:x}"
    if port.direction is not None:
        text += f",{port.direction:x},{port.always_input:x},{port.always_output:x}"
    return text


def part_line(part: Part, shared: SharedRows, groups: str) -> str:
    ports = sorted(set(part.ports))
    assert len({port.address for port in ports}) == len(ports), f"{part.name} has two ports at one address"
    numbers = [part.code_size, part.eeprom_size, *part.ram, part.pointer_bits, part.io_offset,
               part.access_split, part.eeprom_control or 0]
    return "\t".join([
        part.name, part.family, part.core, " ".join(part.features),
        " ".join(f"{number:x}" for number in numbers),
        " ".join(f"{region.kind}:{region.begin:x}-{region.end:x}" for region in part.regions),
        shared.key(" ".join(map(port_text, ports))), shared.key(" ".join(part.memory_map)),
        " ".join(map(shared.key, part.config_bytes)), part.name_table, groups])


def write(name: str, lines: list[str]) -> None:
    (TABLES / name).write_text("".join(f"{line}\n" for line in lines), "ascii")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--avr-libc", type=Path, required=True, help="a recent avr-libc's include folder")
    parser.add_argument("--avr-includes", type=Path, required=True, help="a folder of Atmel's *def.inc files")
    parser.add_argument("--origin", action="append", default=[], help="for sources.txt: where from")
    options = parser.parse_args()
    parts = avr.parts(options.avr_libc, options.avr_includes) + pic18.parts() + hc11.parts()
    parts.sort(key=lambda part: part.name.upper())
    groups: dict[str, str] = {}
    for table in sorted({part.name_table for part in parts}):
        lines, bits = name_table([part for part in parts if part.name_table == table])
        write(f"names-{table}.tsv", lines)
        groups |= bits
    shared = SharedRows()
    write("parts.tsv", [part_line(part, shared, groups[part.name]) for part in parts])
    write("shared.tsv", shared.lines())
    query = ["dpkg-query", "-W", "-f=Debian package ${Package} ${Version}\n",
             "avra", "avr-libc", "gcc-avr", "gputils"]
    write("sources.txt", subprocess.check_output(query, text=True).splitlines() + options.origin)


if __name__ == "__main__":
    main()
