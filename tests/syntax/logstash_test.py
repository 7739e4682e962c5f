"""Compiles every definition in a folder of Logstash's, and parses lines of ours with some.

usage: logstash_test.py LIBRARY FOLDER. It exits with 77 if there is no such folder.
"""

import re
import sys
from pathlib import Path

from libraries import GROK, UTF8, Refused, Trawl, report, skip

LINES = [
    ("%{UNIXPATH:path}", "open /srv/a_b%1/c~d] failed", {"path": "/srv/a_b%1/c~d"}),
    ("%{GREEDYDATA}%{NUMBER:n}", "took -12.5", {"n": "-12.5"}),
    ("%{QS:text}", r'a \"b "c \" d" e', {"text": r'"c \" d"'}),
    ("%{IP:ip}", "at 10.1.2.345 or fe80::1 ", {"ip": "fe80::1"}),
    ("%{COMBINEDAPACHELOG}",
     '10.0.0.7 - ann [05/Mar/2024:09:10:11 +0100] "PUT /a?b HTTP/1.1" 201 - "-" "curl/8"',
     {"[source][address]": "10.0.0.7", "[user][name]": "ann", "[http][request][method]": "PUT",
      "timestamp": "05/Mar/2024:09:10:11 +0100", "[url][original]": "/a?b",
      "[http][version]": "1.1", "[http][response][status_code]": "201",
      "[user_agent][original]": "curl/8"}),
    ("%{HTTPD24_ERRORLOG}", "[Tue Mar 05 09:10:11 2024] [proxy:error] [pid 7] (111)refused: no",
     {"timestamp": "Tue Mar 05 09:10:11 2024", "[apache][error][module]": "proxy",
      "[log][level]": "error", "[process][pid]": "7", "message": "no",
      "[apache][error][proxy][error][code]": "111",
      "[apache][error][proxy][error][message]": "refused"}),
    ("%{SYSLOGPAMSESSION}", "Mar  5 09:10:11 db su[4]: pam_unix(su): session closed for user ann",
     {"timestamp": "Mar  5 09:10:11", "[host][hostname]": "db", "[process][name]": "su",
      "[process][pid]": "4", "message": "pam_unix(su): session closed for user ann",
      "[system][auth][pam][module]": "pam_unix", "[system][auth][pam][origin]": "su",
      "[system][auth][pam][session_state]": "closed", "[user][name]": "ann"}),
]


def main(library, folder):
    if not Path(folder).is_dir():
        skip(f"there is no {folder}")
    Trawl.open(library)
    files = [path.read_bytes() for path in sorted(Path(folder).iterdir()) if path.name != "LICENSE"]
    names = [name for text in files for name in re.findall(rb"(?m)^\w+", text)]
    failures = ["the folder has no definitions"] * (not names)
    for flags in [0, UTF8]:
        for name in names:
            try:
                Trawl(b"%{" + name + b"}", GROK, flags, definitions=files)
            except Refused as refusal:
                failures.append(f"{name}: {refusal}")
        for pattern, line, expected in LINES:
            found = Trawl(pattern.encode(), GROK, flags, definitions=files).fields(line.encode())
            failures += [f"{pattern} in {line!r} gives {found}"] * (found != expected)
    report(failures, f"{len(names)} definitions, {len(LINES)} lines")


main(*sys.argv[1:])
