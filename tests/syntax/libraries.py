"""Trawl and PCRE2 behind one small interface, for the tests that compare syntaxes.

A match is a list with the span of each group, or None for a group that took no part.
"""

import ctypes
import ctypes.util
import sys
from ctypes import byref, c_char_p, c_size_t, c_uint32, c_uint64, c_void_p

DEFAULT, PERL, BASIC, GROK = range(4)
CASELESS, REGEX, UTF8, PREFILTER, UNICODE_POSIX = 1, 2, 4, 32, 128
LEFTMOST_FIRST, LEFTMOST_LONGEST = 0, 1
UNSET = 2**64 - 1
SKIPPED = 77


class Refused(Exception):
    """The pattern does not compile."""


class GaveUp(Exception):
    """PCRE2 ran into one of its limits."""


def skip(why):
    print(f"skipped: {why}")
    sys.exit(SKIPPED)


def report(failures, summary):
    """Ends the program, showing the shortest failures."""
    for failure in sorted(failures, key=len)[:20]:
        print(failure)
    print(f"{summary}; {len(failures)} failed")
    sys.exit(1 if failures else 0)


def load(path, results):
    library = ctypes.CDLL(path)
    for name, kind in results.items():
        getattr(library, name).restype = kind
    return library


class Trawl:
    library = None

    @classmethod
    def open(cls, path):
        cls.library = load(path, {"trawl_builder_new": c_void_p, "trawl_builder_error": c_char_p,
                                  "trawl_matcher_error": c_char_p, "trawl_group_name": c_char_p,
                                  "trawl_group_count": c_size_t})

    def __init__(self, pattern, syntax, flags=0, mode=LEFTMOST_FIRST, definitions=()):
        library = self.library
        self.matcher, builder = c_void_p(), c_void_p(library.trawl_builder_new())
        library.trawl_builder_set_verify(builder, 1)
        library.trawl_builder_set_mode(builder, mode)
        library.trawl_builder_set_syntax(builder, syntax)
        failed = (any(library.trawl_builder_define_grok(builder, text, c_size_t(len(text)))
                      for text in definitions)
                  or library.trawl_builder_add(builder, pattern, c_size_t(len(pattern)),
                                               flags | REGEX)
                  or library.trawl_builder_build(builder, byref(self.matcher)))
        message = library.trawl_builder_error(builder).decode(errors="replace")
        library.trawl_builder_free(builder)
        if failed:
            raise Refused(message)
        self.group_count = library.trawl_group_count(self.matcher, 0)

    def __del__(self):
        self.library.trawl_matcher_free(self.matcher)

    def find(self, text, start=0):
        """The first match, None, or what verify mode found wrong."""
        spans = (c_uint64 * 2 * self.group_count)()
        status = self.library.trawl_find_from(self.matcher, text, c_size_t(len(text)),
                                              c_size_t(start), (c_uint64 * 3)(), spans,
                                              c_size_t(self.group_count))
        if status != 0:
            return f"status {status}: {self.library.trawl_matcher_error(self.matcher)}"
        groups = [None if span[0] == UNSET else tuple(span) for span in spans]
        return groups if groups[0] else None

    def fields(self, text):
        """The text of each named group that took part in the first match, or None."""
        groups = self.find(text)
        assert not isinstance(groups, str), groups
        named = [(self.library.trawl_group_name(self.matcher, 0, c_size_t(number)), span)
                 for number, span in enumerate(groups or [])]
        return groups and {name.decode(): text[span[0]:span[1]].decode()
                           for name, span in reversed(named) if name and span}


class Pcre2:
    CASELESS, DUPNAMES, UCP, UTF = 0x8, 0x40, 0x20000, 0x80000
    # Its optimisations are meant to change no answer, but some releases' do.
    UNOPTIMISED = 0x4000 | 0x8000 | 0x10000
    CAPTURE_COUNT, VERSION, NO_MATCH = 4, 11, -1
    library = None

    @classmethod
    def open(cls):
        """Returns its version."""
        path = ctypes.util.find_library("pcre2-8") or skip("libpcre2-8 is not installed")
        cls.library = load(path, {"pcre2_compile_8": c_void_p,
                                  "pcre2_match_data_create_from_pattern_8": c_void_p,
                                  "pcre2_get_ovector_pointer_8": ctypes.POINTER(c_size_t)})
        version = ctypes.create_string_buffer(64)
        cls.library.pcre2_config_8(cls.VERSION, version)
        return tuple(map(int, version.value.split()[0].split(b"-")[0].split(b".")))

    def __init__(self, pattern, flags=0):
        library, error, count = self.library, ctypes.c_int(), c_uint32()
        options = (self.DUPNAMES | self.UNOPTIMISED | (self.CASELESS if flags & CASELESS else 0)
                   | (self.UTF | self.UCP if flags & UTF8 else 0))
        self.data = None
        self.code = c_void_p(library.pcre2_compile_8(pattern, c_size_t(len(pattern)), options,
                                                     byref(error), byref(c_size_t()), None))
        if not self.code:
            message = ctypes.create_string_buffer(256)
            library.pcre2_get_error_message_8(error, message, c_size_t(len(message)))
            raise Refused(message.value.decode())
        library.pcre2_pattern_info_8(self.code, self.CAPTURE_COUNT, byref(count))
        self.group_count = count.value + 1
        self.data = c_void_p(library.pcre2_match_data_create_from_pattern_8(self.code, None))

    def __del__(self):
        self.library.pcre2_match_data_free_8(self.data)
        self.library.pcre2_code_free_8(self.code)

    def find(self, text, start=0):
        count = self.library.pcre2_match_8(self.code, text, c_size_t(len(text)), c_size_t(start),
                                           0, self.data, None)
        if count == self.NO_MATCH:
            return None
        if count < 0:
            raise GaveUp
        ends = self.library.pcre2_get_ovector_pointer_8(self.data)
        return [(ends[2 * group], ends[2 * group + 1])
                if group < count and ends[2 * group] != c_size_t(-1).value else None
                for group in range(self.group_count)]
