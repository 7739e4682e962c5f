"""libtrawl-text through ctypes, and the strings to test it on. TRAWL_TEXT_LIBRARY names it."""

import ctypes
import itertools
import os
import random
from ctypes import byref, c_size_t, c_void_p

LIBRARY = ctypes.CDLL(os.environ["TRAWL_TEXT_LIBRARY"])
for function, result in [("error", ctypes.c_char_p), ("trie_new", c_void_p), ("count", c_size_t),
                         ("trie_count", c_size_t), ("hash", ctypes.c_uint64)]:
    getattr(LIBRARY, f"trawl_text_{function}").restype = result


class Record(ctypes.Structure):
    _fields_ = [(name, c_size_t) for name in "start length period count other distance".split()]

    def pick(self, names):
        return tuple(getattr(self, name) for name in names.split())


class Refused(Exception):
    pass


def ask(name, *arguments):
    """Bytes are passed with their length, a str as a name, and an int as a size."""
    passed = []
    for value in arguments:
        passed += [value, c_size_t(len(value))] if isinstance(value, bytes) else \
            [value.encode() if isinstance(value, str) else
             c_size_t(value) if isinstance(value, int) else value]
    return getattr(LIBRARY, f"trawl_text_{name}")(*passed)


def call(name, *arguments):
    if ask(name, *arguments) < 0:
        raise Refused(ask("error").decode())


def records(name, columns, *arguments):
    found = []
    listener = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(Record), c_void_p)
    call(name, *arguments, listener(lambda one, _: found.append(one[0].pick(columns)) or 0), None)
    return found


def words(name, *arguments):
    found = []
    listener = ctypes.CFUNCTYPE(ctypes.c_int, c_void_p, c_size_t, c_size_t, c_void_p)
    call(name, *arguments, listener(lambda word, length, count, _: found.append(
        (ctypes.string_at(word, length), count)) or 0), None)
    return found


def result_of(kind, name, *arguments):
    place = kind()
    call(name, *arguments, byref(place))
    return place


def array(name, text):
    return list(result_of(ctypes.c_uint32 * len(text), name, text))


def generated(name, length):
    text = ctypes.create_string_buffer(length)
    call("generate", name, text, length)
    return text.raw


def strings(letters, longest):
    return [bytes(text) for length in range(longest + 1)
            for text in itertools.product(letters, repeat=length)]


def patchwork(chance, length, letters):
    """Much of it is copied from earlier on, so it has repeats and runs of every size."""
    text = bytearray()
    while len(text) < length:
        back = chance.randrange(len(text) + 1) >> chance.randrange(6)
        for _ in range(chance.randrange(length // 4 + 1) if back else 0):
            text.append(text[-back])
        text += bytes(chance.choices(letters, k=chance.randrange(1, 4)))
    return bytes(text[:length])


SEEDED = [patchwork(random.Random(seed), 20 + seed, [b"ab", b"\0\xff\x80"][seed % 2])
          for seed in range(40)]
LONGEST = (8, 5) if os.environ.get("LD_PRELOAD") else (10, 6)  # Python crawls under ASan
TEXTS = [*strings(b"ab", LONGEST[0]), *strings(b"abc", LONGEST[1]), *SEEDED, bytes(range(256)),
         generated("fibonacci", 55), generated("thue-morse", 64)]
