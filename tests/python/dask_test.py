"""trawl.dask finds what the command does. TRAWL names the trawl program."""

import bz2
import contextlib
import gzip
import json
import logging
import lzma
import os
import random
import signal
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

import dask
import distributed
import fsspec

import trawl.dask
from support import log_lines

RULES = {"login": r"password for (?P<user>\S+) from (?P<ip>[0-9.]+)", "slow": r"(?P<ms>[0-9]+)ms$",
         "first": "^000000"}
SKIPPABLE = b"P*M\x18\2\0\0\0ab"  # a frame of zstd's and of lz4's


def log(count, seed=1):
    return "".join(line + "\n" for line in log_lines(count, seed)).encode()


def packed(program, data):
    return subprocess.run([program, "-c"], input=data, capture_output=True, check=True).stdout


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def file(self, name, contents):
        (self.folder / name).write_bytes(contents)
        return str(self.folder / name)

    def by_command(self, *arguments, rules=RULES):
        path = self.file("rules", "".join(f"{name} {rules[name]}\n" for name in rules).encode())
        done = subprocess.run([os.environ["TRAWL"], "--json", "--rules", path, *arguments],
                              capture_output=True)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return [{"file": line["path"], "offset": line["offset"], "text": line["text"],
                 "rule": line["matches"][0]["rule"], "fields": line["matches"][0].get("fields", {})}
                for line in map(json.loads, done.stdout.splitlines())]

    def assert_same(self, found, expected):
        self.assertEqual([pair for pair in zip(found, expected) if pair[0] != pair[1]][:1], [])
        self.assertEqual(len(found), len(expected))


class Local(InFolder):
    def found(self, *arguments, **options):
        return trawl.dask.search(*arguments, **options).compute(scheduler="sync")

    def test_the_default_scheduler(self):
        paths = [self.file("a.log", log(3000)), self.file("b.gz", gzip.compress(log(3000, 2)))]
        bag = trawl.dask.search(paths, RULES, blocksize="64 KiB")
        self.assertEqual(bag.npartitions, 3)
        self.assert_same(bag.compute(), self.by_command(*paths))

    def test_no_block_size_loses_or_repeats_a_line(self):
        path = self.file("a", b"\xef\xbb\xbf000000\n\n1ms\r\n" + b"x" * 30 + b" 2ms\n3ms\n\n4ms")
        for size in range(1, 62):
            self.assertEqual(self.found(path, RULES, blocksize=size), self.by_command(path), size)
        path = self.file("long", b"x" * 20_000 + b"1ms\n2ms\n" + b"x" * 9000 + b"3ms")
        self.assertEqual(self.found(path, RULES, blocksize=5000), self.by_command(path))

    def test_files_as_users_save_them(self):
        data = log(300)
        forms = {"gzip": gzip.compress(data[:999]) + gzip.compress(data[999:]),
                 "bzip2": bz2.compress(data), "xz": (lzma.compress(data) + bytes(4)) * 2,
                 "lzma": lzma.compress(data, lzma.FORMAT_ALONE), "zstd": packed("zstd", data) * 2,
                 "lz4": SKIPPABLE + packed("lz4", data) + bytes(8),
                 "skippable": SKIPPABLE + packed("zstd", data),
                 "Russian": ("ошибка соединения, повтор через 5ms\n" * 200).encode("utf-16-le"),
                 "hole in UTF-16": bytes(9000) + data.decode().encode("utf-16-be"),
                 "false mark": b"\xff\xfe\n" + data, "a::b": data,
                 "twice": gzip.compress(gzip.compress(data)),
                 "crlf": data.replace(b"\n", b"\r\n"), "not packed.gz": data,
                 "hole": b"\0" * 9000 + data, "[odd]*.log": data,
                 **{name: data.decode().encode(name) for name in ("utf-16", "utf-16-be", "utf-32")}}
        for name, contents in forms.items():
            with self.subTest(name):
                path = self.file(name, contents)
                expected = self.by_command(path)
                self.assert_same(self.found(path, RULES, blocksize=4000), expected)
                self.assertGreater(len(expected), 100)
        self.assertEqual(self.found([self.file("empty", b"")], RULES), [])
        self.assertEqual(self.found([], RULES), [])

    def test_crs_and_holes_at_random(self):
        chance = random.Random(1)
        sources = [r"a\r", "a$", "^b", r"(?P<v>b[^\r]+)", r"\s$", "^$", r"a\\r", r"b\x0d", "ab"]
        pieces = [b"a", b"b", b"\r", b"\r\n", b"\n", bytes(20)]
        for _ in range(60):
            rules = dict(zip("xyz", chance.sample(sources, chance.randint(1, 3))))
            contents = b"".join(chance.choices(pieces, k=8))
            path = self.file("a", contents)
            self.assertEqual(self.found(path, rules, blocksize=25),
                             self.by_command(path, rules=rules), (contents, rules))

    def test_grok_fields_nest(self):
        path = self.file("a", b"1 2 3 4 5 6\n")
        for names in (["[a][b]", "[a][c][d]", "[e]", "[a][c]", "[a][b][c]", "f"],
                      ["[a][b]", "a", "[a]", "[b]", "[b][c]", "[x]y"]):
            rules = {"all": " ".join(f"%{{INT:{name}:int}}" for name in names)}
            self.assertEqual(self.found(path, rules, syntax="grok"),
                             self.by_command("--grok", path, rules=rules))

    def test_invalid_bytes_and_other_encodings(self):
        path = self.file("a", b"password for jos\xe9 from 1.2\n")
        for options, user in (({}, "jos\ufffd"), ({"encoding": "latin-1"}, "josé"),
                              ({"encoding_errors": "surrogateescape"}, "jos\udce9")):
            self.assertEqual(self.found(path, RULES, **options)[0]["fields"]["user"], user)
        self.assertEqual(self.found(path, rb"(?P<u>jos.)")[0]["fields"], {"u": b"jos\xe9"})

    def test_it_takes_what_compile_does(self):
        path = Path(self.file("a", b"a.b\ntook 12\nconection\n"))
        for patterns, options, offset, rule, fields in (
                (["x", "A.B"], {"literal": True, "ignore_case": True}, 0, 1, {}),
                ("took %{INT:n:int}", {"syntax": "grok"}, 4, 0, {"n": 12}),
                (trawl.compile({"c": "connection"}, errors=1), {}, 12, "c", {})):
            self.assertEqual([(line["offset"], line["rule"], line["fields"])
                              for line in self.found(path, patterns, **options)],
                             [(offset, rule, fields)])

    def test_globs_and_stores(self):
        paths = [self.file(name, log(200, seed)) for seed, name in enumerate(("1.log", "2.log"))]
        (self.folder / "folder.log").mkdir()
        expected = self.by_command(*paths)
        self.assert_same(self.found(self.folder / "*.log", RULES), expected)
        with zipfile.ZipFile(self.folder / "all.zip", "w") as archive:
            for path in paths:
                archive.write(path, Path(path).name)
                fsspec.filesystem("memory").pipe("/logs/" + Path(path).name,
                                                 Path(path).read_bytes())
        for url, options in (("memory://logs/*.log", None),
                             ("zip://*.log", {"fo": str(self.folder / "all.zip")})):
            found = self.found(url, RULES, blocksize=1000, storage_options=options)
            self.assertTrue(found[0]["file"].startswith(url[:4]))
            self.assert_same([line | {"file": str(self.folder / line["file"][-5:])}
                              for line in found],
                             expected)
        chained = f"zip://*.log::{self.folder / 'all.zip'}"
        self.assertEqual(self.found(chained, RULES)[0]["file"], chained.replace("*", "1"))

    def test_an_unreadable_file_is_named(self):
        data = log(300)
        forms = {"zip": b"PK\3\4" + data, "snappy": b"\xff\6\0\0sNaPpY" + data,
                 "legacy-lz4": b"\2!L\x18" + data, "compress": b"\x1f\x9d" + data}
        for program in ("gzip", "bzip2", "xz", "zstd", "lz4"):
            whole = packed(program, data)
            forms |= {f"cut.{program}": whole[:-20], f"second.{program}": whole + whole[:20] + data}
        for name, contents in forms.items():
            with self.assertRaisesRegex(OSError, name):
                self.found([self.file("good", data), self.file(name, contents)], RULES)
        for name, kind in (("absent", FileNotFoundError), ("none*", FileNotFoundError),
                           ("", IsADirectoryError)):
            with self.assertRaises(kind) as caught:
                trawl.dask.search(self.folder / name, RULES)
            self.assertEqual(caught.exception.filename, str(self.folder / name))
        (self.folder / "good.link").symlink_to("nowhere")
        self.assertRaisesRegex(FileNotFoundError, "good.link", self.found, self.folder / "go*", "a")

    def test_bad_arguments_raise_before_any_work(self):
        path = self.file("a", b"a\n")
        self.assertRaises(trawl.error, trawl.dask.search, path, "(")
        self.assertRaises(ValueError, trawl.dask.search, path, "a", blocksize=0)
        self.assertRaises(LookupError, trawl.dask.search, path, "a", encoding="none")

    def test_dask_is_optional(self):
        done = subprocess.run([sys.executable, "-c", "import sys; sys.modules['dask'] = None\n"
                               "import trawl; print(trawl.findall('a', 'a')); import trawl.dask"],
                              capture_output=True, text=True)
        self.assertEqual(done.stdout, "['a']\n")
        self.assertIn("trawl[dask]", done.stderr)


class Cluster(InFolder):
    def setUp(self):
        super().setUp()
        self.enterContext(dask.config.set({"temporary-directory": str(self.folder)}))
        cluster = self.enterContext(distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
            silence_logs=logging.CRITICAL))
        self.client = self.enterContext(distributed.Client(cluster))

    def test_two_workers_of_which_one_is_killed(self):
        paths = [self.file("a.log", log(20_000)), self.file("b.xz", lzma.compress(log(2000, 2)))]
        bag, expected = trawl.dask.search(paths, RULES, blocksize=30_000), self.by_command(*paths)
        self.assert_same(bag.compute(), expected)

        workers, victim = set(self.client.run(os.getpid).values()), self.folder / "victim"

        def die_once_midway(lines):
            if lines[0]["offset"] > 300_000:
                with contextlib.suppress(FileExistsError):
                    victim.symlink_to(str(os.getpid()))
                    os.kill(os.getpid(), signal.SIGKILL)
            return lines

        self.assert_same(bag.map_partitions(die_once_midway).compute(), expected)
        self.assertEqual(len(workers - {os.getpid()}), 2)
        self.assertIn(int(os.readlink(victim)), workers)

        os.remove(paths[0])
        with self.assertRaisesRegex(FileNotFoundError, "a.log"):
            bag.count().compute()
