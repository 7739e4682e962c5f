"""trawl --rules, and the rules files that it shares with trawl-rsyslog."""

import itertools
import json
import subprocess

from harness import TAGGER, TRAWL, InFolder, output, run

RULES = """# The first that matches takes the line.
login    for (?P<user>\\S+)(?: from (?P<address>\\S+))?

 slow\tafter (?P<ms>\\d+)ms
größe    ^ERROR
"""
LOG = b"ERROR after 5ms for ann\nall is well\nERROR after 7ms\r\nERROR\nfor bob from ::1\n"
PRINTED = "login user=ann\nslow ms=7\ngröße\nlogin user=bob address=::1\n"


class Rules(InFolder):
    def printed(self, *flags, rules=RULES, text=LOG):
        return output("--rules", self.file("rules", rules.encode()), *flags, text=text).decode()

    def test_a_line_goes_to_the_first_rule_that_matches_anywhere(self):
        self.assertEqual(self.printed(), PRINTED)
        self.assertEqual(self.printed("--verify", self.file("log", LOG), text=b""), PRINTED)

    def test_json_names_the_rule_of_the_one_match(self):
        self.assertEqual(json.loads(self.printed("--json", text=b"after 1ms, after 2ms")), {
            "path": "(standard input)", "line": 1, "offset": 0, "text": "after 1ms, after 2ms",
            "matches": [{"pattern": 2, "rule": "slow", "start": 0, "end": 9, "distance": 0,
                         "fields": {"ms": "1"}}]})

    def test_a_value_is_quoted_unless_it_is_one_harmless_word(self):
        values = {b"": '""', b"a b": '"a b"', b"a=b": '"a=b"', b'a"\\': r'"a\"\\"', b"\t": '"\t"',
                  b"\x1b[m": r'"\x1b[m"', b"\xff\xc3\xa9": r'"\xffé"', "é/1".encode(): "é/1"}
        self.assertEqual(self.printed("-U", rules="r (?P<v>.*)", text=b"\n".join(values)),
                         "".join(f"r v={value}\n" for value in values.values()))

    def test_the_other_flags_keep_their_meaning(self):
        for flags, printed in [
                ("-c", "4\n"), ("-v", "all is well\n"), ("-vc", "1\n"), ("-q", ""),
                ("-l", "(standard input)\n"), ("-x", "größe\nlogin user=bob address=::1\n"),
                ("-nbH --label=a -m2", "a:1:0:login user=ann\na:3:36:slow ms=7\n"),
                ("-n -A2 -m1", "1:login user=ann\n2-all is well\n3-ERROR after 7ms\r\n"),
                ("-ob -m2", "16:login:for ann\n42:slow:after 7ms\n"),
                ("--count-patterns", "login:2\nslow:1\ngröße:1\n"),
                ("--count-patterns --not=bob", "login:1\nslow:1\ngröße:1\n"),
                ("--and=ERROR --not=ann", "slow ms=7\ngröße\n"),
                ("--show-pattern --and=7", "after (?P<ms>\\d+)ms:slow ms=7\n")]:
            with self.subTest(flags):
                self.assertEqual(self.printed(*flags.split()), printed)
        self.assertEqual(self.printed("-iF", rules="dot A.", text=b"ab\na.\n"), "dot\n")

    def test_flags_that_make_no_sense_with_rules_are_refused(self):
        rules = self.file("rules", RULES.encode())
        for flag in ["-ea", "-f" + rules, "--overlapping", "--where=#1"]:
            self.assert_trouble(run("--rules", rules, flag), b"--rules")

    def test_threads_change_nothing(self):
        log = self.file("log", LOG * 100_000)
        self.assertEqual(self.printed("-j4", log), PRINTED * 100_000)

    def test_a_followed_file_is_classified(self):
        rules, log = self.file("rules", RULES.encode()), self.file("log", b"")
        with subprocess.Popen([TRAWL, "--follow", "-m1", "--rules", rules, log],
                              stdout=subprocess.PIPE) as follower:
            self.addCleanup(follower.kill)
            self.file("log", LOG)
            self.assertEqual(follower.communicate(timeout=60)[0], b"login user=ann\n")

    def test_several_files_make_one_list(self):
        more = self.file("more", b"well well\nother ERROR\n")
        self.assertEqual(self.printed("--rules", more, "-m2"), "login user=ann\nwell\n")
        self.assert_trouble(run("--rules", more, "--rules", more), b"more:1: an earlier rule")


class SharedFiles(InFolder):
    def assert_both_find(self, rules, text, name, fields, *flags):
        path = self.file("rules", rules)
        match = json.loads(output(*flags, "--json", "--rules", path, text=text))["matches"][0]
        self.assertEqual((match["rule"], match["fields"]), (name, fields))
        self.assertEqual(json.loads(output(*flags, path, text=text, program=TAGGER))["$!"]["trawl"],
                         {"rules": [name], "fields": {name: fields}})

    def test_a_file_is_read_however_it_was_saved(self):
        for saved in [RULES.replace("\n", "\r\n").encode("utf-8-sig"), RULES.encode("utf-16"),
                      RULES.replace("\n", "\r").encode(), RULES.rstrip().encode()]:
            self.assert_both_find(saved, b"after 5ms", "slow", {"ms": "5"})
            self.assertEqual(output("--rules", self.file("rules", saved), text=LOG).decode(),
                             PRINTED)

    def test_rules_take_the_syntax_and_the_definitions(self):
        definitions = self.file("definitions", b"SPAN %{INT:[took][ms]:int}ms\n")
        self.assert_both_find(b"slow after %{SPAN}", b"after 5ms", "slow", {"took": {"ms": 5}},
                              "--grok-patterns", definitions)
        self.assert_both_find(b"no a++a\nyes (?'x'a++)", b"aa", "yes", {"x": "aa"}, "--syntax=perl")

    def test_a_rule_s_name_may_need_escapes(self):
        self.assert_both_find(b'a"\\b (?P<v>x)', b"x", 'a"\\b', {"v": "x"})

    def test_a_bad_rule_is_refused_with_its_line(self):
        for rules, words in [(b"a x\nb (\n", b"rules:2: byte 0"), (b"a\n", b"rules:1: a rule is"),
                             (b"a x\n\na y\n", b"rules:3: an earlier rule")]:
            self.assert_trouble(run("--rules", self.file("rules", rules)), words)

    def test_forty_thousand_rules_load(self):
        rules = "".join(f"rule{n} event {n}: (?P<v>.)\n" for n in range(40_000))
        self.assert_both_find(rules.encode(), b"event 39999: x", "rule39999", {"v": "x"})

    def test_names_that_all_collide_load(self):
        names = ["".join(letters) for letters in itertools.product("aA", repeat=12)]
        rules = self.file("rules", "".join(f"{name} {name}(?P<v>.)\n" for name in names).encode())
        reply = json.loads(output(rules, text=b"A" * 12 + b"x", program=TAGGER))
        self.assertEqual(reply["$!"]["trawl"]["fields"], {f"{names[-1]}_{len(names)}": {"v": "x"}})

    def test_a_rule_may_have_a_thousand_fields(self):
        regex = "".join(f"(?<[a][{n}]>.)" for n in range(1000))
        rules = self.file("rules", f"wide ^{regex}".encode())
        reply = output("--max-reply-bytes=20000", rules, text=b"xy" * 500, program=TAGGER)
        self.assertEqual(json.loads(reply)["$!"]["trawl"]["fields"],
                         {"wide": {"a": {str(n): "xy"[n % 2] for n in range(1000)}}})

    def test_a_reply_keeps_an_empty_object_for_a_rule_with_an_angle_bracket(self):
        reply = output(self.file("rules", b"a <\nb (x)\n"), text=b"<x", program=TAGGER)
        self.assertEqual(reply, b'{"$!":{"trawl":{"rules":["a","b"],"fields":{"a":{}}}}}\n')
