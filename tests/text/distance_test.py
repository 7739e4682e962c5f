"""Distances, and the repetitions that rest on them, against their definitions."""

import ctypes
import functools
import os
import random
import unittest
from ctypes import byref, c_size_t, c_uint, c_uint64
from unittest import mock

from library import Record, Refused, call, patchwork, records, result_of, strings

NO = 2**32 - 1
PLAIN = [None, "wagner-fischer", "hirschberg"]
COUNTING = [*PLAIN, "ukkonen-myers", "myers"]
METRICS = {(1, 1, 1): COUNTING, (1, 1, NO): [*COUNTING, "hunt-szymanski"], (3, 3, 7): COUNTING,
           (2, 3, 4): PLAIN, (NO, NO, 1): PLAIN}


class Costs(ctypes.Structure):
    _fields_ = [("insertion", c_uint), ("deletion", c_uint), ("substitution", c_uint),
                ("matrix", ctypes.c_void_p)]


@functools.cache
def defined(a, b, costs=(1, 1, 1)):
    if not a or not b:
        return len(b) * costs[0] + len(a) * costs[1]
    return min(defined(a, b[1:], costs) + costs[0], defined(a[1:], b, costs) + costs[1],
               defined(a[1:], b[1:], costs) + costs[2] * (a[0] != b[0]))


def distance(a, b, costs, algorithm):
    return result_of(c_uint64, "distance", a, b, byref(Costs(*costs)), algorithm).value


def edited(chance, text, edits):
    text = bytearray(text)
    for _ in range(edits):
        at, size = chance.randrange(len(text) + 1), chance.choice([1] * 30 + [700])
        text[at:at + chance.choice([0, size])] = chance.randbytes(chance.choice([0, size]))
    return bytes(text)


def splits(text, generator, k):
    """The edits of the blocks, for each way to split the text."""
    last = min(defined(text, generator[:end]) for end in range(1, len(generator) + 1))
    return [[last]] * (last <= k) + [
        [edits, *rest] for end in range(1, len(text))
        if (edits := defined(text[:end], generator)) <= k
        for rest in splits(text[end:], generator, k)]


class Distances(unittest.TestCase):
    def check(self, a, b, costs, algorithm, expected):
        cost, script = c_uint64(), ctypes.create_string_buffer(len(a) + len(b) + 1)
        call("align", a, b, byref(Costs(*costs)), algorithm, byref(cost), script)
        steps = script.value.decode()
        paid = sum(steps.count(step) * price for step, price in zip("IDX", costs))
        self.assertEqual((distance(a, b, costs, algorithm), cost.value, paid), (expected,) * 3,
                         (algorithm, costs, len(a), len(b)))
        kept = [[letter for letter, step in zip(text, steps.replace(other, ""), strict=True)
                 if step == "="] for text, other in [(a, "I"), (b, "D")]]
        self.assertEqual(*kept)

    def test_on_all_short_strings(self):
        for a in strings(b"ab", 4):
            for b in strings(b"abc", 3) + strings(b"ab", 5)[15:]:
                for costs, algorithms in METRICS.items():
                    for algorithm in algorithms:
                        if defined(a, b, costs) < NO:
                            self.check(a, b, costs, algorithm, defined(a, b, costs))
                        else:
                            self.assertRaises(Refused, distance, a, b, costs, algorithm)

    def test_on_long_strings_and_every_tier(self):
        for seed in range(40):
            chance = random.Random(seed)
            a = patchwork(chance, chance.choice([100, 600, 1100, 2500, 7000]), b"ACGT\0\xff")
            b = edited(chance, a, chance.choice([1, 20, 150, 900]))[:9000]
            a, b = [(a, b), (b, a), (a, chance.randbytes(len(a)))][seed % 3]
            for costs in [(1, 1, 1), (1, 1, NO)]:
                expected = distance(a, b, costs, "wagner-fischer")
                for algorithm in METRICS[costs] if len(a) + len(b) < 4000 else [None]:
                    self.check(a, b, costs, algorithm, expected)
                for tier in os.environ["TRAWL_TIERS"].split():
                    with mock.patch.dict(os.environ, TRAWL_ISA=tier):
                        self.check(a, b, costs, "myers", expected)

    def test_worked_examples(self):
        self.assertEqual(distance(b"rests", b"stress", (1, 1, 1), None), 3)
        common, length = ctypes.create_string_buffer(5), c_size_t()
        call("lcs", b"rests", b"stress", None, common, byref(length))
        self.assertEqual(common.raw[:length.value], b"ress")

    def test_a_matrix_prices_each_letter(self):
        matrix = (c_uint * (258 * 256))(*[5] * (258 * 256))
        matrix[ord("s")], matrix[256 + ord("l")], matrix[512 + 256 * ord("o") + ord("0")] = 1, 2, 0
        self.assertEqual(distance(b"log", b"0gs", (0, 0, 0, ctypes.addressof(matrix)), None), 3)

    def test_refusals_say_why(self):
        with self.assertRaisesRegex(Refused, "takes only indel"):
            distance(b"a", b"b", (1, 1, 1), "hunt-szymanski")
        with self.assertRaisesRegex(Refused, "limit of 2.32"):
            distance(bytes(70_000), bytes(70_000), (1, 2, 3), None)


class ApproximateRepetitions(unittest.TestCase):
    TEXTS = [*strings(b"ab", 8), *strings(b"abc", 5), bytes(range(256))[::29]]

    def test_the_best_square_at_each_centre(self):
        for text in self.TEXTS + [patchwork(random.Random(n), 44, b"abc") for n in range(3)]:
            for k in range(3):
                expected = []
                for centre in range(1, len(text)):
                    loss, edits, start, end = min(
                        (2 * (d := defined(text[i:centre], text[centre:j])) - j + centre
                         + 99 * (d > k), d, i, j)
                        for i in range(centre) for j in range(centre + 1, len(text) + 1))
                    expected += [(start, end - start, centre - start, edits)] * (loss < 0)
                self.assertEqual(records("approximate_repeats", "start length period distance",
                                         text, k), expected, (text, k))

    def test_periods(self):
        for text in filter(None, self.TEXTS):
            for k in range(3):
                _, size, start, edits = min(
                    (j - i + sum(split), i - j, i, sum(split)) for i in range(len(text))
                    for j in range(i + 1, len(text) + 1) for split in splits(text, text[i:j], k))
                self.assertEqual(result_of(Record, "approximate_period", text, k).pick(
                    "start period distance"), (start, -size, edits), (text, k))
            self.assertEqual(result_of(c_size_t, "generator_errors", text, b"abc").value,
                             min(map(max, splits(text, b"abc", 3))))
