"""Runs the commands as a user would. TRAWL names the trawl program."""

import os
import pty
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

TRAWL = os.environ["TRAWL"]
TAGGER = str(Path(TRAWL).with_name("trawl-rsyslog"))
ROOT = Path(__file__).resolve().parents[2]
SAMPLE = ROOT / "examples" / "sample.log"
ENVIRONMENT = {**os.environ, "LC_ALL": "C", "TERM": "xterm", "NO_COLOR": ""}
IS_SANITIZED = bool(os.environ.get("SANITIZERS"))


def run(*arguments, text=b"", program=TRAWL, **options):
    options.setdefault("stdout", subprocess.PIPE)
    options.setdefault("stderr", subprocess.PIPE)
    options.setdefault("env", ENVIRONMENT)
    done = subprocess.run([program, *arguments], input=text, timeout=120, **options)
    return done.returncode, done.stdout, done.stderr


def output(*arguments, **options):
    return run(*arguments, **options)[1]


def on_terminal(*arguments, stream="stdout", **options):
    """What a terminal receives, which must be little enough for it to hold."""
    screen, device = pty.openpty()
    run(*arguments, **{stream: device}, **options)
    os.close(device)
    shown = b""
    try:
        while piece := os.read(screen, 4096):
            shown += piece
    except OSError:
        pass
    os.close(screen)
    return shown.replace(b"\r\n", b"\n")


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def file(self, name, contents):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(contents)
        return str(self.folder / name)

    def assert_trouble(self, result, words, printed=b""):
        self.assertEqual(result[:2], (2, printed))
        self.assertIn(words, result[2])

    def assert_like_grep(self, *arguments, **options):
        with self.subTest(arguments=arguments):
            self.assertEqual(run(*arguments, **options)[:2],
                             run(*arguments, program="grep", **options)[:2])
