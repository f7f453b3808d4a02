"""Exit statuses, and which files build and check leave behind."""
import json
import os
import resource
import shutil
import signal
import subprocess

from harness import ISOCYCLE, ProgramTest, validate
from samples import DRIFTED, PULSE, PULSE_BYTES

WITH_EEPROM = PULSE + ".eseg\n.db 1, 2\n"


class Case(ProgramTest):
    def names(self):
        return sorted(str(path.relative_to(self.folder)) for path in self.folder.rglob("*") if path.is_file())


class Images(Case):
    def test_the_image_is_named_after_the_source(self):
        self.write("a dir/pulse.asm", PULSE)
        self.write("clock.asm", " org $E000\n ldaa #1\n rts\n")
        run = self.isocycle("build", "a dir/pulse.asm")
        self.isocycle("build", "clock.asm")
        self.assertEqual(self.names(), ["a dir/pulse.asm", "a dir/pulse.hex", "clock.asm", "clock.s19"])
        self.assertEqual((run.stdout, run.stderr), ("proved   pulse: 9 cycles\n", ""))

    def test_the_ending_chooses_the_format(self):
        self.write("pulse.asm", PULSE)
        for name, kind in (("out.HEX", "ihex"), ("out.s19", "srec"), ("out.bin", "binary")):
            self.isocycle("build", "pulse.asm", "-o", name)
            self.command("avr-objcopy", "-I", kind, "-O", "binary", name, "back")
            self.assertEqual((self.folder / "back").read_bytes(), PULSE_BYTES)
        run = self.isocycle("build", "pulse.asm", "-o", "x.hxe", status=2)
        self.assertIn(".hex, .s19 or .bin", run.stderr)

    def test_a_binary_leaves_out_the_pic18_configuration(self):
        self.write("pic.asm", " list p=18f452\n config OSC=HS\n org 0\n movlw 0x12\n end\n")
        self.isocycle("build", "pic.asm", "-o", "pic.bin")
        self.assertEqual((self.folder / "pic.bin").read_bytes(), b"\x12\x0e")

    def test_the_eeprom_goes_beside_the_image(self):
        self.write("pulse.asm", WITH_EEPROM)
        self.isocycle("build", "pulse.asm", "-o", "one.hex")
        self.isocycle("build", "pulse.asm", "-o", "two.hex", "--eeprom", "data.hex")
        self.assertEqual(self.names(), ["data.hex", "one.eep", "one.hex", "pulse.asm", "two.hex"])
        self.assertIn(":020000000102FB", self.read("one.eep"))

    def test_check_writes_and_removes_no_image(self):
        self.write("good.asm", PULSE)
        self.write("bad.asm", DRIFTED)
        self.write("bad.hex", "old")
        self.isocycle("check", "good.asm", "-o", "x.hex")
        self.isocycle("check", "bad.asm", status=1)
        self.assertEqual(self.names(), ["bad.asm", "bad.hex", "good.asm"])

    def test_a_failed_build_removes_the_old_images(self):
        for source, status in ((DRIFTED + ".eseg\n.db 1\n", 1), (WITH_EEPROM + ".cseg\n ldi r0, 1\n", 2)):
            self.write("pulse.asm", WITH_EEPROM)
            self.isocycle("build", "pulse.asm", "--stamp", "done")
            self.assertEqual(self.names(), ["done", "pulse.asm", "pulse.eep", "pulse.hex"])
            self.write("pulse.asm", source)
            self.isocycle("build", "pulse.asm", "--stamp", "done", status=status)
            self.assertEqual(self.names(), ["pulse.asm"])

    def test_an_old_image_goes_even_if_the_chip_is_not_known(self):
        self.write("pulse.asm", PULSE)
        self.isocycle("build", "pulse.asm")
        self.assertEqual(self.report("build", "pulse.asm", "--device", "typo", status=2)["device"], "")
        self.assertEqual(self.names(), ["pulse.asm"])

    def test_a_mistyped_source_costs_no_file(self):
        self.write("precious.hex", "kept")
        self.write("precious.s19", "kept")
        self.isocycle("build", "precious.asm", status=2)
        self.assertEqual(self.names(), ["precious.hex", "precious.s19"])

    def test_no_verify_takes_contracts_for_comments(self):
        self.write("pulse.asm", DRIFTED + ";@ nonsense\n")
        self.write("pulse.timing", "more nonsense\n")
        self.assertEqual(self.report("build", "pulse.asm", "--no-verify")["blocks"], [])
        self.assertIn("pulse.hex", self.names())

    def test_the_timing_file_beside_the_source_is_read_unless_another_is_named(self):
        self.write("pulse.asm", PULSE.replace(";@", ";"))
        self.write("pulse.timing", "routine pulse\n cycles == 8\n")
        self.write("other.timing", "routine pulse\n cycles == 9\n")
        self.isocycle("check", "pulse.asm", status=1)
        self.isocycle("check", "pulse.asm", "--timing", "other.timing")
        self.isocycle("check", "pulse.asm", "--timing", "missing.timing", status=2)


class SafeOutputs(Case):
    def test_no_output_replaces_an_input(self):
        inputs = {"main.src": '.include "part.hex"\n', "part.hex": PULSE, "main.timing": "# none\n",
                  "unread.asm": "; mine\n"}
        for name, text in inputs.items():
            self.write(name, text)
        (self.folder / "link.hex").symlink_to("main.src")
        for option, name in (("-o", "part.hex"), ("-o", "link.hex"), ("--json", "./main.src"),
                             ("--listing", "main.timing"), ("--depfile", "part.hex"), ("--ir", "unread.asm")):
            with self.subTest(option=option, name=name):
                run = self.isocycle("build", "main.src", option, name, status=2)
                self.assertIn("is an input", run.stderr)
                self.assertEqual({name: self.read(name) for name in inputs}, inputs)

    def test_a_bad_call_spares_its_inputs_too(self):
        self.write("main.src", PULSE)
        self.isocycle("build", "main.src", "--unknown", "--json", "main.src", status=2)
        self.assertEqual(self.read("main.src"), PULSE)

    def test_two_outputs_cannot_share_a_place(self):
        self.write("pulse.asm", PULSE)
        for place in ("report", "-"):
            self.isocycle("build", "pulse.asm", "--ir", place, "--json", place, status=2)
            self.assertNotIn("pulse.hex", self.names())

    def test_a_write_that_runs_out_of_room_leaves_nothing(self):
        self.write("big.asm", PULSE + " nop\n" * 2000)
        self.isocycle("build", "big.asm")
        run = self.isocycle("build", "big.asm", status=2,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
        self.assertIn("cannot write 'big.hex'", run.stderr)
        self.assertEqual(self.names(), ["big.asm"])

    def test_a_full_disk_is_an_error(self):
        self.write("pulse.asm", PULSE)
        (self.folder / "full.hex").symlink_to("/dev/full")
        self.assertIn("No space left", self.isocycle("build", "pulse.asm", "-o", "full.hex", status=2).stderr)

    def test_a_read_only_folder_keeps_what_it_has(self):
        self.write("pulse.asm", PULSE)
        self.write("pulse.hex", "old")
        program = shutil.copy(ISOCYCLE, self.folder / "isocycle")  # where any user can start it
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o700)
        unprivileged = {"user": 65534} if os.geteuid() == 0 else {}
        run = self.command(program, "build", "pulse.asm", status=2, **unprivileged)
        self.assertIn("cannot write 'pulse.hex': Permission denied", run.stderr)
        self.assertIn("cannot remove the outdated 'pulse.hex'", run.stderr)
        self.assertEqual(self.names(), ["isocycle", "pulse.asm", "pulse.hex"])
        self.assertEqual(self.read("pulse.hex"), "old")

    def test_a_signal_during_the_write_leaves_the_old_image_or_the_new(self):
        self.write("big.asm", " list p=18f452\n fill 0x1234, 0x1F0000\n end\n")
        self.isocycle("build", "big.asm")
        whole = self.read("big.hex")
        for stop in (signal.SIGTERM, signal.SIGINT, signal.SIGKILL):
            image = self.write("big.hex", "old")
            with subprocess.Popen([ISOCYCLE, "build", "big.asm", "-q", "-w"], cwd=self.folder) as build:
                while build.poll() is None and len(os.listdir(self.folder)) == 2:
                    if image.stat().st_size != len("old"):
                        break
                build.send_signal(stop)
            self.assertTrue(self.read("big.hex") in ("old", whole))
            if stop != signal.SIGKILL:
                self.assertEqual(self.names(), ["big.asm", "big.hex"])

    def test_an_unwritable_image_is_in_the_report(self):
        self.write("pulse.asm", PULSE)
        report = self.report("build", "pulse.asm", "-o", "no/such/folder.hex", status=2)
        self.assertEqual(report["verdict"], "error")
        self.assertIn("no/such/folder.hex", report["diagnostics"][0]["message"])

    def test_an_unwritable_report_fails_the_build(self):
        self.write("pulse.asm", PULSE)
        self.isocycle("build", "pulse.asm", "--json", "no/such/folder.json", status=2)
        self.assertEqual(self.names(), ["pulse.asm"])

    def test_an_image_is_replaced_whole_and_behind_its_link(self):
        self.write("pulse.asm", PULSE)
        old = self.write("real.bin", "old")
        (self.folder / "link.bin").symlink_to("real.bin")
        with old.open() as reader:
            self.isocycle("build", "pulse.asm", "-o", "link.bin")
            self.assertEqual(reader.read(), "old")
        self.assertTrue((self.folder / "link.bin").is_symlink())
        self.assertEqual(old.read_bytes(), PULSE_BYTES)
        self.assertEqual(self.names(), ["link.bin", "pulse.asm", "real.bin"])

    def test_a_pipe_is_written_and_not_replaced(self):
        self.write("pulse.asm", PULSE)
        os.mkfifo(self.folder / "pipe.bin")
        reader = os.open(self.folder / "pipe.bin", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.isocycle("build", "pulse.asm", "-o", "pipe.bin")
        self.assertEqual(os.read(reader, 100), PULSE_BYTES)


class Calls(Case):
    def test_a_bad_call_names_its_fault_and_still_reports(self):
        self.write("pulse.asm", PULSE)
        for words, said in ((["--targte", "avr"], "did you mean '--target'"), (["--target", "z80"], "'z80'"),
                            (["--radix", "17"], "from 2 to 16"), (["--clock", "fast"], "not a frequency"),
                            (["--device", "nosuchchip"], "nosuchchip"), (["--jobs=0"], "--jobs"),
                            (["--effort", "nan"], "--effort"), (["--quiet=1"], "takes no value"),
                            (["--timing"], "needs a value"), (["--variant", "x"], "project file")):
            with self.subTest(words=words):
                run = self.isocycle("build", "pulse.asm", *words, "--json", "out.json", status=2)
                report = json.loads(self.read("out.json"))
                validate(report, "report")
                self.assertEqual(report["verdict"], "error")
                self.assertIn(said, report["diagnostics"][0]["message"])
                self.assertIn(said, run.stderr)
                self.assertNotIn("pulse.hex", self.names())

    def test_options_take_their_values_in_every_usual_way(self):
        self.write("lib/value.inc", ".db A, B, C, D\n")
        self.write("-odd.asm", '.device ATmega8\n.include "value.inc"\n')
        self.isocycle("build", "-Ilib", "-DA", "-D", "B=9", "-DB=2", "--define=C=3", "--define", "D=4",
                      "-oout.bin", "--", "-odd.asm")
        self.assertEqual((self.folder / "out.bin").read_bytes(), bytes([1, 2, 3, 4]))

    def test_the_program_itself(self):
        self.assertRegex(self.isocycle("--version").stdout, r"^isocycle \d+\.\d+\.\d+\n$")
        self.assertIn("--depfile", self.isocycle("help", "build").stdout)
        self.assertIn("usage:", self.isocycle(status=2).stderr)
        self.assertIn("did you mean 'build'", self.isocycle("biuld", status=2).stderr)


class Make(Case):
    def test_make_follows_includes_and_keeps_failing(self):
        self.write("main.asm", '.include "my part.inc"\n')
        part = self.write("my part.inc", PULSE)
        self.write("Makefile",
                   f"main.hex: main.asm\n\t'{ISOCYCLE}' build $< --depfile main.d\n-include main.d\n")
        self.command("make")
        self.command("make", "--question")
        part.write_text(DRIFTED)
        later = (self.folder / "main.hex").stat().st_mtime + 1
        os.utime(part, (later, later))
        for _ in range(2):
            self.assertIn("10 cycles", self.command("make", status=2).stderr)
        part.unlink()
        self.write("main.asm", PULSE)
        self.command("make")
