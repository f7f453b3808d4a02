"""Builds small PIC18 programs with isocycle and with gputils."""
import textwrap

from harness import ProgramTest

Image = dict[int, int]


def image_at(address: int, digits: str) -> Image:
    return dict(enumerate(bytes.fromhex(digits), address))


class Pic18Test(ProgramTest):
    def module(self, body: str, name: str = "a.asm", part: str = "18f4550") -> str:
        """Write a source whose third line is the first of the body."""
        body = textwrap.dedent(body[1:]) if body.startswith("\n") else body
        self.write(name, f" list p={part}\n #include <p{part}.inc>\n{body}\n end\n")
        return name

    def read_image(self, name: str) -> Image:
        image: Image = {}
        base = 0
        for line in self.read(name).split():
            record = bytes.fromhex(line[1:])
            if record[3] == 0:
                image.update(enumerate(record[4:-1], base + record[1] * 256 + record[2]))
            elif record[3] == 4:
                base = int.from_bytes(record[4:-1], "big") << 16
        return image

    def build(self, *words: str) -> Image:
        self.isocycle("build", *words, "-o", "ours.hex")
        return self.read_image("ours.hex")

    def gpasm(self, *words: str) -> Image:
        self.command("gpasm", "-o", "peer.hex", *words)
        return self.read_image("peer.hex")

    def gplink(self, sources: list[str], *options: str) -> Image:
        for source in sources:
            self.command("gpasm", "-c", source)
        objects = [source.replace(".asm", ".o") for source in sources]
        self.command("gplink", "-o", "peer.hex", *options, *objects)
        return self.read_image("peer.hex")

    def assert_error(self, place: str, text: str, *words: str) -> None:
        """The build's only error is at FILE:LINE and holds the text."""
        said = self.isocycle("build", *words, status=2).stderr
        errors = [line for line in said.splitlines() if " error: " in line]
        self.assertEqual(len(errors), 1, said)
        self.assertTrue(errors[0].startswith(place + ":"), said)
        self.assertIn(text, errors[0])
