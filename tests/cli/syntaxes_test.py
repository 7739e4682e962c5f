"""--syntax, --grok and --grok-patterns, with the flags that depend on how a regex is read."""

import codecs
import gzip
import json
import re

from harness import ROOT, TAGGER, InFolder, output, run

DEFINITIONS = "# Ours\n\nCOLOUR (?:red|grün)\n  PAIR\t%{COLOUR:colour}=%{INT:count:int}\n"


def fields(*arguments, text):
    return [match["fields"] for line in output("--json", *arguments, text=text).splitlines()
            for match in json.loads(line)["matches"]]


class Syntaxes(InFolder):
    def test_each_syntax_reads_a_pattern_in_its_own_way(self):
        text = b"aaa\na++a\n%{INT}\n12\n"
        for syntax, pattern, lines in [("default", "a++a", b"aaa\n"), ("perl", "a++a", b""),
                                       ("basic", "a++a", b"a++a\n"), ("grok", "%{INT}", b"12\n"),
                                       ("perl", "%{INT}", b"%{INT}\n")]:
            with self.subTest(syntax):
                self.assertEqual(output("--syntax", syntax, pattern, text=text), lines)

    def test_the_syntax_is_that_of_every_pattern_wherever_the_flag_stands(self):
        patterns = self.file("patterns", b"%{IP}\n")
        text = b"192.0.2.1 up\n192.0.2.1 Jan\n192.0.2.1\nup\n"
        self.assertEqual(output("-f", patterns, "--and", " %{WORD}", "--not", "%{MONTH}", "--grok",
                                text=text), b"192.0.2.1 up\n")

    def test_basic_regexes_are_grep_s(self):
        log = self.file("log", b"abab a|b a+ (x)\nab-abc aa{2}\n*a\nabc\n")
        for pattern in [r"a\|ab\|abc", r"\(ab\)\{2\}", "a|b", "a+", "(x)", "a{2}", "^*a", r"b\+"]:
            for flags in ["-n", "-o", "-ow", "-x", "-ci"]:
                with self.subTest(pattern=pattern, flags=flags):
                    self.assertEqual(run("--syntax=basic", flags, pattern, log)[:2],
                                     run(flags, pattern, log, program="grep")[:2])

    def test_whole_words_and_lines_hold_for_every_branch(self):
        text = b"a\nab\nb c\n"
        for pattern in ["a|b", "(?x) a | b # either", r"a|\Qb"]:
            self.assertEqual(output("--syntax=perl", "-x", pattern, text=text), b"a\n")
            self.assertEqual(output("--syntax=perl", "-w", pattern, text=text), b"a\nb c\n")

    def test_a_match_may_start_anew_and_look_around(self):
        text = b"id=12 x=3 id=45;\r\nid=\r\n"
        pattern = r"(?<key>id)=\K\d+"
        self.assertEqual(output("--syntax=perl", "-ob", pattern, text=text), b"3:12\n13:45\n")
        self.assertEqual(fields("--syntax=perl", pattern, text=text), [{"key": "id"}] * 2)
        self.assertEqual(output("-o", r"(?<=id=)\d+(?!.*id)", text=text), b"45\n")
        self.assertEqual(output("-c", r"id=(?!.)", text=text), b"1\n")

    def test_conditions_and_counts_take_every_kind_of_pattern(self):
        text = b"id=1 id=2 ok\nid=3 ok ok\nid=4\n"
        patterns = ["--syntax=perl", "-e", r"id=\K\d", "-e", "ok", "-e", r"(?>\d+)(?= ok ok)"]
        self.assertEqual(output(*patterns, "--count-patterns", text=text),
                         b"id=\\K\\d:4\nok:3\n(?>\\d+)(?= ok ok):1\n")
        self.assertEqual(output(*patterns, "--where", "#1 > #2", "-c", text=text), b"2\n")
        self.assertEqual(output(*patterns[:3], "--not", "ok", text=text), b"id=4\n")
        self.assert_trouble(run(*patterns, "--overlapping", text=text), b"\\K")

    def test_flags_that_contradict_the_syntax_are_refused(self):
        for flags in [["-F", "--grok"], ["--syntax=basic", "-E"], ["-F", "--grok-patterns=."]]:
            self.assert_trouble(run(*flags, "a"), b"-E and -F conflict with")
        self.assert_trouble(run("--syntax=perl", "--grok-patterns=.", "a"), b"--grok-patterns")
        for program in [{}, {"program": TAGGER}]:
            self.assert_trouble(run("--syntax=pcre", "a", **program), b"perl, basic or grok")
        self.assertEqual(output("-F", "--syntax=default", "a.", text=b"ab\na.\n"), b"a.\n")

    def test_a_refusal_has_its_place_and_no_name_from_the_library(self):
        for arguments, words in [(["--grok", "-e", "a", "-e", r"(b)\1"], b"2, byte 3"),
                                 (["-G", "--overlapping", r"\(b\)\1"], b"--overlapping"),
                                 (["--syntax=perl", "a(?C1)"], b"callout"),
                                 (["-U", r"\pL"], b"-U"), (["a{99999}"], b"limit of 65535"),
                                 (["--grok", "ab %{NOPE}"], b"NOPE"),
                                 (["-E", "-ea", r"-eb\Kc"], b"pattern 2: \\K")]:
            result = run(*arguments)
            self.assert_trouble(result, words)
            self.assertNotRegex(result[2], b"TRAWL_|trawl_")

    def test_older_abbreviations_keep_their_meaning(self):
        for flag in ["--g", "--gr", "--gro", "--grou"]:
            self.assertEqual(output("-A0", flag, "==", "a", text=b"a\nb\na\n"), b"a\n==\na\n")


class Definitions(InFolder):
    def test_a_file_is_read_however_it_was_saved(self):
        for saved in [DEFINITIONS.encode(), DEFINITIONS.rstrip().encode(),
                      DEFINITIONS.replace("\n", "\r\n").encode("utf-8-sig"),
                      DEFINITIONS.replace("\n", "\r").encode(), DEFINITIONS.encode("utf-16"),
                      codecs.BOM_UTF16_BE + DEFINITIONS.encode("utf-16-be"),
                      gzip.compress(DEFINITIONS.encode())]:
            with self.subTest(saved):
                self.assertEqual(fields("--grok-patterns", self.file("ours", saved), "%{PAIR}",
                                        text="grün=3".encode()), [{"colour": "grün", "count": 3}])

    def test_later_definitions_override_earlier_and_built_in_ones(self):
        for name, word in [("b", "two"), ("a", "one"), (".c.swp", "hidden"), ("d/e", "inner")]:
            self.file(f"patterns/{name}", f"WORD {word}\n".encode())
        for name in ["LICENSE", "README.md"]:
            self.file(f"patterns/{name}", b"(c) Us\nWORD inner\n")
        folder, first = str(self.folder / "patterns"), str(self.folder / "patterns" / "a")
        for paths, found in [([folder], b"two\n"), ([first, folder + "/"], b"two\n"),
                             ([folder, first], b"one\n")]:
            flags = [f"--grok-patterns={path}" for path in paths]
            self.assertEqual(output(*flags, "%{WORD}", text=b"one\ntwo\nhidden\ninner\n"), found)

    def test_a_fault_is_told_with_its_file_and_line(self):
        ours = self.file("patterns/ours", b"A a\n\nBROKEN (b\nLOOP %{LOOP}\nGAP %{NOPE}\n")
        flag = f"--grok-patterns={self.folder / 'patterns'}"
        self.assertEqual(output(flag, "%{A}", text=b"a\n"), b"a\n")
        for name, line in [("BROKEN", 3), ("LOOP", 4), ("GAP", 5)]:
            self.assert_trouble(run(flag, "%{" + name + "}"), f"{ours}:{line}".encode())
        other = self.file("patterns/other", b"# a comment\n\nA=%{B} b\n")
        self.assert_trouble(run(flag, "a"), f"{other}:3: ".encode())
        self.assert_trouble(run("--grok-patterns=missing", "a"), b"missing: No such file")

    def test_the_readme_s_access_log_gives_what_it_shows(self):
        example = re.search(r"\$ (trawl --grok .*?)\n(.*?)```", (ROOT / "README.md").read_text(),
                            re.DOTALL)
        arguments = [word.strip("'") for word in example[1].split(" | ")[0].split()[1:]]
        first = json.loads(output(*arguments, cwd=ROOT).splitlines()[0])
        self.assertEqual(first["matches"][0]["fields"], json.loads(example[2]))
