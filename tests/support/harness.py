"""What the end-to-end tests share. CTest names the program under test in $ISOCYCLE."""
import json
import os
import subprocess
import tempfile
import textwrap
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
ISOCYCLE = Path(os.environ.get("ISOCYCLE", ROOT / "build" / "isocycle")).resolve()


def validate(document: Any, schema: str) -> None:
    """Raise unless the document fits share/schemas/SCHEMA.schema.json."""
    import jsonschema  # here, because it is slow to load and most tests do without it

    rules = json.loads((ROOT / "share" / "schemas" / f"{schema}.schema.json").read_text())
    jsonschema.Draft7Validator(rules).validate(document)


class ProgramTest(unittest.TestCase):
    """Gives each test an empty folder, in which its commands run."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="isocycle-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()

    def write(self, name: str, contents: str | bytes) -> Path:
        """Text that starts with a line break loses that, and the indentation that its lines share."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(contents, str):
            contents = textwrap.dedent(contents[1:]) if contents.startswith("\n") else contents
            contents = contents.encode()
        path.write_bytes(contents)
        return path

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def command(self, *words: str | Path, status: int | None = 0,
                **options: Any) -> subprocess.CompletedProcess[str]:
        """Run any program and check its exit status, unless that is None. Options go to subprocess.run."""
        options = {"cwd": self.folder, "timeout": 120, **options}
        run = subprocess.run(words, capture_output=True, text=True, errors="replace", check=False, **options)
        if status is not None:
            self.assertEqual(run.returncode, status, f"{words}\n{run.stdout[-2000:]}{run.stderr[-4000:]}")
        return run

    def isocycle(self, *words: str | Path, status: int | None = 0,
                 **options: Any) -> subprocess.CompletedProcess[str]:
        return self.command(ISOCYCLE, *words, status=status, **options)

    def report(self, *words: str | Path, status: int | None = 0) -> Any:
        """The JSON report of an isocycle command, checked against its schema."""
        document = json.loads(self.isocycle(*words, "--json", "-", status=status).stdout)
        validate(document, "report")
        return document
