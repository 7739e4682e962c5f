"""A pattern's fields as JSON, from trawl and from trawl-rsyslog."""

import json

from harness import TAGGER, InFolder, output


def strict(text):
    """Numbers stay as they are spelled, in a list. A key that occurs twice is an error."""
    def members(pairs):
        assert len(dict(pairs)) == len(pairs), pairs
        return dict(pairs)

    def refuse(word):
        raise ValueError(word)
    return json.loads(text, object_pairs_hook=members, parse_constant=refuse,
                      parse_int=lambda digits: [digits], parse_float=lambda digits: [digits])


class Fields(InFolder):
    def matches(self, pattern, text, *flags):
        lines = output("--grok", "--json", *flags, pattern, text=text).splitlines()
        return [match for line in lines for match in strict(line)["matches"]]

    def replies(self, pattern, text):
        rules = self.file("rules", f"rule {pattern}\n".encode())
        lines = output("--grok", rules, text=text, program=TAGGER).splitlines()
        return [strict(line)["$!"]["trawl"]["fields"]["rule"] for line in lines]

    def assert_fields(self, pattern, text, *expected):
        self.assertEqual([match["fields"] for match in self.matches(pattern, text)], [*expected])
        self.assertEqual(self.replies(pattern, text), [*expected])

    def assert_numbers(self, kind, numbers, others):
        self.assert_fields("=%{GREEDYDATA:n:" + kind + "}",
                           "".join(f"={text}\n" for text in [*numbers, *others]).encode(),
                           *({"n": [number]} for number in numbers.values()),
                           *({"n": text} for text in others))

    def test_an_int_is_a_number_if_it_is_one_of_64_bits(self):
        most, least = str(2**63 - 1), str(-2**63)
        self.assert_numbers(
            "int", {"5": "5", "+5": "5", "-007": "-7", "000": "0", "-0": "0", most: most,
                    least: least, "0" * 30 + "1": "1"},
            ["", "-", "+-1", "1.5", "1e3", "0x1f", " 1", "1,000", "١", str(2**63),
             str(-2**63 - 1), "9" * 400])

    def test_a_float_is_a_number_if_a_double_can_hold_it(self):
        self.assert_numbers(
            "float", {"1.50": "1.50", "+.5": "0.5", "-5.": "-5.0", "007": "7.0", "1E+3": "1.0E+3",
                      "0e999": "0.0e999", "5e-324": "5.0e-324"},
            ["", ".", "-.", "e3", "1e", "1e+", "1e999", "1e-999", "nan", "inf", "1,5", "1.2.3",
             "0x1p3", "9" * 400])

    def test_names_in_brackets_nest(self):
        self.assert_fields("(?<[a][b][c]>.)(?<x>.)(?<[a][d]>.)%{INT:[a][b][e]:int}(?<[f]>.)",
                           b"pqr7s", {"a": {"b": {"c": "p", "e": ["7"]}, "d": "r"}, "x": "q",
                                      "f": "s"})

    def test_a_name_that_is_no_path_is_a_key(self):
        for name in ["a.b", "@at", "a[b]", "[a]b", "[a][]", "[[a]]", "[a", "[a]" * 25]:
            self.assert_fields(f"(?<{name}>.)", b"x", {name: "x"})

    def test_a_name_whose_path_is_taken_is_a_key(self):
        for one, other, expected in [("a", "[a][b]", {"a": "1", "[a][b]": "2"}),
                                     ("[a][b]", "a", {"[a][b]": "1", "a": "2"}),
                                     ("[a]", "a", {"[a]": "1", "a": "2"}),
                                     ("[a]", "[a][b]", {"a": "1", "[a][b]": "2"}),
                                     ("[a][b]", "[a]", {"a": {"b": "1"}, "[a]": "2"})]:
            self.assert_fields(f"(?<{one}>.)(?<{other}>.)", b"12", expected)

    def test_a_repeated_name_gives_the_first_group_that_took_part(self):
        self.assert_fields("^(?:#%{INT:v:int})?=%{WORD:v}", b"#1=2\n=3\n", {"v": ["1"]}, {"v": "3"})

    def test_a_field_that_took_no_part_is_null_but_left_out_of_a_reply(self):
        pattern = "(?<[a][b][c]>1)?(?<d>2)(?<[e][f]>3)?(?<[e][g]>4)(?<[h][i]>5)?"
        self.assertEqual(self.matches(pattern, b"24")[0]["fields"],
                         {"a": {"b": {"c": None}}, "d": "2", "e": {"f": None, "g": "4"},
                          "h": {"i": None}})
        self.assertEqual(self.replies(pattern, b"24"), [{"d": "2", "e": {"g": "4"}}])

    def test_every_match_of_a_line_has_its_own_fields(self):
        self.assertEqual([match["fields"] for match in self.matches("%{INT:[a][n]:int}", b"1 2 3")],
                         [{"a": {"n": [digit]}} for digit in "123"])

    def test_text_stays_text_at_every_offset(self):
        texts = ["x" * offset + odd + "y" * 9 for offset in range(9)
                 for odd in ['"', "\\", "\t", "\x1b", "\x7f", "\x85", "é", "\0", "12", '","n":"']]
        self.assert_fields("=%{GREEDYDATA:n}", "".join(f"={text}\n" for text in texts).encode(),
                           *({"n": text} for text in texts))

    def test_bytes_that_are_not_utf8_are_also_given_exactly(self):
        match = self.matches("(?<[a][b]>.)%{INT:n:int}", b"\xff1", "-U")[0]
        self.assertEqual((match["fields"], match["fields_base64"]),
                         ({"a": {"b": "\ufffd"}, "n": ["1"]}, {"a": {"b": "/w=="}, "n": "MQ=="}))
        rules = self.file("rules", b"rule (?<x>(?-u:.))(?<x_base64>.)\n")
        reply = strict(output(rules, text=b"\xff1", program=TAGGER))
        self.assertEqual(reply["$!"]["trawl"]["fields"]["rule"],
                         {"x": "\ufffd", "x_base64_": "/w==", "x_base64": "1"})
