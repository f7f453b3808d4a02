"""Reads AVR names and numbers: from an assembler include file, or from avr-libc in that file's terms."""
import re
import subprocess
from pathlib import Path

from part import Name

Names = dict[str, Name]  # by the name in upper case

# avr-libc's name for a vector, and what the assembler include files call it.
VECTOR_NAMES = [
    (r"PCINT(\d)", r"PCI\1"), (r"TIM(?:ER)?(\d)_OVF", r"OVF\1"), (r"TIM(?:ER)?(\d)_COMP([A-D]?)", r"OC\1\2"),
    (r"TIM(?:ER)?(\d)_CAPT", r"ICP\1"), (r"SPI(\d?)_STC", r"SPI\1"), (r"US?ART(\d?)_RXC?", r"URXC\1"),
    (r"US?ART(\d?)_TXC?", r"UTXC\1"), (r"US?ART(\d?)_U?DRE", r"UDRE\1"), (r"ADC", "ADCC"),
    (r"EE_R(?:EA)?DY", "ERDY"), (r"ANA(?:LOG)?_COMP(\d?)", r"ACI\1"), (r"SPM_R(?:EA)?DY", "SPMR"),
]
# Names of the C library that mean nothing, or something else, to an assembler.
C_ONLY = re.compile(r"_|[XYZ][LH]$|AVR_|R\d+$|(FUSE|LB|BLB\d|SLEEP)_MODE|SLEEP_|"
                    r".*_(vect_num|DEFAULT|IO_ADDR)$")


def evaluate(text: str, names: Names) -> int | None:
    def number(match: re.Match[str]) -> str:
        word = match[0]
        if word[0] == "$":
            return str(int(word[1:], 16))
        if word[0].isdigit():
            digits = word.rstrip("uUlL")
            return str(int(digits, 0 if digits[1:2].isalpha() else 10))
        return str(names[word.upper()].value)

    try:
        arithmetic = re.sub(r"[$\w]+", number, text).replace("/", "//")
        if not re.fullmatch(r"[\d\s()+\-*/<>|&]*\d[\s)]*", arithmetic):
            return None
        return int(eval(arithmetic))  # nothing but digits and operators is left
    except (KeyError, ValueError, SyntaxError):
        return None


def define(names: Names, spelling: str, text: str | int, is_register: bool = False) -> None:
    value = text if isinstance(text, int) else evaluate(text, names)
    if value is not None:
        alias = names.get(str(text).strip().upper())
        names[spelling.upper()] = Name(spelling, value, is_register or bool(alias and alias.is_register))


def read_include(path: Path) -> tuple[str, Names]:
    """The device that the file names, and its equates."""
    text = path.read_text("latin-1")
    names: Names = {}
    in_registers = False
    for line in text.splitlines():
        if re.match(r";\s?\*{5} [A-Z]", line):
            in_registers = bool(re.search("I/O REGISTER", line, re.I))
        elif match := re.match(r"\s*(?:\.equ\s+(\w+)\s*=|#define\s+(\w+)\s)(.*)", line, re.I):
            define(names, match[1] or match[2], re.split(";|//", match[3])[0], in_registers)
    return re.findall(r"^\s*\.device\s+(\w+)", text, re.I | re.M)[0], names


def define_offsets(names: Names, text: str) -> None:
    """Modern parts: where each module lies, and each register within it."""
    for instance, kind, base in re.findall(r"#define (\w+) \(\*\((\w+)_t \*\) ?(\w+)\)", text):
        start = int(base, 0)
        define(names, f"{instance}_base", start)
        for name in [name for name in names.values() if name.is_register]:
            if name.spelling.startswith(f"{instance}_") and 0 <= name.value - start < 0x100:
                define(names, f"{kind}{name.spelling[len(instance):]}_offset", name.value - start)


def define_vector(names: Names, vector: str, address: int, modern: bool) -> None:
    if modern:
        define(names, f"{vector}_vect", address)
        return
    define(names, f"{vector}addr", address)
    for pattern, replacement in VECTOR_NAMES:
        if match := re.fullmatch(pattern, vector):
            define(names, f"{match.expand(replacement)}addr", address)


def define_memories(names: Names) -> None:
    """An assembler counts flash in words, and has its own names for the rest."""
    for spelling, text in [("FLASHEND", "FLASHEND/2"), ("FLASHSTART", "FLASHSTART/2"),
                           ("PAGESIZE", "SPM_PAGESIZE/2"), ("SRAM_START", "RAMSTART"),
                           ("SRAM_SIZE", "RAMEND+1-RAMSTART"), ("IOEND", "RAMSTART-1"), ("IOEND", "IO_END"),
                           ("EEPROMEND", "E2END"), ("INT_VECTORS_SIZE", "_VECTORS_SIZE/2"),
                           *((f"SIGNATURE_00{index}", f"SIGNATURE_{index}") for index in range(3))]:
        define(names, spelling, text)
    if "XRAMEND" in names and names["XRAMEND"].value <= names["RAMEND"].value:
        define(names, "XRAMEND", 0)


def read_library(device: str, architecture: str, include: Path) -> Names:
    modern = "xmega" in architecture
    command = ["avr-gcc", f"-mmcu={architecture}", f"-D__AVR_{device}__", f"-I{include}",
               "-E", "-dD", "-xc", "-"]
    text = subprocess.run(command, input="#include <avr/io.h>", capture_output=True, text=True,
                          encoding="latin-1", check=True).stdout
    text = text[text.index("#define _AVR_IO_H_"):]
    standard_headers = r'# \d+ "[^"]*std(int|int-gcc)\.h".*?(?=# \d+ "[^"]*avr/(?!include/std))'
    text = re.sub(standard_headers, "", text, flags=re.S)
    macros = re.findall(r"^#define (\w+) (.+)$", text, re.M) + re.findall(r"(\w+_gc) = (\(.*?\))", text)
    names: Names = {}
    vectors = {}
    for spelling, body in macros * 2:  # twice, since a macro may use a later one
        if match := re.fullmatch(r"_SFR_(IO|MEM)\d+ ?\((.*)\)", body):
            address = evaluate(match[2], names)
            in_io_space = match[1] == "MEM" and not modern and architecture != "avrtiny"
            if address is not None:
                define(names, spelling, address - 0x20 if in_io_space and address < 0x60 else address, True)
        elif (match := re.fullmatch(r"_VECTOR\((\d+)\)", body)) and spelling.endswith("_vect"):
            vectors[spelling.removesuffix("_vect")] = int(match[1])
        elif not re.match(r"U?INT\d*_?(MAX|MIN|LEAST|FAST|PTR)|PRI|SCN", spelling):
            define(names, spelling, body)
    words_per_vector = 2 if names["FLASHEND"].value >= 0x2000 or "ATxmega" in device else 1
    for vector, index in vectors.items():
        define_vector(names, vector, index * words_per_vector, modern)
    define_offsets(names, text)
    define_memories(names)
    return {key: name for key, name in names.items() if not C_ONLY.match(name.spelling)}
