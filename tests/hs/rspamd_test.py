"""Runs Debian's rspamd on our library, from a cold start and then from its cache.

usage: rspamd_test.py FOLDER

The packages are unpacked into FOLDER, so no service is installed. rspamd listens on loopback, has
no maps or plugins, and gets a network namespace of its own where the system allows one.
"""

import fcntl
import http.client
import json
import os
import re
import shutil
import signal
import socket
import struct
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from libraries import OURS, skip

ROOT = Path(sys.argv[1]).resolve()
PACKAGES = ["rspamd", "libluajit-5.1-2", "libluajit-5.1-common", "libsodium23", "libunwind8"]
PATIENCE_SECONDS = 120  # only a failure waits so long
SETTINGS = """
options {{
    filters = "regexp";
    check_all_filters = true;
    disable_monitoring = true;
    url_tld = "{folder}/domains";
    hs_cache_dir = "{folder}/";
    tempdir = "{folder}";
    pidfile = "{folder}/pid";
    dns {{ nameserver = ["127.0.0.1:{port}"]; }}
}}
logging {{ type = "console"; level = "info"; log_re_cache = true; }}
lang_detection {{ languages = "{folder}/languages"; }}
actions {{ reject = 100; }}
lua = "{folder}/rules.lua";
worker "normal" {{ bind_socket = "127.0.0.1:{port}"; count = 1; }}
worker "hs_helper" {{ cache_dir = "{folder}/"; }}
"""
EXACT_RULES = {
    "PRIZE": r"/you\s+(?:have\s+)?won\b/i{sa_body}",
    "AMOUNT": r"/\$\d{1,3}(?:,\d{3})+/{sa_body}",
    "WHOLE_LINE": r"/^act now$/m{sa_raw_body}",
    "ACROSS_LINES": r"/dear.{1,80}regards/is{sa_raw_body}",
    "CYRILLIC": r"Subject=/скидк[аи]/iu{header}",
    "MAILER": r"X-Mailer=/^Bulk \d+\.\d+$/{header}",
    "NEVER": r"/no mail has this/{sa_body}",
}
# The library refuses it, so rspamd asks for a prefilter and confirms with PCRE.
PREFILTERED_RULES = {"STUTTER": r"/\b(\w{3,}) \1!/{sa_body}"}
# The subject, the mailer, the body, and the symbols and links that rspamd should find.
MAILS = [
    ("Minutes", "Bulk 2.1 beta", "You wonder why we act now for $1,00.", set(), set()),
    ("Hello", "Bulk 2.1", "Dear all,\nYOU  have WON $1,000,000.\nact now\nRegards",
     {"PRIZE", "AMOUNT", "WHOLE_LINE", "ACROSS_LINES", "MAILER"}, set()),
    ("=?utf-8?Q?=D0=A1=D0=9A=D0=98=D0=94=D0=9A=D0=90?=", "Pen", "Buy, buy buy!",
     {"CYRILLIC", "STUTTER"}, set()),
    ("Links", "Pen", "Look here! At shop.example.org/a or https://example.com/b and not.a.domain",
     set(), {"shop.example.org", "example.com"}),
]


def unpack():
    if (ROOT / "usr/bin/rspamd").exists():
        return
    if not shutil.which("apt-get"):
        skip("rspamd is taken from Debian's packages, and there is no apt-get")
    with tempfile.TemporaryDirectory(dir=ROOT.parent) as folder:
        done = subprocess.run(["apt-get", "download", *PACKAGES], cwd=folder, text=True,
                              capture_output=True)
        if done.returncode != 0:
            skip(f"rspamd could not be downloaded: {done.stderr}")
        for package in Path(folder).glob("*.deb"):
            subprocess.run(["dpkg-deb", "--extract", package, f"{folder}/root"], check=True)
        Path(folder, "root").rename(ROOT)


def leave_the_network():
    """Starts this script again in a namespace that has only loopback, if that is allowed."""
    if sys.argv[2:] == ["isolated"]:
        set_flags, up = 0x8914, 1
        with socket.socket() as handle:
            fcntl.ioctl(handle, set_flags, struct.pack("16sH22x", b"lo", up))
        return
    command = ["unshare", "--net", *(["--map-root-user"] if os.geteuid() != 0 else [])]
    if shutil.which("unshare") and subprocess.run([*command, "true"]).returncode == 0:
        os.execvp("unshare", [*command, sys.executable, "-B", *sys.argv, "isolated"])
    print("no network namespace is allowed here, so rspamd uses this machine's loopback")


def environment(folder):
    share = ROOT / "usr/share/rspamd"
    libraries = [OURS.parent, ROOT / "usr/lib/rspamd", *ROOT.glob("usr/lib/*-linux-gnu")]
    own = ["CONFDIR", "LOCAL_CONFDIR", "DBDIR", "RUNDIR", "LOGDIR", "PLUGINSDIR", "RULESDIR"]
    return {"LD_LIBRARY_PATH": ":".join(map(str, libraries)), "SHAREDIR": str(share),
            "LUALIBDIR": str(share / "lualib"), **dict.fromkeys(own, str(folder))}


def check_that_it_can_run():
    if not shutil.which("ldd"):
        skip("there is no ldd")
    needs = subprocess.run([shutil.which("ldd"), ROOT / "usr/bin/rspamd"], env=environment(ROOT),
                           capture_output=True, text=True).stdout
    if missing := set(re.findall(r"(\S+) => not found", needs)) - {OURS.name}:
        skip(f"rspamd needs {', '.join(sorted(missing))}")
    if OURS.name not in needs:
        skip("Debian builds rspamd without Hyperscan for this architecture")


def configure(folder):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    (folder / "settings").write_text(SETTINGS.format(folder=folder, port=port))
    (folder / "domains").write_text("com\norg\n")
    (folder / "languages").mkdir()
    shutil.copy(ROOT / "usr/share/rspamd/languages/en.json", folder / "languages")
    (folder / "rules.lua").write_text("config.regexp = {}\n" + "".join(
        f"config.regexp.{name} = {{ re = [=[{rule}]=], score = 1 }}\n"
        for name, rule in {**EXACT_RULES, **PREFILTERED_RULES}.items()), encoding="utf-8")
    return port


@contextmanager
def started(folder):
    variables = environment(folder)
    with open(folder / "log", "w") as log:
        server = subprocess.Popen(
            [ROOT / "usr/bin/rspamd", "--no-fork", "--insecure", "--config", folder / "settings",
             *(f"--var={name}={value}" for name, value in variables.items() if "DIR" in name)],
            env=variables, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)
    try:
        yield server
    except BaseException:
        print((folder / "log").read_text(errors="replace"))
        raise
    finally:
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGKILL)  # asked politely, it takes seconds
        server.wait()


def logged(server, folder, pattern, count=1):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while len(found := re.findall(pattern, (folder / "log").read_text(errors="replace"))) < count:
        assert server.poll() is None and time.monotonic() < deadline, f"never logged: {pattern}"
        time.sleep(0.05)
    return found


def findings(port, subject, mailer, body):
    mail = (f"From: a@example.com\nTo: b@example.com\nSubject: {subject}\nX-Mailer: {mailer}\n"
            f"Content-Type: text/plain; charset=utf-8\n\n{body}\n")
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE_SECONDS)
    connection.request("POST", "/checkv2", mail.encode(), {"URL-Format": "extended"})
    reply = json.load(connection.getresponse())
    connection.close()
    return set(reply["symbols"]), {link["host"] for link in reply.get("urls", [])}


def check_run(folder, port, loader):
    """`loader` is the kind of process that is to load the databases."""
    rules = len(EXACT_RULES) + len(PREFILTERED_RULES)
    with started(folder) as server:
        logged(server, folder, rf"\({loader}\).* full hyperscan database of {rules} regexps")
        logged(server, folder, "starting normal process")
        mapped = set(re.findall(r"/.*libhs.*", Path(f"/proc/{server.pid}/maps").read_text()))
        assert mapped == {str(OURS.resolve())}, mapped
        for *mail, symbols, links in MAILS:
            found = findings(port, *mail)
            assert found == (symbols, links), (mail, found)
        by_pcre = logged(server, folder, r"statistics: (\d+) pcre regexps scanned", len(MAILS))
        assert max(map(int, by_pcre)) == len(PREFILTERED_RULES), by_pcre


def cache(folder):
    return {path.name: path.stat().st_mtime_ns for path in folder.glob("*.hs")}


def main():
    unpack()
    check_that_it_can_run()
    leave_the_network()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("terminated"))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        port = configure(folder)
        check_run(folder, port, "normal")
        compiled = cache(folder)
        assert compiled, "nothing was cached"
        check_run(folder, port, "main")
        assert cache(folder) == compiled, "the cache was not used"


main()
