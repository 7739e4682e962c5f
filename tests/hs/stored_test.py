"""Opens databases that another release or another library stored. PROGRAM names hs-stored."""

import os
import tempfile
import unittest
from pathlib import Path

from libraries import HYPERSCAN, OURS, output_on

PROGRAM = os.environ["PROGRAM"]
# Made once, by `hs-stored write` on a little-endian machine. Never make it again: it stands for
# the files that users have kept. A new version of the format gets a new file beside it.
VERSION_1 = Path(__file__).with_name("database_v1.bin")
EVENTS = """5:0-0 13:0-2 13:0-3 1:0-9 2:0-13 3:0-18 4:0-23 6:0-33 7:0-33 8:0-37 9:38-44 11:0-49
    12:0-54 14:0-66 15:0-72 16:0-78 4000000000:0-90 4000000000:0-93""".split()
INVALID, PLATFORM_ERROR = "-1", "-6"


class Stored(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.file = Path(folder.name, "database")

    def assert_events(self, library, file):
        self.assertCountEqual(output_on(library, PROGRAM, "scan", file).split(), EVENTS)

    def test_version_1_opens(self):
        self.assert_events(OURS, VERSION_1)

    def test_each_library_opens_its_own(self):
        for library in filter(None, [OURS, HYPERSCAN]):
            output_on(library, PROGRAM, "write", self.file)
            self.assert_events(library, self.file)

    @unittest.skipUnless(HYPERSCAN, "Hyperscan is absent")
    def test_each_library_refuses_the_other_s(self):
        for writer, reader, kind, code in [(HYPERSCAN, OURS, "", PLATFORM_ERROR),
                                           (HYPERSCAN, OURS, "-image", PLATFORM_ERROR),
                                           (OURS, HYPERSCAN, "", INVALID)]:
            output_on(writer, PROGRAM, "write" + kind, self.file)
            codes = output_on(reader, PROGRAM, "open" + kind, self.file).split()
            self.assertEqual(codes, [code] * 3, (writer, kind))
