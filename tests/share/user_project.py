"""A user's firmware project, for the tests of the ways to install isocycle."""
import os
import time

from harness import ProgramTest
from samples import DRIFTED, PULSE


class UserProjectTest(ProgramTest):
    def edit(self, name: str, text: str) -> None:
        """The file then is newer than any product of the build, however coarse the file system's clock."""
        path = self.write(name, text)
        now = time.time_ns()
        os.utime(path, ns=(now, now))

    def configure_firmware(self, setup: str, *options: str) -> None:
        """`setup` is the CMake code that brings isocycle in."""
        self.write("user project/CMakeLists.txt",
                   f"cmake_minimum_required(VERSION 3.21)\nproject(lamp NONE)\n{setup}\n"
                   "isocycle_add_firmware(lamp SOURCES main.asm INCLUDE_DIRECTORIES lib DEFINITIONS ON=1)\n")
        self.write("user project/main.asm", '.if ON\n.include "pulse.inc"\n.endif\n')
        self.write("user project/lib/pulse.inc", PULSE)
        self.command("cmake", "-S", "user project", "-B", "out", *options)

    def assert_build_guards_timing(self) -> None:
        image = self.folder / "out" / "lamp.hex"
        self.command("cmake", "--build", "out", "--parallel", str(os.cpu_count()), timeout=3600)
        self.assertTrue(image.exists())
        self.assertNotIn("Assembling", self.command("cmake", "--build", "out").stdout)

        self.edit("user project/lib/pulse.inc", DRIFTED)
        for _ in range(2):
            run = self.command("cmake", "--build", "out", status=None)
            self.assertNotEqual(run.returncode, 0)
            self.assertIn("pulse takes 10 cycles", run.stdout + run.stderr)
            self.assertFalse(image.exists())

        self.edit("user project/lib/pulse.inc", PULSE)
        self.command("cmake", "--build", "out")
        self.assertTrue(image.exists())
