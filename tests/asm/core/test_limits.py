"""Runaway input ends in a short refusal with its place, under a cap of 1 GiB."""
import resource

from harness import ProgramTest

AVR = ".device ATmega2560\n"
PIC = " list p=18f452\n"


def doubling(first, step, last):
    return first + "".join(step.format(n=n + 1, p=n) for n in range(40)) + last


RUNAWAYS = {
    "a file that includes itself": AVR + '.include "a.asm"\n',
    "a macro that calls itself": AVR + ".macro m\nm\n.endm\nm\n",
    "an argument that doubles": AVR + ".macro m\nm @0@0\n.endm\nm x\n",
    "macros that double": doubling(AVR + ".macro m0\nnop\n.endm\n",
                                   ".macro m{n}\nm{p}\nm{p}\n.endm\n", "m40\n"),
    "defines that double": doubling(AVR + "#define d0 1\n", "#define d{n} d{p}+d{p}\n", ".dw d40\n"),
    "empty defines that double": doubling(AVR + "#define d0()\n", "#define d{n}() d{p}()d{p}()\n", "d40()\n"),
    "brackets": AVR + ".dw " + "(" * 200_000 + "\n",
    "signs": AVR + ".dw " + "-" * 200_000 + "1\n",
    "uses of a define": AVR + "#define f(a) a\n.dw " + "f(" * 100_000 + ")" * 100_000 + "\n",
    "conditionals": AVR + ".if 1\n" * 100_000,
    "a reservation": AVR + ".dseg\n.byte 1 << 31\n",
    "a message in macros that double": doubling(AVR + '.macro m0\n.message "x"\n.endm\n',
                                                ".macro m{n}\nm{p}\nm{p}\n.endm\n", "m40\n"),
    "an endless loop": PIC + " while 1\n endw\n end\n",
    "a fill": " org 0\n ldaa #1\n fill 0,$7FFFFFFF\n",
}


BLOCK = AVR + "f: ret\n;@ routine f\n"
HUGE_CONTRACTS = {
    "a sum of places": ";@ cycles == " + "r16+" * 200_000 + "1\n",
    "sets within sets": ";@ cycles == " + "(1 in {" * 60 + "1" + "})" * 60 + "\n",
    "bits of bits": ";@ cycles == " + "r16." * 200_000 + "1\n",
    "requirements": ";@ cycles == 4\n" * 1000,
    "inputs": "".join(f";@ input n{n} = r16\n" for n in range(60_000)),
    "events": "".join(f";@ event e{n} = write r16\n" for n in range(60_000)),
}


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


class LimitsTest(ProgramTest):
    def test_refusals(self):
        for name, source in RUNAWAYS.items():
            with self.subTest(name):
                self.write("a.asm", source)
                run = self.isocycle("check", "a.asm", status=2, preexec_fn=cap_memory)
                self.assertRegex(run.stderr, r"a\.asm:\d+:\d+: error: .*\[(limit|out-of-range)\]")
                self.assertLess(len(run.stderr), 4000)

    def test_huge_contracts(self):
        for name, contract in HUGE_CONTRACTS.items():
            with self.subTest(name):
                self.write("a.asm", BLOCK + contract)
                run = self.isocycle("check", "a.asm", status=2, preexec_fn=cap_memory)
                self.assertRegex(run.stderr, r"a\.asm:\d+:\d+: error: .*(more than|at most) \d+")
                self.assertLess(len(run.stderr), 4000)

    def test_many_violations_of_a_long_routine(self):
        loop = "f: clr r24\nclr r25\nl: sbiw r24,1\nbrne l\nret\n"
        self.write("a.asm", AVR + ";@ routine f\n" + ";@ cycles == 4\n" * 256 + loop)
        run = self.isocycle("check", "a.asm", status=1, preexec_fn=cap_memory)
        self.assertEqual(run.stderr.count(f"f takes {2 + 65536 * 4 - 1 + 5} cycles"), 256)

    def test_a_loop_that_counts_64_bits(self):
        loop = "".join(f" decfsz {n},f,0\n bra f\n" for n in range(8))
        self.write("a.asm", PIC + ";@ routine f\n;@ balanced\nf\n" + loop + " return\n end\n")
        run = self.isocycle("check", "a.asm", status=1, preexec_fn=cap_memory)
        self.assertRegex(run.stderr, r"a\.asm:\d+:\d+: note: the proof's budget ran out here")

    def test_conditions_that_grow_with_every_round(self):
        """Each round rules out one more value of a sum, far from the last."""
        add = "add r24,r16\nadc r25,r17\nadc r26,r18\n"
        loop = "l: subi r24,3\nsbci r25,0\nsbci r26,0\nbrne l\nret\n"
        self.write("a.asm", AVR + ";@ routine f\n;@ cycles > 0\nf: " + add + loop)
        self.assertIn("budget", self.isocycle("check", "a.asm", status=1, preexec_fn=cap_memory).stderr)

    def test_unused_defines_cost_nothing(self):
        self.write("a.asm", doubling(AVR + "#define d0 1\n", "#define d{n} d{p}+d{p}\n", "nop\n"))
        self.isocycle("check", "a.asm", preexec_fn=cap_memory)

    def test_errors_stop_at_their_limit(self):
        self.write("a.asm", AVR + "".join(f"rjmp lost{n}\n" for n in range(2000)))
        run = self.isocycle("check", "a.asm", status=2)
        self.assertIn("only the first 500 errors are shown", run.stderr)

    def test_many_forward_references_are_no_errors(self):
        self.write("a.asm", AVR + "".join(f"rjmp l{n}\nl{n}:\n" for n in range(2000)))
        self.isocycle("build", "a.asm", "-o", "a.bin")
        self.assertEqual((self.folder / "a.bin").read_bytes(), b"\x00\xc0" * 2000)
