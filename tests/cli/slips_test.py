"""Warnings about lines of rules and pattern files that are probably not what was meant."""

from harness import ROOT, TAGGER, InFolder, on_terminal, run

# In a file of either kind, as regexes or as plain strings.
OF_ANY_PATTERN = {
    "disk full ": "ends in a space", "disk full\t": "or a tab", "full\r\r": "ends in a CR",
    "full\u00a0": "no-break space, U+00A0", "disk\u00a0full": "no-break space",
    "сбой\u00a0диска": "no-break space", "\u200bfull": "zero-width", "сбой\u200b": "zero-width",
    "\u200efull": "direction mark", "\ufefffull": "byte-order mark", "満\u3000": "ideographic",
    "“disk full”": "curly quote", "can’t": "curly quote", "rm –rf": "dash", "full\x1a": "DOS",
    '"disk full"': "in quotes", "'full'": "in quotes", "full # the disk": "no comment",
    "full\rother empty": "past a CR", "cafe\u0301": "accent apart", "fu\0ll": "a NUL",
}
OF_A_REGEX = {
    "/disk full/": "between slashes", r"/a\/b+/i": "between slashes", r"took \\d+": "doubled",
    r'"^a "b""': "in quotes", '"%{IP:a} %{IP:b}"': "in quotes", "full #disk": "no comment",
}
SOUND = [
    "disk full", "full[ ]", r"full\ ", "[ ]full", "full[\u00a0]", "[“”]", "[]“]", "[[:alpha:] #x]",
    "(?x) disk  full # comment ", "error #42", r"port #(\d+)", "a#b", '"(?P<agent>[^"]*)"',
    '"(?P<agent>.*?)"', '"a" "b"', '["]full"', "/var/log/", "/bin/su", "/", "//", '"', "=(?P<v>.)",
    r"C:\\data", "他说“满了”", "می\u200cخواهم", "100%", "a [#] b", "\x1b\\[31m",
]


class Slips(InFolder):
    def warnings(self, lines, *flags, program=None):
        """Of a file that has the lines after a sound one."""
        path = self.file("list", f"sound line\n{lines}\n".encode())
        status, printed, errors = (run(*flags, path, program=program) if program else
                                   run(*flags, path, text=b"sound line\n"))
        self.assertEqual((status, printed.count(b"\n")), (0, 0 if program else 1), lines)
        return errors.decode()

    def assert_warns(self, lines, *flags, **options):
        """Five to a file, since that many of a kind are told."""
        for start in range(0, len(lines), 5):
            batch = dict(list(lines.items())[start:start + 5])
            text = "\n".join(line.replace("name", f"name{i}") for i, line in enumerate(batch))
            errors = self.warnings(text, *flags, **options).splitlines()
            self.assertEqual(len(errors), len(batch), (batch, errors))
            for number, (cause, error) in enumerate(zip(batch.values(), errors), 2):
                self.assertIn(f"list:{number}: warning: ", error)
                self.assertIn(cause, error, batch)

    def test_a_rule_s_slip_is_named_with_its_line(self):
        rules = {f"name {regex}": cause for regex, cause in (OF_ANY_PATTERN | OF_A_REGEX).items()}
        rules |= {
            "name = full": "sign after it", "name : full": "sign after it", "name => a": "sign",
            "name: full": "in the name", "name=disk full": "in the name", "a,disk full": "name",
            '"name" full': "quote", "name /full/": "slashes", r"^ERROR \d+": "the rule's name",
            "// a comment": "only #", "; a comment": "only #", "\ufeff# a comment": "byte-order",
            "\ufeffname full": "name has a byte-order mark", "name\u00a0disk full": "no-break",
            "\x1b[31mname\x1b[m full": "color code",
            "name \u00a0full": "no-break", "# a comment\rname full": "past a CR",
        }
        self.assert_warns(rules, "--rules")
        self.assert_warns(rules, "--check", program=TAGGER)

    def test_a_pattern_s_slip_is_named_with_its_line(self):
        patterns = OF_ANY_PATTERN | {" full": "starts with a space", "\t(a)": "starts with a space",
                                     "# the disk": "no comment"}
        self.assert_warns(patterns | OF_A_REGEX, "-f")
        self.assert_warns(patterns, "-Ff")
        self.assert_warns({"full\r": "ends in a CR", "\ufefffull": "byte-order mark"}, "-Uf")

    def test_sound_lines_draw_no_warning(self):
        rules = "\n".join(f" ssh.log-in:{number}\t{regex}" for number, regex in enumerate(SOUND))
        self.assertEqual(self.warnings(f"# “A comment” \r\n{rules}", "--check", program=TAGGER), "")
        patterns = "\n".join([*SOUND, "/wp-admin/", "= 0", "#include", " (VLC) for"])
        self.assertEqual(self.warnings(patterns, "-f"), "")
        self.assertEqual(self.warnings("/disk full/\n\\\\d+\n%{IP}\njoin #dev", "-Ff"), "")
        self.assertEqual(self.warnings("\0\x1a\r ", "-Uf"), "")
        self.assertEqual(self.warnings('name "%{DATA:agent}"', "--grok", "--rules"), "")
        self.assertEqual(run("--check", ROOT / "examples" / "sample.rules", program=TAGGER),
                         (0, b"", b""))

    def test_a_slip_keeps_its_meaning_and_can_be_silenced(self):
        path = self.file("list", b"full = \n")
        for flags, printed in [(["-f"], b"full = 1\n"), (["--rules"], b"full\n")]:
            self.assertEqual(run(*flags, path, text=b"full =\nfull = 1\n")[:2], (0, printed))
            self.assertEqual(run("-s", *flags, path, text=b"full = 1\n"), (0, printed, b""))
        self.assertIn(b"list:1: warning", run(path, program=TAGGER)[2])
        self.assertEqual(run("-s", "--check", path, program=TAGGER), (0, b"", b""))

    def test_a_file_with_nothing_in_it(self):
        rules, blank = self.file("rules", b"# Only a comment.\n"), self.file("blank", b"\n \n")
        for result, status, words in [(run("--check", rules, program=TAGGER), 0, b"no rules"),
                                      (run("--rules", rules), 1, b"no rules"),
                                      (run("-f", blank), 1, b"blank: warning: it has no patterns")]:
            self.assertEqual(result[:2], (status, b""))
            self.assertIn(words, result[2])
        self.assertEqual(run("-vf", blank, text=b"up\n"), (0, b"up\n", b""))
        self.assertEqual(run("-f", "/dev/null"), (1, b"", b""))

    def test_a_slip_on_every_line_hides_no_other(self):
        lines = "".join(f"word{number} \n" for number in range(10_000)) + "“last”\n"
        errors = run("-Ff", self.file("list", lines.encode()))[2].splitlines()
        self.assertEqual(len(errors), 7)
        self.assertIn(b"list:10001: warning: the pattern has a curly quote", errors[5])
        self.assertIn(b"9995 more", errors[6])

    def test_a_line_that_only_seems_to_have_a_space_is_explained(self):
        self.assert_trouble(run("--rules", self.file("rules", "name\u00a0full\n".encode())),
                            b"rules:1: a rule is a name, a space and a regex; this line has a no-b")

    def test_a_name_cannot_command_the_terminal(self):
        rules = self.file("rules", b"A\x1bc (?<v>.)\na\x1bc (?<v>.)\n")
        for flags in [[], ["--check"]]:
            shown = on_terminal(*flags, rules, program=TAGGER, stream="stderr")
            self.assertIn(rb"'A\x1bc' and 'a\x1bc'", shown)
            self.assertNotIn(b"\x1b", shown)
