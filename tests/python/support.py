"""What several of the package's tests need."""

import ctypes
import os
import random
import sys
import threading
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
IS_SANITIZED = bool(os.environ.get("SANITIZERS"))


def log_lines(count, seed=1):
    chance = random.Random(seed)
    forms = ["Failed password for {user} from 10.{n}.{n}.7 port {n}", "request took {n}ms",
             "session opened for {user} by uid={n}", "{n} bytes sent, version 1.{n}.3.4567",
             "timeout after {n}ms", "nothing to report"]
    users = ["ann", "bob", "root"] * 300 + ["josé"]
    return [f"{number:06} " + chance.choice(forms).format(user=chance.choice(users),
                                                          n=chance.randrange(256))
            for number in range(count)]


class MallocInfo(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in (
        "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost".split())]


def malloced_bytes():
    """As glibc counts them. Under a sanitizer it sees none."""
    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = MallocInfo
    info = mallinfo()
    return info.uordblks + info.hblkhd


def assert_lets_threads_run(work):
    """No thread is made to give up the GIL, so the other runs only if `work` lets go of it."""
    work()  # which builds what it needs
    gate, has_run = threading.Lock(), []
    gate.acquire()
    other = threading.Thread(target=lambda: has_run.append(gate.acquire()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        gate.release()
        for _ in range(2000):
            if not has_run:
                work()
        assert has_run, "the GIL was held throughout"
    finally:
        sys.setswitchinterval(interval)
        other.join()
