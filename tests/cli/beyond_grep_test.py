"""What grep lacks."""

import base64
import gzip
import json
import random
import re
import resource
import unittest

from harness import IS_SANITIZED, ROOT, TRAWL, InFolder, output, run


class Reporting(InFolder):
    def test_json_has_places_and_fields(self):
        found = output("--json", "-e", "zz", "-e", r"(?P<user>\w+)@(?P<port>\d+)?",
                       text=b'-\nto "ann@" \r\n')
        self.assertEqual(json.loads(found), {
            "path": "(standard input)", "line": 2, "offset": 2, "text": 'to "ann@" \r',
            "matches": [{"pattern": 2, "start": 4, "end": 8, "distance": 0,
                         "fields": {"user": "ann", "port": None}}]})

    def test_json_loses_no_byte(self):
        chance = random.Random(1)
        lines = [b"up" + chance.randbytes(n % 9).replace(b"\n", b"\xc2\x85") for n in range(3000)]
        found = map(json.loads, output("--json", "up", text=b"\n".join(lines)).splitlines())
        self.assertEqual([base64.b64decode(line["text_base64"]) if "text_base64" in line
                          else line["text"].encode() for line in found], lines)

    def test_patterns_are_shown_and_counted_as_if_alone(self):
        patterns = ["-e", "aa", "-e", "<.*?>", "-e", "a", "-e", "z"]
        text = b"aaaaa\n<a><b>\n"
        self.assertEqual(output("--show-pattern", "-n", *patterns, text=text),
                         b"1:aa:aaaaa\n2:<.*?>:<a><b>\n")
        self.assertEqual(output("--count-patterns", *patterns, text=text),
                         b"aa:2\n<.*?>:2\na:6\nz:0\n")

    def test_overlapping_matches(self):
        self.assertEqual(output("--overlapping", "-ob", "aba", text=b"ababa"), b"0:aba\n2:aba\n")

    def test_stats_and_explanations_go_to_standard_error(self):
        status, printed, errors = run("--stats", "--explain", "--verify", "--isa=scalar",
                                      "--engine=hash", "up", text=b"up\nx\n")
        self.assertEqual((status, printed), (0, b"up\n"))
        self.assertRegex(errors, rb"^engine: hash \(.+\)\ntier: scalar \(.+\)\n"
                                 rb"files: 1\nbytes: 5\nselected lines: 1\n")

    def test_tells_about_itself(self):
        self.assertRegex(output("--version"), rb"^trawl \d+\.\d+\.\d+\n$")
        self.assertRegex(output("--list-engines"), rb"\nmyers +O\(nm/64\) +approximate")
        self.assertRegex(output("--self-check"), rb"^ok: .* scalar")


class Conditions(InFolder):
    def test_and_and_not(self):
        text = b"a b\na\nb\na b c\n"
        self.assertEqual(output("a", "--and", "b", "--not", "c", text=text), b"a b\n")
        self.assertEqual(output("-vc", "a", "--and", "b", text=text), b"2\n")
        self.assertEqual(output("log", "--and", "logout", text=b"logout\n"), b"logout\n")

    def test_where_agrees_with_python(self):
        lines = ["a" * a + "b" * b + "c" * c for a in range(4) for b in range(4) for c in range(3)]
        for condition in ["#1 and not (#2 or #3 + #1 >= 3)", "not #1 == 2", "#1 - #2 - #3 > 0",
                          "#1 + #2 * #3 == 4 or #1 < 1 and #2 != 2", "not #1", "-#1 <= -2",
                          "#2 and #1 / #2 >= 2", "(#1 + 1) % 2", "(#1 > 0) + (#2 > 0) == 1"]:
            python = re.sub(r"#(\d)", r"line.count('abc'[\1 - 1])", condition).replace("/", "//")
            expected = "".join(f"{line}\n" for line in lines if eval(python, {"line": line}))
            self.assertEqual(output("-ea", "-eb", "-ec", "--where", condition,
                                    text="\n".join(lines).encode()).decode(), expected, condition)

    def test_a_bad_condition_is_explained(self):
        for condition, words in [("(#1", b"unbalanced"), ("#1)", b"unbalanced"), ("", b"expected"),
                                 ("#2", b"no such pattern"), ("1 < 2 < 3", b"chain"),
                                 ("9" * 20, b"overflow"), ("9223372036854775807 + #1", b"overflow"),
                                 ("1 / (#1 - 1)", b"division by zero"), ("(" * 9999, b"nested")]:
            self.assert_trouble(run("a", "--where", condition, text=b"a\n"), words)


class Approximate(InFolder):
    TEXT = b"timeout\ntimout\ntimeoxt\ntmout\ntime\nout\n"

    def test_errors_metrics_and_costs(self):
        for flags, count in [("-k1", 3), ("-k2", 4), ("-k1 --metric=hamming", 2),
                             ("-k1 --metric=indel", 2), ("-k2 --costs=-,2,3", 2)]:
            self.assertEqual(int(output("-c", *flags.split(), "timeout", text=self.TEXT)), count)

    def test_best_finds_the_fewest_errors_over_all_input(self):
        self.assertEqual(output("--best", "timeout", text=self.TEXT), b"timeout\n")
        self.assertEqual(output("--best", "timeout", text=self.TEXT[8:]), b"timout\ntimeoxt\n")
        far = self.file("far", b"txmxoxx\n")
        self.assertEqual(output("--best", "-h", "timeout", far, "-", text=b"time\n"), b"time\n")
        self.assertEqual(run("--best", "timeout", far)[0], 0)
        self.assertEqual(run("--best", "-k3", "timeout", far)[0], 1)


class Scale(InFolder):
    def test_ranges_that_tile_a_file_give_each_line_once(self):
        chance = random.Random(1)
        large = b"".join(b"up" * chance.choice([0, 3, 70, 9000]) + b"\n" for _ in range(300))
        for text in [b"\xef\xbb\xbfup\n\nup\nend", large, gzip.compress(large)]:
            log = self.file("log", text)
            cuts = sorted({0, 1, 3, 6, 7, len(text), *chance.choices(range(len(text)), k=5)})
            for path, flag in [(log, "-nb"), (log, "-b"), ("-", "-nb")]:
                parts = [output(flag, f"--range={start}:{end}", "", path, text=text)
                         for start, end in zip(cuts, cuts[1:])]
                self.assertEqual(b"".join(parts), output(flag, "", log))

    def test_the_documented_parallel_job(self):
        manual = (ROOT / "docs" / "command.md").read_text()
        job = re.search(r"```sh\n(size=.*?)```", manual, re.DOTALL)[1]
        self.file("big.log", b"".join(b"%d timeout\n" % n for n in range(50_000)))
        script = f'PATH="$(dirname "{TRAWL}"):$PATH" HOME=.\n{job}'
        self.assertEqual(output("-c", script, program="bash", cwd=self.folder),
                         (self.folder / "big.log").read_bytes())

    @unittest.skipIf(IS_SANITIZED, "sanitizers reserve address space")
    def test_memory_does_not_grow_with_the_file(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_DATA, (32 << 20, 32 << 20))
        text = b"a line, up\n" * 10**7
        self.assertEqual(output("-c", "up", text=text, preexec_fn=limit), b"10000000\n")
        self.assertEqual(output("-j2", "up", self.file("log", text), preexec_fn=limit), text)

    @unittest.skipIf(IS_SANITIZED, "sanitizers reserve address space")
    def test_a_line_of_256_mebibytes_and_no_more(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_DATA, (512 << 20, 512 << 20))
        line = b"up".ljust(256 << 20)
        self.assertEqual(output("-c", "up", text=line + b"\n", preexec_fn=limit), b"1\n")
        self.assert_trouble(run("up", text=line + b" \n", preexec_fn=limit), b"--max-line-bytes")
