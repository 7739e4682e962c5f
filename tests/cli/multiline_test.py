"""--multiline."""

import json
import random
import re
import select
import subprocess

from harness import ENVIRONMENT, TRAWL, InFolder, output, run

TEXT = b"one\nbegin a\nb end begin\nend\ntwo\n"


def across(*arguments, text=TEXT):
    return output("--multiline", *arguments, text=text)


class Multiline(InFolder):
    def test_every_line_that_a_match_touches_is_selected(self):
        self.assertEqual(across("-nb", "(?s)begin.*?end"),
                         b"2:4:begin a\n3:12:b end begin\n4:24:end\n")
        self.assertEqual(across("-nv", "(?s)begin.*?end"), b"1:one\n5:two\n")
        self.assertEqual(across("-n", r"one\n"), b"1:one\n")
        self.assertEqual(across("-nA1", r"^one\n.*a$|two"),
                         b"1:one\n2:begin a\n3-b end begin\n--\n5:two\n")

    def test_a_newline_in_an_argument_is_part_of_the_pattern(self):
        self.assertEqual(across("-F", "end\ntwo"), b"end\ntwo\n")

    def test_c_counts_matches_only_if_one_could_span_lines(self):
        self.assertEqual(across("-c", r"n\s?"), b"5\n")
        self.assertEqual(across("-c", "n"), b"4\n")
        self.assertEqual(across("-Pc", r"(?P<s>\w)(?P=s)", text=b"aa bb\n"), b"1\n")
        self.assertEqual(across("-c", r"\p{Any}", text=b"aa\n"), b"3\n")
        self.assertEqual(across("-c", r"x\ny"), b"0\n")

    def test_replacing_joins_lines(self):
        self.assertEqual(across("--replace=,", r"\n", text=b"a\nb\n"), b"a,b,\n")
        self.assertEqual(across("--passthru", "--replace=$2 $1", r"(a)\n(b)"),
                         b"one\nbegin b a end begin\nend\ntwo\n")

    def test_json_has_the_joined_lines_and_their_fields(self):
        record = json.loads(across("--json", r"(?s)begin(?P<inner>.*?)end"))
        self.assertEqual((record["line"], record["text"]), (2, "begin a\nb end begin\nend"))
        self.assertEqual([match["fields"]["inner"] for match in record["matches"]],
                         [" a\nb ", "\n"])

    def test_a_group_in_look_around_may_lie_in_other_lines(self):
        pattern = r"(?<=(?P<before>a)\n)b(?=.*\n(\w+))"
        self.assertEqual(across("-o", "--replace=$2 $before $0", pattern), b"end a b\n")
        self.assertEqual(json.loads(across("--json", pattern))["matches"][0]["fields"],
                         {"before": "a"})

    def test_crlf_is_a_newline_unless_a_pattern_asks_for_the_cr(self):
        saved = TEXT.replace(b"\n", b"\r\n")
        for pattern in [r"a$\nb", r"a\r\nb", r"a\r?\nb.*n$", r"a[\r\n]+b.*n$",
                        r"a(?=\nb )\nb", r"(a)\n(?(1)b)"]:
            self.assertEqual(across("-b", pattern, text=saved),
                             b"5:begin a\r\n14:b end begin\r\n", pattern)
        self.assertEqual(across("-o", "--replace=$1", r"\n(\w+)$", text=saved), b"end\ntwo\n")

    def test_matches_cross_blocks_on_any_threads(self):
        chance = random.Random(1)
        text = b"".join(chance.choice([b"<", b">", b"\n", b"\n", b"x" * 300]) for _ in range(9000))
        text += b"<" + b"y\n" * 200_000 + b">\n"
        path = self.file("large", text)
        for pattern in [r"<[^<>]*>", r"<[^<>]*(?=>\n|>>)", r"(<)[^<>]*(?(1)>)"]:
            pieces = (piece for match in re.finditer(pattern.encode(), text)
                      for piece in match[0].split(b"\n") if piece)
            expected = b"".join(piece + b"\n" for piece in pieces)
            for threads in ["-j1", "-j3"]:
                self.assertEqual(across("-o", threads, pattern, path), expected)
            self.assertEqual(across("-o", pattern, text=text), expected)

    def test_a_pipe_s_match_is_printed_once_it_is_decided(self):
        with subprocess.Popen([TRAWL, "--multiline", r"a\nb"], stdin=subprocess.PIPE, bufsize=0,
                              stdout=subprocess.PIPE, env=ENVIRONMENT) as search:
            search.stdin.write(b"x\na\n")
            search.stdin.write(b"b\n")
            self.assertTrue(select.select([search.stdout], [], [], 60)[0])
            self.assertEqual(search.stdout.read(99), b"a\nb\n")

    def test_an_undecided_match_past_the_limit_is_an_error(self):
        text = b"<>\n<\n" + b"x\n" * 2000
        limit = ["--multiline", "--max-line-bytes=1000"]
        self.assert_trouble(run(*limit, "<[^>]*>", text=text), b"undecided", b"<>\n")
        self.assert_trouble(run(*limit, "<(?=[^>]*>)", text=text), b"--max-line-bytes")
        self.assertEqual(run(*limit, "-c", r"x\nx", text=text), (0, b"1000\n", b""))

    def test_marks_holes_and_the_last_line(self):
        self.assertEqual(across("-b", r"\Aa\nb", text=b"\xef\xbb\xbfa\nb"), b"3:a\n5:b\n")
        self.assertEqual(across(r"a\nb", text=b"a\nb\n" + bytes(99) + b"a\nb\n"), b"a\nb\n" * 2)
        self.assertEqual(across("-n", "$", text=b"a\n\nb"), b"1:a\n2:\n3:b\n")
        self.assertEqual(across("-n", "^", text=b"a\n"), b"1:a\n")

    def test_flags_that_judge_one_line_are_refused(self):
        for flag in ["--and=a", "--where=#1", "--count-patterns", "--overlapping", "-z"]:
            self.assert_trouble(run("--multiline", flag, "a"), b"--multiline conflicts")
