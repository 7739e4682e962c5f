"""Judges what hs-events prints on our library: by itself, and beside Hyperscan where that is there.

usage: events_test.py PROGRAM SEED COUNT

Every way to scan must give the events of the way called "exact", which is a block scan without
prefilters and single matches. Ours must be Hyperscan's.
"""

import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor

from libraries import HYPERSCAN, OURS, output_on

SINGLEMATCH, PREFILTER, SOM_LEFTMOST = 8, 128, 256
MIN_LENGTH = 4
SCAN_TERMINATED = -3
STOP_AFTER = 2


def trials(library):
    found = [json.loads(line) for line in output_on(library, *sys.argv[1:]).splitlines()]
    assert len(found) == int(sys.argv[3])
    assert all(trial["is_trawl"] == (library == OURS) for trial in found), "wrong library loaded"
    return found


def is_refusal(runs):
    return isinstance(runs, str)


def spans(run, number):
    return sorted((start, end) for id_, start, end, _ in run["events"] if id_ == number)


def agrees(flags, got, wanted):
    if flags & SINGLEMATCH and flags & PREFILTER:
        return len(got) == 1 if wanted else len(got) <= 1
    if flags & SINGLEMATCH:
        return len(got) == 1 and got[0] in wanted if wanted else not got
    if flags & PREFILTER:
        return set(got) >= set(wanted) and len(set(got)) == len(got)
    return got == sorted(set(wanted))


def wrong_events(trial, way, run, exact):
    flags = {pattern["id"]: 0 if way == "exact" else pattern["flags"]
             for pattern in trial["patterns"]}
    if run["status"] != 0 or any(event[0] not in flags for event in run["events"]):
        yield f"gave {run}"
    for number in flags:
        got, wanted = spans(run, number), spans(exact, number)
        if way.endswith("stream") and not flags[number] & SINGLEMATCH:
            # In both libraries, two writes may tell of one end. The leftmost start counts.
            got = sorted({end: (start, end) for start, end in reversed(got)}.values())
        if not agrees(flags[number], got, wanted):
            yield (f"id {number} has {sorted(set(got) - set(wanted))[:5]} too many and "
                   f"{sorted(set(wanted) - set(got))[:5]} too few, in {len(got)}")


def wrong_stop(run, whole, text):
    """A stop while a stream closes is no error, and a stream that is closed tells no more."""
    got, wanted = ([event[:3] for event in each["events"]] for each in (run, whole))
    is_stopped = len(got) == STOP_AFTER and run["events"][-1][3] <= len(text)
    if (len(got) != min(STOP_AFTER, len(wanted)) or any(event not in wanted for event in got)
            or run["status"] != (SCAN_TERMINATED if is_stopped else 0)):
        yield f"gave {run}"


def late_events(trial, run, theirs):
    """Those that we tell in a later write than Hyperscan does."""
    loose = {pattern["id"] for pattern in trial["patterns"] if pattern["flags"] & PREFILTER}
    # Matches that need their starts keep their order, so one may queue behind an assertion.
    ordered = [pattern for pattern in trial["patterns"]
               if pattern["flags"] & SOM_LEFTMOST or pattern["ext"][0] & MIN_LENGTH]
    if any(re.search(r"\\[bBzZ]|\$", pattern["expression"]) for pattern in ordered):
        loose |= {pattern["id"] for pattern in ordered}
    told = {(number, end): written for number, _, end, written in reversed(run["events"])}
    for number, _, end, written in theirs["events"]:
        if number not in loose and told.get((number, end), 0) > written:
            yield f"id {number} at {end} came after {told[number, end]} bytes, not {written}"


def faults(ours, model):
    for way, runs in ours["ways"].items():
        if is_refusal(runs):
            if not is_refusal(model["ways"][way]):
                yield f"{way}: refused: {runs}"
            continue
        exact = (ours if is_refusal(model["ways"]["exact"]) else model)["ways"]["exact"]
        for index, (text, run) in enumerate(zip(ours["texts"], runs)):
            found = []
            if way.startswith("stopped"):
                found += wrong_stop(run, ours["ways"][way.split()[1]][index], text)
            elif not is_refusal(exact):
                found += wrong_events(ours, way, run, exact[index])
            if way == "stream" and not is_refusal(model["ways"][way]):
                found += late_events(ours, run, model["ways"][way][index])
            yield from (f"{way}, on {text[:70]!a} of {len(text)}: {fault}" for fault in found)


def main():
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(trials, filter(None, [OURS, HYPERSCAN])))
    if not HYPERSCAN:
        print("Hyperscan is absent, so the ways are compared only with each other")
    failures = 0
    for ours, model in zip(results[0], results[-1]):
        if fault := next(faults(ours, model), None):
            failures += 1
            print(f"seed {ours['seed']}{', literals' * ours['is_literal']}: {fault}")
            for pattern in ours["patterns"]:
                print("   {id} {expression!a} flags {flags} ext {ext}".format(**pattern))
    matched = sum(not is_refusal(runs) and any(run["events"] for run in runs)
                  for runs in (trial["ways"]["exact"] for trial in results[-1]))
    print(f"{failures} of {len(results[0])} trials failed; {matched} had matches to compare")
    return failures > 0 or 2 * matched < len(results[0])


if __name__ == "__main__":
    sys.exit(main())
