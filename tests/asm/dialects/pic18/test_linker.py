"""Relocatable PIC18 programs, against gplink."""
import random

from pic18_harness import Pic18Test, image_at

SCRIPT = """
    // A loader's memory
    LIBPATH .
    #IFDEF _EXTENDEDMODE
      DATABANK NAME=low START=0x0 END=0x5F
    #ELSE
      ACCESSBANK NAME=low START=0x10 END=0x5F
    #FI
    CODEPAGE NAME=vectors START=0x0 END=0x1F PROTECTED
    CODEPAGE NAME=loader START=0x20 END=0x3F FILL=0x1234
    CODEPAGE NAME=tables START=0x400 END=0x4FF PROTECTED
    DATABANK NAME=bank1 START=0x100 END=0x1FF
    DATABANK NAME=usb START=0x400 END=0x4FF PROTECTED
    SECTION NAME=font ROM=tables
    SECTION NAME=packets RAM=usb
    """


def random_module(generator: random.Random, number: int, count: int) -> str:
    """Sections of many kinds and sizes, whose code holds the addresses of this module's and the next's."""
    other = (number + 1) % count
    lines = [f" global entry{number}, cell{number}_0", f" extern entry{other}, cell{other}_0"]
    kinds = generator.choices(["udata", "udata_acs", "udata_ovr", "access_ovr"], k=3)
    for index, kind in enumerate(kinds):
        name = generator.choice([f"{kind}_common{index}", f"own{number}_{index}"])
        size = generator.randint(1, 9 if "ac" in kind else 50)
        lines += [f"{name} {kind}", f"cell{number}_{index} res .{size}"]
    address = number * 0x100 + generator.randrange(0, 0x80, 2)
    lines += [f"fixed{number} code 0x{address:x}", f" call entry{other}"]
    lines += [generator.choice([" code", f"text{number} code"]), f"entry{number} movff cell{other}_0, WREG"]
    lines += [f" banksel cell{number}_{index}\n incf cell{number}_{index}, F" for index in range(3)]
    return "\n".join(lines + [" nop"] * generator.randrange(60))


class LinkerTest(Pic18Test):
    def test_places_sections_as_gplink_does(self):
        # Banks of different sizes, because versions of gplink choose differently among equal gaps.
        banks = [f"DATABANK NAME=b{n} START=0x{n}00 END=0x{n}{0x45 + 13 * n:x}\n" for n in range(1, 8)]
        self.write("map.lkr", "CODEPAGE NAME=page START=0x0 END=0x7FFF\n"
                              "ACCESSBANK NAME=near START=0x0 END=0x5F\n" + "".join(banks))
        for seed in range(8):
            with self.subTest(seed):
                generator = random.Random(seed)
                sources = [self.module(random_module(generator, n, 3), f"m{n}.asm") for n in range(3)]
                self.assertEqual(self.build(*sources, "map.lkr"), self.gplink(sources, "-s", "map.lkr"))

    def test_initialised_data_gets_its_copy_and_table(self):
        sources = [self.module("""
             extern _cinit
            greeting idata
            text db "hello"
             dw "ab", 0x1234
             res 2
            near idata_acs
            flags db 1, 2
             code
             lfsr 0, text
             movf flags, W
             movlw low _cinit""")]
        self.assertEqual(self.build(*sources), self.gplink(sources))

    def test_only_touched_configuration_bytes_are_written(self):
        sources = [self.module(" code\n nop"), self.module(" config WDT = OFF", "b.asm")]
        self.assertEqual(self.build(*sources), self.gplink(sources))

    def test_follows_a_script(self):
        self.write("map.lkr", SCRIPT)
        source = self.module("""
            packets udata
            packet res 8
             udata
            plain res 1
             udata_acs
            near res 1
            font code
            glyphs db 1, 2
            start code 0
             goto main
             code
            main dw packet, plain, near, glyphs""")
        expected = self.gplink([source], "-s", "map.lkr")
        self.assertEqual(self.build(source, "map.lkr"), expected)
        self.assertEqual(self.build(source, "--linker-script", "map.lkr"), expected)

    def test_mplink_puts_an_empty_table_in_the_smallest_gap(self):
        # As in the maps of MPLINK 5.
        source = self.module(" org 0\n reset\n org 0x20\n reset\n org 0x28\n reset")
        self.assertEqual(self.build(source, "--mplink"),
                         image_at(0, "ff00") | image_at(0x20, "ff000000") | image_at(0x28, "ff00"))

    def test_a_proof_crosses_modules_and_sees_its_own_names(self):
        caller = self.module("""
             extern wait
            TURNS equ 1
             code
            ;@ routine
            ;@   cycles == 16 + TURNS
            main call wait
             return""")
        callee = """
             global wait
            TURNS equ {}
             udata_acs
            left res 1
             code
            ;@ routine
            ;@   cycles == 3*TURNS + 4
            wait movlw TURNS
             movwf left
            again decfsz left
             bra again
             nop
             return"""
        self.isocycle("check", caller, self.module(callee.format(3), "b.asm"))
        report = self.report("check", caller, self.module(callee.format(4), "b.asm"), status=1)
        self.assertEqual({block["name"]: block["verdict"] for block in report["blocks"]},
                         {"main": "violated", "wait": "proved"})

    def test_errors(self):
        other = self.module(" global shared\nvars udata\nshared res 1\nprivate res 1", "b.asm")
        for body, place, text in [
            ("big udata\n res 0x101", "a.asm:3", "needs 257 bytes of banked RAM, but the largest"),
            ("one udata 0x100\n res 4\ntwo udata 0x102\n res 1", "a.asm:5", "overlaps"),
            ("vars code\n nop", "b.asm:4", "of another kind"),
            (" udata\n nop", "a.asm:4", "must stand in a code section"),
            (" udata\n db 1", "a.asm:4", "cannot hold data"),
            (" extern private\n code\n clrf private", "a.asm:5", "'private'"),
            (" code\n clrf shared", "a.asm:4", "'shared'"),
        ]:
            with self.subTest(body):
                self.assert_error(place, text, self.module(body), other)

    def test_errors_in_a_script(self):
        source = self.module(" code\n nop")
        for line, text in [("CODEPAGE NAME=page START=0", "needs END="),
                           ("CODEPAGE NAME=page START=8 END=2", "ends before it starts"),
                           ("CODEPAGE NAME=page START=0 END=0xG", "'0xG' is not a number"),
                           ("SECTION NAME=x ROM=nowhere", "'nowhere'"),
                           ("#FI", "has no #IFDEF"),
                           ("INCLUDE map.lkr", "at most 64 files"),
                           ("MEMORY {", "not a linker script command")]:
            with self.subTest(line):
                self.write("map.lkr", f"LIBPATH .\n{line}\n")
                self.assert_error("map.lkr:2", text, source, "map.lkr")
