"""68HC11 parts, from the register and memory maps of the reference manual and the data sheets."""
from part import Name, Part, Port, Region, latch

# Offset, name (with other spellings) and bits from 7 down to 0; a dash is a bit without a name.
COMMON = """
00 PORTA PA7 PA6 PA5 PA4 PA3 PA2 PA1 PA0
08 PORTD - - PD5 PD4 PD3 PD2 PD1 PD0
09 DDRD - - DDD5 DDD4 DDD3 DDD2 DDD1 DDD0
04 PORTB PB7 PB6 PB5 PB4 PB3 PB2 PB1 PB0
07 DDRC DDC7 DDC6 DDC5 DDC4 DDC3 DDC2 DDC1 DDC0
0B CFORC FOC1 FOC2 FOC3 FOC4 FOC5 - - -
0C OC1M OC1M7 OC1M6 OC1M5 OC1M4 OC1M3 - - -
0D OC1D OC1D7 OC1D6 OC1D5 OC1D4 OC1D3 - - -
0E TCNT
10 TIC1
12 TIC2
14 TIC3
16 TOC1
18 TOC2
1A TOC3
1C TOC4
1E TOC5/TI4O5/TIC4
20 TCTL1 OM2 OL2 OM3 OL3 OM4 OL4 OM5 OL5
21 TCTL2 EDG4B EDG4A EDG1B EDG1A EDG2B EDG2A EDG3B EDG3A
22 TMSK1 OC1I OC2I OC3I OC4I OC5I/I4O5I IC1I IC2I IC3I
23 TFLG1 OC1F OC2F OC3F OC4F OC5F/I4O5F IC1F IC2F IC3F
24 TMSK2 TOI RTII PAOVI PAII - - PR1 PR0
25 TFLG2 TOF RTIF PAOVF PAIF - - - -
26 PACTL DDRA7 PAEN PAMOD PEDGE DDRA3 I4O5 RTR1 RTR0
27 PACNT
28 SPCR SPIE SPE DWOM MSTR CPOL CPHA SPR1 SPR0
29 SPSR SPIF WCOL - MODF - - - -
2A SPDR
2B BAUD TCLR - SCP1 SCP0 RCKB SCR2 SCR1 SCR0
2C SCCR1 R8 T8 - M WAKE - - -
2D SCCR2 TIE TCIE RIE ILIE TE RE RWU SBK
2E SCSR TDRE TC RDRF IDLE OR NF FE -
2F SCDR
39 OPTION ADPU CSEL IRQE DLY CME - CR1 CR0
3A COPRST
3B PPROG ODD EVEN - BYTE ROW ERASE EELAT EEPGM
3C HPRIO RBOOT SMOD MDA IRV PSEL3 PSEL2 PSEL1 PSEL0
3D INIT RAM3 RAM2 RAM1 RAM0 REG3 REG2 REG1 REG0
3E TEST1
3F CONFIG - - - - NOSEC NOCOP ROMON EEON
"""
PORT_C = "PORTC PC7 PC6 PC5 PC4 PC3 PC2 PC1 PC0\n"
ANALOG = """
0A PORTE PE7 PE6 PE5 PE4 PE3 PE2 PE1 PE0
30 ADCTL CCF - SCAN MULT CD CC CB CA
31 ADR1
32 ADR2
33 ADR3
34 ADR4
"""
A_SERIES = COMMON + ANALOG + "02 PIOC STAF STAI CWOM HNDS OIN PLS EGA INVB\n05 PORTCL\n03 " + PORT_C
BLOCK_PROTECT = "35 BPROT - - - PTCON BPRT3 BPRT2 BPRT1 BPRT0\n"
E_SERIES = A_SERIES + BLOCK_PROTECT
D_SERIES = COMMON + "02 PIOC - - CWOM - - - - -\n06 DDRB\n03 " + PORT_C
F_SERIES = COMMON + ANALOG + BLOCK_PROTECT + "06 " + PORT_C + """
01 DDRA
02 PORTG
03 DDRG
05 PORTF
38 OPT2 GWOM CWOM CLK4X - - - - -
5C CSSTRH
5D CSCTL
5E CSGADR
5F CSGSIZ
"""
SERIES = {"A": A_SERIES, "D": D_SERIES, "E": E_SERIES, "F": F_SERIES}

# Name, series, end of RAM and bytes of EEPROM.
PARTS = [
    ("A0", "A", 0x100, 0), ("A1", "A", 0x100, 512), ("A7", "A", 0x100, 0), ("A8", "A", 0x100, 512),
    ("D0", "D", 0x100, 0), ("D3", "D", 0x100, 0), ("711D3", "D", 0x100, 0),
    ("E0", "E", 0x200, 0), ("E1", "E", 0x200, 512), ("E9", "E", 0x200, 512), ("711E9", "E", 0x200, 512),
    ("E20", "E", 0x300, 512), ("711E20", "E", 0x300, 512), ("811E2", "E", 0x100, 2048),
    ("F1", "F", 0x400, 512),
]


def read_names(table: str, base: int) -> list[Name]:
    names = []
    for offset, register, *bits in (line.split() for line in table.splitlines() if line):
        names += [Name(spelling, base + int(offset, 16), True) for spelling in register.split("/")]
        for number, bit in enumerate(reversed(bits)):
            for spelling in bit.split("/") if bit != "-" else []:
                names += [Name(spelling, number), Name(f"{spelling}_MASK", 1 << number)]
    return names


def ports(series: str, at: dict[str, int]) -> list[Port]:
    def two_way(port: str, direction: str, always_input: int = 0, always_output: int = 0) -> list[Port]:
        return [Port(at[port], at[port], "p", "r", at[direction], always_input, always_output),
                latch(at[direction])]

    found = two_way("PORTC", "DDRC") + two_way("PORTD", "DDRD", 0 if series == "D" else 0xC0)
    found += two_way("PORTB", "DDRB") if series == "D" else [latch(at["PORTB"])]
    if series == "F":
        found += two_way("PORTA", "DDRA") + two_way("PORTG", "DDRG") + [latch(at["PORTF"])]
    else:
        # PACTL holds the direction of PA7 and, after the A series, of PA3, each at the pin's own bit.
        found += two_way("PORTA", "PACTL", 0x07, 0x78 if series == "A" else 0x70)
    if "PORTE" in at:
        found.append(Port(at["PORTE"], at["PORTE"], "i", "i"))
    if "PORTCL" in at:
        found.append(Port(at["PORTCL"], at["PORTC"], "i", "r"))
    return found


def make_part(name: str, series: str, ram_end: int, eeprom_size: int) -> Part:
    base = 0 if series == "D" else 0x1000
    end = base + (0x60 if series == "F" else 0x40)
    names = read_names(SERIES[series], base)
    regions = [Region("ram", 0, base), Region("io", base, end), Region("ram", end, 0x10000)]
    return Part(name="68HC" + (name if name[0].isdigit() else "11" + name), family="hc11", name_table="hc11",
                code_size=0x10000, eeprom_size=eeprom_size, ram=(0x40 if series == "D" else 0, ram_end),
                regions=[region for region in regions if region.begin < region.end], names=names,
                ports=ports(series, {name.spelling: name.value for name in names if name.is_register}))


def parts() -> list[Part]:
    return [make_part(*row) for row in PARTS]
