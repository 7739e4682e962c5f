"""trawl-rsyslog alone, and within an rsyslogd that has its own socket and folder."""

import json
import socket
import subprocess
import time
import unittest

from harness import IS_SANITIZED, ROOT, TAGGER, InFolder, output, run

RULES = str(ROOT / "examples" / "sample.rules")
MESSAGES = 100_000
CONFIGURATION = r"""
global(workDirectory="{folder}" parser.escapeControlCharactersOnReceive="off")
module(load="imuxsock" SysSock.Use="off")
module(load="mmexternal")
template(name="tags" type="string" string="%programname% %$!trawl%\n")
ruleset(name="tagged") {{
    action(type="mmexternal" binary="{filter} --fulljson {rules}" interface.input="fulljson")
    action(type="omfile" file="{folder}/tags" template="tags")
}}
input(type="imuxsock" Socket="{folder}/socket" ruleset="tagged" FlowControl="on")
"""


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

    @unittest.skipIf(IS_SANITIZED, "the other tests run the same code")
    def test_rsyslogd_tags_every_message(self):
        configuration = self.file("conf", CONFIGURATION.format(
            folder=self.folder, filter=TAGGER, rules=RULES).encode())
        daemon = subprocess.Popen(["/usr/sbin/rsyslogd", "-n", "-iNONE", "-f", configuration])
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.terminate)
        wait_until((self.folder / "socket").exists, 30)
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender:
            sender.connect(str(self.folder / "socket"))
            for number in range(MESSAGES):
                sender.send(f"<13>{number}: {case(number)[0]}".encode())
        tags = self.folder / "tags"
        wait_until(lambda: tags.exists() and tags.read_bytes().count(b"\n") >= MESSAGES, 200)
        found = [line.split(b" ", 1) for line in tags.read_bytes().splitlines()]
        self.assertEqual(sorted(int(number) for number, _ in found), list(range(MESSAGES)))
        for number, tagged in found:
            self.assertEqual(json.loads(tagged), case(int(number))[1])
