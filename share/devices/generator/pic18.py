"""PIC18 parts, from what gpasm prints and from the numbers in gputils' headers and linker scripts."""
import re
import subprocess
from pathlib import Path

from part import Name, Part, Port, Region, latch, pin_mask

GPUTILS = Path("/usr/share/gputils")
HEX = r"0x[0-9A-Fa-f]+"


def gpasm(*arguments: str) -> str:
    return subprocess.run(["gpasm", *arguments], capture_output=True, text=True, check=True).stdout


def read_names(header: str) -> list[Name]:
    names: dict[str, Name] = {}
    in_registers = False
    for line in header.splitlines():
        if line.startswith(";-----"):
            in_registers = "Register Files" in line or (in_registers and "Bank" in line)
        elif match := re.match(r"(\w+)\s+EQU\s+(?:H'(\w+)'|(\d+))", line):
            names[match[1]] = Name(match[1], int(match[2] or match[3], 16), in_registers)
        elif (match := re.match(r"\s*#define\s+(\w+)\s+(\w+)", line)) and match[2] in names:
            names[match[1]] = names[match[2]]._replace(spelling=match[1])
    return list(names.values())


def read_config(summary: str) -> list[str]:
    rows = []
    for byte in summary.split("Config Word")[1:]:
        words = [f"{int(number, 16):x}" for number in re.findall(HEX, byte)[:3]]
        for setting in byte.split("Directive:")[1:]:
            options = re.findall(rf"Option:\s+(\S+)\s+= ({HEX})", setting)
            choices = ",".join(f"{name}={int(bits, 16):x}" for name, bits in options)
            words.append(f"{setting.split()[0]}:{choices}")
        rows.append(" ".join(words))
    return rows


def read_areas(script: str) -> list[tuple[str, str, int, int, bool]]:
    pattern = rf"(\w+)\s+NAME=(\w+)\s+START=({HEX})\s+END=({HEX})[ \t]*(PROTECTED)?"
    return [(kind, name, int(first, 16), int(last, 16) + 1, bool(protected))
            for kind, name, first, last, protected in re.findall(pattern, script) if name != "gpre"]


def data_regions(script: str, registers: dict[str, int]) -> list[Region]:
    kinds: dict[int, str] = {}
    for kind, _, begin, end, protected in read_areas(script):
        if kind != "CODEPAGE":
            kinds.update(dict.fromkeys(range(begin, end), "io" if protected else "ram"))
    kinds.update(dict.fromkeys(registers.values(), "io"))
    regions: list[Region] = []
    for address, kind in sorted(kinds.items()):
        if regions and regions[-1].kind == kind and regions[-1].end == address:
            regions[-1] = regions[-1]._replace(end=address + 1)
        else:
            regions.append(Region(kind, address, address + 1))
    return regions


def memory_map(summary: str, header: str, script: str) -> list[str]:
    words = []
    for label, kind in (("Idlocs", "id"), ("Config", "config"), ("EEPROM", "eeprom")):
        if match := re.search(rf"{label} Range\s*: ({HEX}) - ({HEX})", summary):
            words.append(f"{kind}:{int(match[1], 16):x}-{int(match[2], 16) + 1:x}")
    for kind, name, begin, end, protected in sorted(read_areas(script), key=lambda area: area[2]):
        if name == "devid" or (kind != "CODEPAGE" and not protected):
            words.append(f"{name}:{begin:x}-{end:x}")
    for first, last in re.findall(r"__BADRAM\s+H'(\w+)'(?:-H'(\w+)')?", header):
        words.append(f"bad:{int(first, 16):x}-{int(last or first, 16) + 1:x}")
    return words


def ports(registers: dict[str, int], defined: set[str]) -> list[Port]:
    found = []
    for letter in "ABCDEFGHJKL":
        pins, output, direction = (registers.get(prefix + letter) for prefix in ("PORT", "LAT", "TRIS"))
        if pins is None or output is None or direction is None:
            continue
        drivable = pin_mask(defined, f"LAT{letter}", f"L{letter}")
        found += [latch(output), latch(direction), Port(pins, output, "p", "r", direction, 0xFF & ~drivable)]
    return found


def read_part(short_name: str) -> Part:
    summary = gpasm("-s", "-p", short_name)
    header = (GPUTILS / "header" / f"p{short_name}.inc").read_text("latin-1")
    script = (GPUTILS / "lkr" / f"{short_name}_g.lkr").read_text("latin-1")
    names = read_names(header)
    registers = {name.spelling: name.value for name in names if name.is_register}
    regions = data_regions(script, registers)
    eeprom = re.search(rf"EEPROM Range\s*: ({HEX}) - ({HEX})", summary)
    return Part(
        name="PIC" + short_name.upper(), family="pic18", name_table="pic18",
        code_size=int(re.findall(r"Program Size\s*: (\d+)", summary)[0]),
        eeprom_size=int(eeprom[2], 16) - int(eeprom[1], 16) + 1 if eeprom else 0,
        ram=(regions[0].begin, regions[0].end), regions=regions, names=names,
        ports=ports(registers, {name.spelling for name in names}),
        features=["extended"] if "_EXTENDEDMODE" in script else [], pointer_bits=12,
        eeprom_control=registers.get("EECON1"),
        access_split=int(re.findall(rf"Access Split\s*: ({HEX})", summary)[0], 16),
        config_bytes=read_config(summary), memory_map=memory_map(summary, header, script))


def parts() -> list[Part]:
    # gpasm also lists a few names for which it has no data at all.
    return [read_part(name) for name in re.findall(r"\bp(18\w+)", gpasm("-l"))
            if (GPUTILS / "header" / f"p{name}.inc").exists()]
