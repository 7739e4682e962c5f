"""trawl-rsyslog alone, and within an rsyslogd that has its own socket and folder."""

import json
import os
import re
import socket
import subprocess
import time
import unittest

from harness import IS_SANITIZED, ROOT, TAGGER, InFolder, output, run

RULES = str(ROOT / "examples" / "sample.rules")
MESSAGES = 100_000
CONFIGURATION = r"""
global(workDirectory="{folder}")
{settings}
module(load="imuxsock" SysSock.Use="off")
module(load="mmexternal")
template(name="tags" type="string" string="%programname% %$!trawl%\n")
ruleset(name="tagged") {{
    action(type="mmexternal" binary="{filter} --fulljson {arguments}" interface.input="fulljson")
    action(type="omfile" file="{folder}/tags" template="tags")
}}
input(type="imuxsock" Socket="{folder}/socket" ruleset="tagged" FlowControl="on"
      UseSpecialParser="{is_local}")
"""
DOCUMENTED = re.search(r"^global\(.*", (ROOT / "docs" / "embedding.md").read_text(), re.M)[0]
FIELDS_DROPPED = "fields were dropped, to fit --max-reply-bytes"


def case(number):
    """A message and its tags."""
    user = f'"ж\\{number}'
    return [
        (f"all is well {number}", {"rules": [], "fields": {}}),
        (f"ERROR timeout after {number}ms",
         {"rules": ["timeout", "error"], "fields": {"timeout": {"ms": str(number)}}}),
        (f"two lines\nfailed password for {user} from 192.0.2.7, timeout",
         {"rules": ["login", "timeout"],
          "fields": {"login": {"user": user, "address": "192.0.2.7"}, "timeout": {}}}),
    ][number % 3]


def wait_until(is_so, seconds):
    deadline = time.monotonic() + seconds
    while not is_so() and time.monotonic() < deadline:
        time.sleep(0.05)


def tags_of(replies):
    return [json.loads(line)["$!"]["trawl"] for line in replies.splitlines()]


class Filter(InFolder):
    def test_gives_one_reply_for_each_line(self):
        replies = output(RULES, text=b" ERROR timeout after 1ms\n\n\xff", program=TAGGER)
        self.assertEqual([json.loads(line)["$!"]["trawl"] for line in replies.splitlines()],
                         [case(1)[1], case(0)[1], case(0)[1]])

    def test_takes_only_the_object_s_own_message(self):
        lines = [json.dumps({"a": "msg", "b": {"msg": "ERROR"}, "msg": case(2)[0] + "\U0001F600"}),
                 '{"msg": "cut']
        replies = output("--fulljson", RULES, text="\n".join(lines).encode(), program=TAGGER)
        tagged, failed = (json.loads(line)["$!"]["trawl"] for line in replies.splitlines())
        self.assertEqual((tagged, list(failed)), (case(2)[1], ["error"]))

    def test_a_bad_rule_is_refused_with_its_line(self):
        for rules, words in [(b"a x\nb (\n", b"rules:2: byte 0"), (b"a\n", b"rules:1: a rule is"),
                             (b"a x\n\na y\n", b"rules:3: an earlier rule")]:
            self.assert_trouble(run("--check", self.file("rules", rules), program=TAGGER), words)

    def test_bad_rules_give_each_message_the_error(self):
        for rules, words in [(self.file("rules", b"a x \nb (\n"), "rules:2: byte 0"),
                             (self.file("latin", b"a \xe9\n"), "save the file as UTF-8"),
                             (str(self.folder / 'no "such\x1b'), 'no "such\x1b: No such file')]:
            status, replies, errors = run(rules, text=b"x\n\ny", program=TAGGER)
            self.assertEqual((status, [list(tags) for tags in tags_of(replies)]),
                             (2, [["error"]] * 3))
            self.assertIn(words, tags_of(replies)[2]["error"])
            self.assertIn(words, errors.decode())

    def test_one_pipe_for_both_outputs_carries_only_replies(self):
        for arguments, key in [([self.file("slip", b"a x \n")], "rules"), ([], "error"),
                               ([self.file("bad", b"a x \nb (\n")], "error"),
                               (["--syntax=none", RULES], "error")]:
            replies = output(*arguments, text=b"x\ny\n", program=TAGGER, stderr=subprocess.STDOUT)
            self.assertEqual([next(iter(tags)) for tags in tags_of(replies)], [key] * 2)

    def test_an_error_that_no_reply_carried_is_printed(self):
        for flags in [[], ["--check"]]:
            status, printed, _ = run(*flags, self.file("rules", b"a (\n"), program=TAGGER,
                                     stderr=subprocess.STDOUT)
            self.assertEqual(status, 2)
            self.assertIn(b"rules:1: byte 0", printed)

    def test_it_waits_on_pipes_that_do_not_block(self):
        (its_input, messages), (replies, its_output) = os.pipe(), os.pipe()
        os.set_blocking(its_input, False)
        os.set_blocking(its_output, False)
        value = "x" * 900_000
        with subprocess.Popen([TAGGER, "--max-reply-bytes=999999",
                               self.file("rules", b"a (?P<v>.+)")],
                              stdin=its_input, stdout=its_output) as tagger:
            os.close(its_input)
            os.close(its_output)
            with open(messages, "wb") as sender, open(replies, "rb") as receiver:
                for piece in [value, "\n"]:
                    self.assertRaises(subprocess.TimeoutExpired, tagger.wait, 0.05)
                    sender.write(piece.encode())
                    sender.flush()
                self.assertRaises(subprocess.TimeoutExpired, tagger.wait, 0.1)
                self.assertEqual(tags_of(receiver.readline())[0]["fields"], {"a": {"v": value}})
        self.assertEqual(tagger.returncode, 0)

    def test_a_reply_keeps_all_that_fits(self):
        rules = self.file("rules", b"a (?P<v>.+)\nb (?P<v>.)\nc x\n")
        text = b"".join(b"x" * length + b"\n" for length in range(1, 400))
        whole = output(rules, text=text, program=TAGGER).splitlines(keepends=True)
        capped = output("--max-reply-bytes=300", rules, text=text, program=TAGGER)
        for wanted, reply in zip(whole, capped.splitlines(keepends=True), strict=True):
            self.assertLessEqual(len(reply), 300)
            self.assertEqual(tags_of(reply), tags_of(wanted) if len(wanted) <= 300 else [
                {"rules": ["a", "b", "c"], "fields": {"b": {"v": "x"}}, "error": FIELDS_DROPPED}])

    def test_neither_names_nor_an_error_outgrow_a_reply(self):
        names = [f"rule{number}" for number in range(2000)]
        rules = self.file("rules", "".join(f"{name} x\n" for name in names).encode())
        reply = output(rules, text=b"x", program=TAGGER)
        self.assertIn(len(reply), range(8080, 8097))
        tags = tags_of(reply)[0]
        self.assertEqual(tags, {"rules": names[:len(tags["rules"])], "fields": {},
                                "error": "rules and " + FIELDS_DROPPED})
        reply = output("--max-reply-bytes=256", "é\x01" * 300, text=b"x", program=TAGGER)
        self.assertLessEqual(len(reply), 256)
        self.assertIn("é\x01é", tags_of(reply)[0]["error"])

    def test_names_that_collide_are_both_named(self):
        for rules, words in [(b"Login (?<a>.)\nlogin (?<a>.)", b"rules:2: .*'Login' and 'login'"),
                             (b"a (?<Host>.)(?<host>.)", b"rules:1: .*'Host' and 'host'.*host_2"),
                             (b"a (?<[A][b]>.)(?<[a][c]>.)", b"rules:1: .*'A' and 'a'"),
                             (b"a (?<x>.)(?<X_base64>.)", b"rules:1: .*'X_base64'.*'x'"),
                             (b"Login a\nlogin (?<[a][x]>.)(?<[b][X]>.)", b"^$")]:
            status, _, errors = run("--check", self.file("rules", rules), program=TAGGER)
            self.assertEqual(status, 0)
            self.assertRegex(errors, words)

    def test_names_that_json_would_spell_alike_get_their_own_keys(self):
        rules = self.file("rules", b"caf\xe9 (?<v>1)\ncaf\xe8 (?<v>2)\n")
        self.assertEqual(tags_of(output(rules, text=b"12", program=TAGGER))[0]["fields"],
                         {"caf\ufffd": {"v": "1"}, "caf\ufffd_2": {"v": "2"}})


@unittest.skipIf(IS_SANITIZED, "the other tests run the same code")
class WithinRsyslogd(InFolder):
    def tagged(self, messages, arguments, settings=DOCUMENTED, is_local="on"):
        """The tags of each message. Its program's name must be its number."""
        configuration = self.file("conf", CONFIGURATION.format(
            folder=self.folder, filter=TAGGER, arguments=arguments, settings=settings,
            is_local=is_local).encode())
        daemon = subprocess.Popen(["/usr/sbin/rsyslogd", "-n", "-iNONE", "-f", configuration])
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.terminate)
        wait_until((self.folder / "socket").exists, 30)
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender:
            sender.connect(str(self.folder / "socket"))
            for message in messages:
                sender.send(message)
        tags = self.folder / "tags"
        wait_until(lambda: tags.exists() and tags.read_bytes().count(b"\n") >= len(messages), 200)
        found = [line.split(b" ", 1) for line in tags.read_bytes().splitlines()]
        found = sorted((int(number), tagged) for number, tagged in found)
        self.assertEqual([number for number, _ in found], list(range(len(messages))))
        return [json.loads(tagged) for _, tagged in found]

    def tagged_by(self, rules, texts, flags="", **options):
        return self.tagged([b"<13>%d: %s" % numbered for numbered in enumerate(texts)],
                           f"{flags} {self.file('rules', rules)}".strip(), **options)

    def test_every_message_is_tagged(self):
        messages = [f"<13>{number}: {case(number)[0]}".encode() for number in range(MESSAGES)]
        for number, tags in enumerate(self.tagged(messages, RULES)):
            self.assertEqual(tags, case(number)[1])

    def test_messages_flow_past_a_bad_rule(self):
        for tags in self.tagged_by(b"a x\nb (\n", [b"x"] * 50):
            self.assertEqual(list(tags), ["error"])
            self.assertRegex(tags["error"], f"^{self.folder}/rules:2: byte 0")

    def test_messages_flow_past_a_bad_flag(self):
        for tags in self.tagged_by(b"a x\n", [b"x"] * 50, "--no-such"):
            self.assertIn("--no-such", tags["error"])

    def test_a_warning_does_not_pass_for_a_reply(self):
        tagged = self.tagged_by(b"a a\nb b\nslip = c\n", [b"a", b"b", b"c"])
        self.assertEqual([tags["rules"] for tags in tagged], [["a"], ["b"], []])

    def test_a_long_reply_loses_fields_but_no_rule(self):
        self.assertEqual(self.tagged_by(b"a (?P<v>.+)\nb (?P<v>.+)\n", [b"x" * 4100]), [
            {"rules": ["a", "b"], "fields": {"a": {"v": "x" * 4100}}, "error": FIELDS_DROPPED}])

    def test_no_value_overwrites_another(self):
        rules = (b"Login (?<Host>.)(?<host>.)(?<host_2>.)\nlogin (?<[A][b]>.)(?<[a][c]>.)\n"
                 b"raw (?<x>(?-u:\\xff))(?<X_BASE64>.)\n")
        self.assertEqual(self.tagged_by(rules, [b"123\xff4"])[0]["fields"], {
            "Login": {"Host": "1", "host_3": "2", "host_2": "3"},
            "login_2": {"A": {"b": "1"}, "a_2": {"c": "2"}},
            "raw": {"x": "\ufffd", "x_base64_": "/w==", "X_BASE64": "4"}})

    def test_keys_may_differ_in_case_where_rsyslog_allows(self):
        tagged = self.tagged_by(b"A (?<V>.)(?<v>.)\na (?<v>.)\n", [b"12"], "--keep-case",
                                settings='global(variables.caseSensitive="on")')
        self.assertEqual(tagged[0]["fields"], {"A": {"V": "1", "v": "2"}, "a": {"v": "1"}})

    def test_a_stray_byte_hides_no_message(self):
        rules = b"dot for .* from\nword for (?P<user>\\S+) from\nclass for [^ ]{4} from\n"
        self.assertEqual(self.tagged_by(rules, [b"login for jos\xe9 from ::1"]), [
            {"rules": ["dot", "word", "class"],
             "fields": {"word": {"user": "jos\ufffd", "user_base64": "am9z6Q=="}}}])

    def test_a_rule_sees_the_message_as_it_was_sent(self):
        rules = self.file("rules", b'error ^ERROR$\ntab ^a\\tb$\nsigns ^\\e/"\\\\\\r\\n.$\n')
        texts = ["\ufeffERROR", "ERROR", "a\tb", '\x1b/"\\\r\né']
        messages = [f"<13>1 2020-01-01T00:00:00Z host {number} - - - {text}".encode()
                    for number, text in enumerate(texts)]
        self.assertEqual([tags["rules"] for tags in self.tagged(messages, rules, is_local="off")],
                         [["error"], ["error"], ["tab"], ["signs"]])
