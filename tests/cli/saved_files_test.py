"""Files as they are saved: other line ends and encodings, compression, and holes."""

import bz2
import gzip
import lzma
import random
import struct
import subprocess
import zlib

from harness import TRAWL, InFolder, output, run


def lzip(text):
    stream = lzma.compress(text, lzma.FORMAT_RAW, filters=[{"id": lzma.FILTER_LZMA1, "preset": 0}])
    return b"LZIP\1\x12" + stream + struct.pack("<IQQ", zlib.crc32(text), len(text),
                                                len(stream) + 26)


def compress(text, *flags):
    return output("-c", *flags, program="compress", text=text)


PACKERS = {
    "gzip": gzip.compress,
    "xz": lzma.compress,
    "bzip2": bz2.compress,
    "zstd": lambda text: output("-c", program="zstd", text=text),
    "lz4": lambda text: output("-c", "-B4", program="lz4", text=text),
}
WIDE = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


class Text(InFolder):
    def test_a_return_is_no_part_of_the_line_but_is_printed(self):
        text = b"up\r\n\r\nup \r\nup\rx\nup\r"
        self.assertEqual(output("-n", "up$", text=text), b"1:up\r\n5:up\r\n")
        self.assertEqual(output("-nFx", "up", text=text), b"1:up\r\n5:up\r\n")
        self.assertEqual(output("-n", "^$", text=text), b"2:\r\n")
        self.assertEqual(output("-nv", r"p\s", text=text), b"1:up\r\n2:\r\n5:up\r\n")
        self.assertEqual(output("-om1", "u.*", text=text), b"up\n")
        self.assertEqual(output("-Uc", "up$", text=text), b"0\n")

    def test_marks_and_wide_encodings_in_logs_and_pattern_files(self):
        for encoding in WIDE:
            log = self.file("log", "boot сбой\r\nboot\r\n".encode(encoding))
            patterns = self.file("patterns", "сбой$\r\n\r\n  \r\nnever\r\n".encode(encoding))
            self.assertEqual(run("-c", "^boot", log), (0, b"2\n", b""), encoding)
            self.assertEqual(output("-f", patterns, log), "boot сбой\r\n".encode(), encoding)

    def test_a_mark_is_skipped_in_a_file_that_is_read_in_spans(self):
        log = self.file("log", b"\xef\xbb\xbf" + b"boot\n" * 200_000)
        self.assertEqual(output("-c", "^boot", log), b"200000\n")

    def test_characters_may_straddle_reads(self):
        line = "ж\U0001F600中 up\n"
        log = self.file("log", (line * 50_000).encode("utf-16"))
        self.assertEqual(run("-cx", line.strip(), log), (0, b"50000\n", b""))

    def test_another_encoding_is_never_missed_silently(self):
        log = self.file("log", "сбой\n".encode("cp1251"))
        self.assertIn(b"--encoding", run("сбой", log)[2])
        self.assertEqual(run("up", log)[2], b"")
        self.assertEqual(run("--encoding=cp1251", "сбой", log), (0, "сбой\n".encode(), b""))
        self.assert_trouble(run("-f", log, log), b"log:1:")
        self.assertEqual(output("--encoding=cp1251", "-cf", log, log), b"1\n")

    def test_bytes_that_an_encoding_lacks_are_replaced_and_told(self):
        text = "a\ud800b\nup\n".encode("utf-16", "surrogatepass") + b"x"
        status, printed, errors = run("", text=text)
        self.assertEqual(printed.decode(), "a\ufffdb\nup\n\ufffd\n")
        self.assertIn(b"U+FFFD", errors)

    def test_a_letter_that_the_converter_holds_back_is_not_lost(self):
        self.assertEqual(output("--encoding=cp1258", "-x", "ba", text=b"ba"), b"ba\n")

    def test_a_hole_hides_no_line_and_takes_no_memory(self):
        for size in [16, 4096, 256 << 10, 3_000_001]:
            text = bytes(size) + b"up 1\ncut" + bytes(size) + b"up 2\n"
            for result in [run("--max-line-bytes=300000", "-n", "^up", text=text),
                           run("--max-line-bytes=300000", "-n", "^up", self.file("log", text))]:
                self.assertEqual(result, (0, b"1:up 1\n2:up 2\n", b""), size)


class Compressed(InFolder):
    def test_every_member_is_read_from_a_file_or_a_pipe(self):
        for name, pack in PACKERS.items():
            packed = pack(b"one\n") + pack(b"") + pack(b"two\n" * 99_999) + pack(b"up\n")
            self.assertEqual(run("-n", "up", text=packed), (0, b"100001:up\n", b""), name)
            self.assertEqual(output("-c", "two", self.file("log", packed)), b"99999\n", name)

    def test_layers_and_padding(self):
        packed = gzip.compress(lzma.compress("up\r\n".encode("utf-16"))) + bytes(512)
        self.assertEqual(run("-c", "up$", text=packed), (0, b"1\n", b""))

    def test_a_header_may_arrive_a_byte_at_a_time(self):
        for name in PACKERS:
            packed = output("-c", self.file("a long name", b"up\n"), program=name)
            with subprocess.Popen([TRAWL, "up"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                  bufsize=0) as search:
                for byte in packed:
                    search.stdin.write(bytes([byte]))
                    self.assertRaises(subprocess.TimeoutExpired, search.wait, 0.002)
                self.assertEqual((search.communicate()[0], search.returncode), (b"up\n", 0), name)

    def test_a_cut_or_corrupt_file_gives_the_matches_so_far(self):
        noise = random.Random(1).randbytes(600_000).hex("\n", 40).encode()
        for name, pack in PACKERS.items():
            packed = pack(b"up\n" + noise)
            self.assert_trouble(run("up", text=packed[:-20]), b"cut short", b"up\n")
            self.assert_trouble(run("up", text=packed + b"up\n"), b"something else", b"up\n")
            spoiled = packed[:-3] + bytes([packed[-3] ^ 0xFF]) + packed[-2:]
            self.assert_trouble(run("-c", "", text=spoiled), name.encode(), b"15001\n")

    def test_corrupt_gzip_that_ends_anywhere(self):
        packed = bytes.fromhex("1f8b0800000027bbaaa71b81013907e28bc02f454cd3e17a902b")
        for length in range(11, len(packed) + 1):
            self.assert_trouble(run("up", text=packed[:length]), b"the gzip data")

    def test_a_reserved_flag_of_gzip_is_an_error(self):
        packed = gzip.compress(b"up\n")
        for flag in [0x20, 0x40, 0x80]:
            spoiled = packed[:3] + bytes([flag]) + packed[4:]
            self.assert_trouble(run("up", text=spoiled), b"gzip data is corrupt")
            self.assert_trouble(run("up", text=packed + spoiled), b"gzip data is corrupt", b"up\n")

    def test_lzma_and_lzip(self):
        def alone(**settings):
            return lzma.compress(b"up\n", lzma.FORMAT_ALONE,
                                 filters=[{"id": lzma.FILTER_LZMA1, "preset": 0, **settings}])
        sized = alone()[:5] + struct.pack("<Q", 3) + alone()[13:]
        for packed in [alone(), alone(lc=0, pb=0), alone(dict_size=6144), sized, lzip(b"up\n")]:
            self.assertEqual(run("up", text=packed), (0, b"up\n", b""), packed)
            self.assert_trouble(run("down", text=packed[:15]), b"cut short")
        self.assertEqual(run("-c", "up", text=lzip(b"up\n") * 3), (0, b"3\n", b""))

    def test_skippable_frames(self):
        frame = b"\x5e\x2a\x4d\x18\3\0\0\0up\n"
        for name in ["zstd", "lz4"]:
            packed = (frame + PACKERS[name](b"up\n")) * 2 + frame
            self.assertEqual(run("-c", "up", text=packed), (0, b"2\n", b""), name)

    def test_compress_at_each_width_and_after_its_table_is_cleared(self):
        noise = random.Random(1).randbytes(90_000).hex("\n", 40).encode()
        text = b"a" * 99_999 + b"\n" + noise + b"\n" + noise.upper().translate(
            bytes.maketrans(b"0123456789", b"qrstuvwxyz")) + b"\n"
        for width in range(10, 17):
            self.assertEqual(run("", text=compress(text, f"-b{width}")), (0, text, b""), width)
        self.assertEqual(run("", text=compress(b"")), (1, b"", b""))
        packed = compress(b"up\ndown\nup\n")
        self.assert_trouble(run("up", text=packed[:2]), b"cut short")
        self.assert_trouble(run("up", text=packed[:4]), b"cut short")
        self.assert_trouble(run("up", text=packed[:7] + b"\xff" * 9), b"corrupt", b"up\n")
        self.assert_trouble(run("up", text=b"\x1f\x9d\x91" + packed[3:]), b"corrupt")

    def test_a_format_that_is_not_read_is_named(self):
        for name, start in [(b"lzop", b"\x89LZO\0\r\n\x1a\n"), (b"snappy", b"\xff\6\0\0sNaPpY"),
                            (b"legacy lz4", output("-lc", program="lz4", text=b"up\n"))]:
            self.assert_trouble(run("up", text=start + b"up\n"), name)
        status, printed, errors = run("-c", "up", text=b"PK\3\4 up\n")
        self.assertEqual((status, printed), (0, b"1\n"))
        self.assertIn(b"zip archive", errors)

    def test_an_archive_of_any_size_is_named_unless_that_is_unwanted(self):
        path = self.file("large.zip", b"PK\3\4\24\0\0\0\10\0" + b"down\n" * 100_000)
        self.assertIn(b"zip archive", run("up", path)[2])
        for flag in ["-s", "-I"]:
            self.assertEqual(run(flag, "up", path), (1, b"", b""))

    def test_text_is_not_taken_for_a_format(self):
        for start in [b"]", b"LZIP", b"BZh9", b"PK", b"P*M", b"]" + bytes(20), b"] " + bytes(20),
                      b"]\0 \0" + bytes(20)]:
            self.assertEqual(run("-ac", "up", text=start + b"up\n"), (0, b"1\n", b""), start)

    def test_raw_bytes_are_not_decoded(self):
        self.assertEqual(run("-Uc", "up up", text=gzip.compress(b"up " * 99))[1], b"0\n")
