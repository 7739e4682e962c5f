"""Backreferences, conditions and recursion, which libpcre2 confirms."""

import json

from harness import InFolder, output, run


class Backtracking(InFolder):
    def test_only_the_lines_that_truly_match_are_selected(self):
        text = b"the the end\nthe end\n"
        for flags, pattern in [("-P", r"\b(\w+) \1"), ("-G", r"\<\(\w\+\) \1"),
                               ("-E", r"\<(\w+) \1"), ("-n", r"(?P<word>\w\w+) \k<word>")]:
            self.assertEqual(output(flags, "-c", pattern, text=text), b"1\n", pattern)
            self.assertEqual(output(flags, "-vc", pattern, text=text), b"1\n", pattern)

    def test_conditions_and_recursion(self):
        self.assertEqual(output("-Px", r"(<)?a(?(1)>)", text=b"<a>\n<a\na\n"), b"<a>\na\n")
        self.assertEqual(output("-Po", r"\((?:[^()]|(?R))*\)", text=b"f((a)(b)) ((c)\n"),
                         b"((a)(b))\n(c)\n")

    def test_the_longest_wins_where_it_does_in_grep(self):
        self.assertEqual(output("-o", r"(a|aa)\1", text=b"aaaa"), b"aa\naa\n")
        self.assertEqual(output("-Eo", r"(a|aa)\1", text=b"aaaa"), b"aaaa\n")
        self.assertEqual(output("-G", "--replace=$1", r"\(a\|aa\)\1", text=b"aaaa"), b"aa\n")

    def test_each_syntax_keeps_its_meanings(self):
        for flags, pattern, text, found in [
                ("-o", r"(a)\1++a", b"aaa", b"aaa\n"), ("-o", r"(a)\1{,2}b", b"aab", b"aab\n"),
                ("-o", r"\<(a)\1\>", b"<aa> baa", b"aa\n"), ("-o", r"(a)\1\v", b"aa\f", b""),
                ("-Go", r"\(a\)\11", b"aa1", b"aa1\n"), ("-Go", r"\(a\)\1+(", b"aa+(", b"aa+(\n"),
                ("-Go", r"\([\]\)\1**", b"\\\\", b"\\\\\n"),
                ("-Go", r"\(^*\)\1^", b"**^", b"**^\n"),
                ("-Pow", r"(?x) (a) \1 # twice", b"aaa aa", b"aa\n"),
                ("-Pox", r"(*NO_JIT)(a)\1\Q)", b"aa)", b"aa)\n")]:
            self.assertEqual(run(flags, pattern, text=text)[1:], (found, b""), pattern)

    def test_they_mix_with_other_patterns(self):
        patterns = ["-e", r"(\d)\1", "-e", "[a-z]+", "-e", r"(x)\1y+", "-e", "1"]
        text = b"11 xxyy 1 12\n"
        self.assertEqual(output("-o", *patterns, text=text), b"11\nxxyy\n1\n1\n")
        self.assertEqual(output("--count-patterns", *patterns, text=text),
                         b"(\\d)\\1:1\n[a-z]+:1\n(x)\\1y+:1\n1:4\n")
        self.assertEqual(output("1", "--not", r"(\d)\1", text=b"11\n12\n"), b"12\n")

    def test_fields_and_rules(self):
        quoted = r"""(?<quote>['"])(?<inner>.*?)\k<quote>"""
        record = json.loads(output("-P", "--json", quoted, text=b"""'a"b' "c'"\n"""))
        self.assertEqual([match["fields"]["inner"] for match in record["matches"]], ['a"b', "c'"])
        rules = self.file("rules", b"twice (?P<digit>\\d)\\1\nonce (?P<digit>\\d)\n")
        self.assertEqual(output("--rules", rules, text=b"1 22\n1 23\n"),
                         b"twice digit=2\nonce digit=1\n")

    def test_a_stray_byte_is_a_character(self):
        self.assertEqual(output("-Pob", r"(\S)\1.", text=b"\xff\xe9\xe9\xfe\xc3\xa9\xc3\xa9!"),
                         b"1:\xe9\xe9\xfe\n4:\xc3\xa9\xc3\xa9!\n")

    def test_empty_matches_move_on(self):
        self.assertEqual(output("--replace=-", r"(x?)\1", text="éxxa\n".encode()),
                         "-é-a-\n".encode())

    def test_the_match_limit_is_an_error_and_never_no_match(self):
        text = b"aa\n" + b"a" * 40 + b"b" + b"a" * 41 + b"c\n"
        hard = r"^((a+)+)(?:b\1c|$)"
        for flags, printed in [("-P", b"aa\n"), ("-Pv", b""), ("-Pc", b"")]:
            self.assert_trouble(run(flags, hard, text=text), b"at byte 3 takes more than 10000000",
                                printed)
        easier = text.replace(b"a" * 30, b"")
        self.assertEqual(run("-Pc", hard, text=easier), (0, b"1\n", b""))
        self.assert_trouble(run("-Pc", "--match-limit=20", hard, text=easier), b"--match-limit")

    def test_no_line_is_printed_whose_matches_could_not_be_replaced(self):
        text = b"aa " + b"b" * 40 + b"!\naa\n"
        self.assert_trouble(run("-E", "--replace=X", r"(a)\1( ?b+)*", text=text), b"--match-limit")

    def test_a_group_s_name_is_no_capital(self):
        self.assertEqual(output("-SP", r"(?<N>a)\k'N'(?P=N)", text=b"AAA"), b"AAA\n")

    def test_a_long_line_gets_the_stack_that_it_needs(self):
        self.assertEqual(run("-Pc", r"^(?:(a)|b)*\1$", text=b"ba" * 200_000 + b"a"),
                         (0, b"1\n", b""))

    def test_where_they_cannot_be_had_it_says_so(self):
        for flag in ["--overlapping", "-k1", "--grok"]:
            self.assert_trouble(run(flag, r"(abc)\1"), b"backreference")
        self.assert_trouble(run(r"(?x)(a) \1"), b"-P")
