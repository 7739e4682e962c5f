#!/usr/bin/env python3
"""Keep share/ in step with each command's --help.

It writes the bash and zsh completions, and the part of each man page between its two marks.
"""

import argparse
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

SHARE = Path(__file__).resolve().parents[1] / "share"
BEGIN, END = '.\\" From --help, by scripts/manuals.py.\n', '.\\" End of --help.\n'
NOTICE = "# Written by scripts/manuals.py, from --help."
HELP_COLUMN = 30
REPEATED = {"regexp", "file", "rules", "grok-patterns", "and", "not", "include", "exclude",
            "exclude-from", "exclude-dir"}
# Words for a shell to expand, so that engines and tiers are those of the installed command.
CHOICES = {
    "syntax": "default perl basic grok",
    "metric": "levenshtein hamming indel",
    "binary-files": "binary text without-match",
    "directories": "read recurse skip",
    "devices": "read skip",
    "mmap": "auto always never",
    "color": "auto always never",
    "suffix": "least greatest",
    "isa": "$(trawl --help | sed -n s/^Tiers.on.this.CPU.//p)",
    "engine": "$(trawl --list-engines | cut -c1-20)",
}


@dataclass
class Entry:
    """A flag, or a verb with its operands as its value."""

    heading: str
    is_flag: bool
    letter: str
    name: str
    value: str
    help: str

    def spellings(self) -> list[str]:
        return [f"-{self.letter}"] * bool(self.letter) + [f"--{self.name}"]

    def has_optional_value(self) -> bool:
        return self.value.startswith("[=")


def read_help(program: Path) -> list[Entry]:
    printed = subprocess.run([program, "--help"], capture_output=True, check=True, text=True)
    entries, heading = [], ""
    for line in printed.stdout.splitlines():
        parts = re.fullmatch(r" +(?:-(\w), )?(--)?([\w-]+) ?(.*?) *", line[:HELP_COLUMN])
        if parts:
            entries.append(Entry(heading, bool(parts[2]), parts[1] or "", parts[3], parts[4],
                                 line[HELP_COLUMN:].strip()))
        elif line.endswith(":"):
            heading = line[:-1]
    return entries


def roff(text: str) -> str:
    return text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq")


def man_page(page: str, entries: list[Entry]) -> str:
    lines, heading = [], ""
    for entry in entries:
        if entry.heading != heading:
            heading = entry.heading
            lines.append(f".SS {heading}")
        names = entry.spellings() if entry.is_flag else [entry.name]
        space = "" if entry.has_optional_value() else " "
        value = f"{space}\\fI{roff(entry.value)}\\fR" if entry.value else ""
        lines += [".TP", ", ".join(f"\\fB{roff(name)}\\fR" for name in names) + value,
                  roff(entry.help)]
    return page[:page.index(BEGIN)] + BEGIN + "\n".join(lines) + "\n" + page[page.index(END):]


def bash_completion(command: str, entries: list[Entry]) -> str:
    flags = [entry for entry in entries if entry.is_flag]
    verbs = " ".join(entry.name for entry in entries if not entry.is_flag)
    function = "_" + command.replace("-", "_")
    lines = [
        "# shellcheck shell=bash", NOTICE, f"{function}() {{",
        "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words=",
        "    if [[ $word == = ]]; then", "        word=",
        "    elif [[ $before == = ]]; then", "        before=${COMP_WORDS[COMP_CWORD - 2]}",
        "    fi", "    case $COMP_CWORD,$before,$word in",
        *(f'    *,--{flag.name},*) words="{CHOICES[flag.name]}" ;;'
          for flag in flags if flag.name in CHOICES),
        f'    *,*,-*) words="{" ".join("--" + flag.name for flag in flags)}" ;;',
        *([f'    1,*) words="{verbs}" ;;'] if verbs else []),
        "    esac", '    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")', "}",
        f"complete -o default -F {function} {command}"]
    return "\n".join(lines) + "\n"


def zsh_argument(flag: Entry, spelling: str) -> str:
    words = re.sub(r"([][:])", r"\\\1", flag.help).replace("'", "'\\''")
    joint = "=-" if flag.has_optional_value() else "=" if spelling.startswith("--") else "+"
    action = (f"{{compadd {CHOICES[flag.name]}}}" if flag.name in CHOICES else
              "_files" if flag.value in ("FILE", "PATH") else " ")
    repeats = "*" if flag.name in REPEATED else ""
    if not flag.value:
        return f"'{spelling}[{words}]'"
    return f"'{repeats}{spelling}{joint}[{words}]:{flag.name}:{action}'"


def zsh_completion(command: str, entries: list[Entry]) -> str:
    arguments = [zsh_argument(entry, spelling)
                 for entry in entries if entry.is_flag for spelling in entry.spellings()]
    verbs = " ".join(entry.name for entry in entries if not entry.is_flag)
    arguments += [f"'1:verb:({verbs})'"] * bool(verbs) + ["'*:file:_files'"]
    call = " \\\n  ".join(["_arguments -s -S", *arguments])
    return f"#compdef {command}\n{NOTICE}\n{call}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, nargs="+")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if stale")
    options = parser.parse_args()
    for program in options.programs:
        entries, name = read_help(program), program.name
        page = SHARE / "man" / f"{name}.1"
        for path, text in [(page, man_page(page.read_text(), entries)),
                           (SHARE / "bash" / name, bash_completion(name, entries)),
                           (SHARE / "zsh" / f"_{name}", zsh_completion(name, entries))]:
            if not options.check:
                path.write_text(text)
            elif path.read_text() != text:
                sys.exit(f"{path} is stale: run scripts/manuals.py {program}")


if __name__ == "__main__":
    main()
