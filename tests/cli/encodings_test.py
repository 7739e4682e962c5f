"""How an encoding is told, and how its bytes are read."""

import array
import fcntl
import os
import random
import select
import subprocess
import termios

from harness import TRAWL, InFolder, output, run

FORMS = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


def printed_while_open(arguments, pieces):
    """Writes each piece once the one before has been read, and leaves the pipe open."""
    with subprocess.Popen([TRAWL, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, bufsize=0) as search:
        for piece in pieces:
            search.stdin.write(piece)
            unread = array.array("i", [1])
            while unread[0] > 0 and search.poll() is None:
                fcntl.ioctl(search.stdin, termios.FIONREAD, unread)
                os.sched_yield()
        is_ready = select.select([search.stdout], [], [], 10)[0]
        return search.stdout.read(4096) if is_ready else None


def singly(text):
    return [bytes([byte]) for byte in text]


class Recognising(InFolder):
    def test_a_binary_that_begins_as_a_mark_does_is_searched_as_bytes(self):
        noise = random.Random(1).randbytes(9000)
        for mark in ["\ufeff".encode(form) for form in FORMS]:
            for rest in [noise + b"key" + noise, b"\xd8\xd8\xd8\xd8key\0\0\1", b"key\n", b"key",
                         b"a line with the key in it!", bytes(100) + b"key\n"]:
                status, printed, errors = run("-ao", "key", text=mark + rest)
                self.assertEqual((status, printed), (0, b"key\n"), (mark, rest[:20]))
                self.assertIn(b"--encoding UTF-", errors)

    def test_short_text_without_ascii_bears_out_its_mark(self):
        for text in ["上海", "中", "ਪੰਜਾਬੀ", "ありがとうございました", "\U0001F600", "\ue0a0 up\n"]:
            for form in FORMS:
                self.assertEqual(run("-cF", text.strip(), text=("\ufeff" + text).encode(form)),
                                 (0, b"1\n", b""), (text, form))

    def test_a_pause_changes_nothing_and_holds_up_no_line(self):
        for form in FORMS:
            for line in ["up\n", "сбой up\n", "up 上海\n", "\ufeffup\n"]:
                self.assertEqual(printed_while_open(["-o", "up"], singly(line.encode(form))),
                                 b"up\n", (form, line))
        for line in [b"\n", b"u\n", b"]\n", b"BZh\n", b"LZIP\n", b"P*\n", b"\xff\n", b"a\0 b\1\n"]:
            self.assertEqual(printed_while_open(["-a", ""], singly(line)), line)

    def test_wide_text_after_a_hole(self):
        for form in FORMS:
            for units in [16, 17, 100_001]:
                log = self.file("log", ("\0" * units + "up 1\nup 2\n").encode(form))
                self.assertEqual(run("-b", "^up 2", log),
                                 (0, b"%d:up 2\n" % (units + 5), b""), (form, units))
            self.assertEqual(run("--encoding", form[:6], "-c", "^up", log), (0, b"2\n", b""), form)

    def test_utf16_that_gives_way_to_other_bytes_is_told(self):
        start, line = "\ufeffboot\r\n".encode("utf-16-le"), "up\r\n".encode("utf-16-le")
        for rest in [b"up\r\n", line[1:] + line[:-1]]:
            self.assertIn(b"some lines are not UTF-16LE", run("up", text=start + rest)[2])

    def test_ebcdic_is_named(self):
        self.assertIn(b"EBCDIC", run("ERROR", text="12:00 ERROR up\x85".encode("cp037"))[2])
        self.assertEqual(run("ERROR", text="josé@example.org".encode("latin-1")), (1, b"", b""))


class Named(InFolder):
    def test_a_bad_or_cut_sequence_spoils_only_its_own_line(self):
        for encoding, bad in [("CP949", b"\xa2\xe8"), ("CP949", b"\xb0"), ("GB18030", b"\x81\x30"),
                              ("ISO-2022-JP", b"\x1b$B0"), ("ISO-2022-JP", b"\x1b$B0!"),
                              ("ISO-2022-JP", b"\x1b$"), ("ISO-2022-KR", b"\x0e0"),
                              ("ISO-2022-CN-EXT", b"\x0e"), ("UTF-7", b"+2D0"), ("T.61", b"\xc1")]:
            self.assertEqual(output("--encoding", encoding, "-n", "^ERROR$",
                                    text=b"a" + bad + b"\nERROR\n"), b"2:ERROR\n", (encoding, bad))
        text = b"\x0e\x45\x15" + "ERROR\n".encode("cp037")
        self.assertEqual(output("--encoding=IBM939", "-n", "^ERROR$", text=text), b"2:ERROR\n")

    def test_a_bad_sequence_leaves_its_neighbours_in_place(self):
        for encoding, bad in [("CP949", b"\xa2\xe8"), ("CP1258", b"\x81")]:
            self.assertEqual(output("--encoding", encoding, "", text=b"a" + bad + b"b\n").decode(),
                             "a\ufffdb\n", encoding)

    def test_a_backslash_and_a_tilde_are_as_typed(self):
        for encoding, word in [("SHIFT_JIS", "表"), ("SHIFT_JISX0213", "表"), ("JOHAB", "한")]:
            line = b"C:\\Users\\%s\\~a~\n"
            self.assertEqual(run("--encoding", encoding, "-F", "C:\\Users",
                                 text=line % word.encode(encoding)), (0, line % word.encode(), b""))
        self.assertEqual(output("--encoding=ISO646-DE", "", text=b"\\~\n").decode(), "Öß\n")

    def test_a_name_without_a_byte_order_takes_the_texts(self):
        for names, forms in [(["UTF-16", "ucs-2", "UNICODE"], FORMS[:2]),
                             (["utf32", "UCS-4"], FORMS[2:])]:
            for name in names:
                for form in forms:
                    for line in ["一二\n", "сбой"]:
                        self.assertEqual(run("--encoding", name, "-cx", line.strip(),
                                             text=line.encode(form)), (0, b"1\n", b""), name)
        self.assertEqual(printed_while_open(["--encoding=UTF-16", "up"],
                                            singly("up\n".encode("utf-16-be"))), b"up\n")

    def test_a_wrong_width_or_order_is_told(self):
        self.assertIn(b"seems to be UTF-16BE",
                      run("--encoding=UTF-16LE", "up", text="up\n".encode("utf-16-be"))[2])
        self.assertIn(b"not seem to be UTF-16", run("--encoding=UTF-16", "up", text=b"is up\n")[2])

    def test_either_newline_of_ebcdic_ends_a_line(self):
        text = "up\x85up\nup\r\x85".encode("cp037")
        for encoding in ["IBM037", "IBM1047", "IBM500"]:
            self.assertEqual(run("--encoding", encoding, "-cx", "up", text=text), (0, b"3\n", b""))
