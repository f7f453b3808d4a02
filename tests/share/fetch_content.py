"""FetchContent from a git URL. It compiles the whole product, so only `./dev fetch-content` runs it."""
import shutil

from harness import ROOT
from user_project import UserProjectTest


class FetchContent(UserProjectTest):
    def test_a_project_fetches_builds_and_uses_isocycle(self) -> None:
        self.command("git", "clone", "--quiet", ROOT, "origin")
        commit = self.command("git", "-C", "origin", "rev-parse", "HEAD").stdout.strip()
        url = (self.folder / "origin").as_uri()
        self.configure_firmware(
            "include(FetchContent)\n"
            f"FetchContent_Declare(isocycle GIT_REPOSITORY {url} GIT_TAG {commit})\n"
            "FetchContent_MakeAvailable(isocycle)", "-G", "Ninja")
        self.assert_build_guards_timing()

        (self.folder / "out/_deps/isocycle-src/examples/hc11-graph").rename(self.folder / "example")
        for checkout in ("origin", "out/_deps/isocycle-src"):
            shutil.rmtree(self.folder / checkout)
        run = self.command(self.folder / "out/_deps/isocycle-build/isocycle", "check", "example/main.asm")
        self.assertIn("proved   GData: 116 cycles", run.stdout)
