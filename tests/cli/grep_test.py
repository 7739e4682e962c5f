"""What the command shares with grep."""

import itertools
import os
import random
import signal
import subprocess
import unittest

from harness import ENVIRONMENT, IS_SANITIZED, SAMPLE, TRAWL, InFolder, on_terminal, output, run


class Selecting(InFolder):
    def test_selects_lines_and_ends_the_last(self):
        self.assertEqual(run("up", text=b"up\ndown\ncup"), (0, b"up\ncup\n", b""))
        self.assertEqual(run("-c", "up", text=b"down\n"), (1, b"0\n", b""))

    def test_the_first_alternative_wins_unless_the_longest_is_asked_for(self):
        self.assertEqual(output("-o", "log|logout", text=b"logout"), b"log\n")
        self.assertEqual(output("-Eo", "log|logout", text=b"logout"), b"logout\n")
        self.assertEqual(output("-Fo", "-e", "log", "-e", "logout", text=b"logout"), b"logout\n")

    def test_no_patterns_match_nothing_and_an_empty_one_everything(self):
        self.assertEqual(run("-v", "-f", os.devnull, text=b"up")[:2], (0, b"up\n"))
        self.assertEqual(run("-e", "", text=b"up")[:2], (0, b"up\n"))

    def test_text_is_utf8_whatever_the_locale(self):
        text = "СБОЙ\nсбойный\n".encode()
        self.assertEqual(output("-icw", "сбой", text=text), b"1\n")
        self.assertEqual(output("-cx", "....", text=text), b"1\n")
        self.assertEqual(output("-Ucx", "....", text=text), b"0\n")

    def test_a_match_s_end_is_a_word_s_edge_only_for_several_strings_under_o(self):
        text = b"-x-x -x"
        self.assertEqual(output("-Fowb", "-e", "-x", "-e", "q", text=text), b"0:-x\n2:-x\n5:-x\n")
        self.assertEqual(output("-Fowb", "-e", "-x", text=text), b"0:-x\n5:-x\n")
        self.assertEqual(output("-owb", "-e", "-x", "-e", "q", text=text), b"0:-x\n5:-x\n")
        self.assertEqual(output("-Fw", "--count-patterns", "-e", "-x", "-e", "q", text=text),
                         b"-x:2\nq:0\n")

    def test_agrees_with_gnu_grep(self):
        log = SAMPLE.read_bytes()
        files = [self.file("odd", b"\n\n" + log[:900].upper() + b"\r\n\nend"), str(SAMPLE)]
        chance = random.Random(1)
        outputs = ["-n", "-c", "-b", "-onb", "-q", "-l", "-L", "-co", "-clZ", "-hm2", "-cm1", "-m0",
                   "-HnC1", "-A2", "-bB3", "-m2 -nA2", "-A0", "-onC1", "-ZH", "--color=always -nA1"]
        for flags, selector, count in itertools.product(outputs, ["", "i", "v", "x"], [1, 20]):
            starts = [chance.randrange(len(log)) for _ in range(count)]
            pieces = [log[at:at + chance.choice([3, 8, 20])].strip() for at in starts]
            self.assert_like_grep(f"-UF{selector}", *flags.split(), "-f",
                                  self.file("patterns", b"\n".join(pieces)),
                                  *files[chance.randrange(2):])

    def test_context_and_numbers_carry_across_blocks_on_any_threads(self):
        chance = random.Random(2)
        lines = [b"%d %s" % (n, b"x" * chance.choice([0, 20, 90, 400])) for n in range(12000)]
        lines[7000] += b"y" * 700_000
        files = [self.file("large", b"\n".join(lines)), str(SAMPLE)] * 2
        for flags in ["-nb 77", "-nC3 ^..00.", "-nB2500 ^9999", "-A3000 ^12.$", "-vnC1 x", "-c 5",
                      "-m700 -nA2 3", "-nbo y$|^7", "-v 1", "-vn 1", "-vc x", "-on [1-3]+[^x]*"]:
            expected = output("-E", *flags.split(), *files, program="grep")
            choices = ["-j1", "-j1 --mmap=always", "-j2", "-j7"]
            for threads in choices[1::2] if IS_SANITIZED else choices:
                self.assertEqual(output("-E", *threads.split(), *flags.split(), *files), expected,
                                 flags)
            self.assert_like_grep("-E", *flags.split(), text=b"\n".join(lines))

    def test_binary_files(self):
        early = self.file("early", b"up\na\0b up\nup\0up\n")
        for flags in ["-n", "-c", "-a", "-I", "-Ic", "-l", "-IL", "-o", "-vc"]:
            self.assert_like_grep(flags, "up", early)
        self.assertIn(b"binary file matches", run("up", early)[2])
        late = self.file("late", b"up\n" + b"down\n" * 100_000 + b"\0up\n")
        self.assert_like_grep("up", late)
        self.assertEqual(output("-j1", "--mmap=always", "up", late), b"up\n")

    @unittest.skipIf(IS_SANITIZED, "its gigabyte takes the sanitizers up to a minute")
    def test_numbers_of_every_length(self):
        log = self.folder / "sparse"
        offsets = [10**power + nudge for power in range(2, 10) for nudge in [-50, -1, 23]]
        with log.open("wb") as sparse:
            for offset in offsets:
                sparse.seek(offset)
                sparse.write(b"up\n")
        self.assertEqual(output("-bo", "up", log), b"".join(b"%d:up\n" % at for at in offsets))

    def test_only_matching_counts_lines_and_sees_no_return(self):
        result = run("-on", "--stats", "x*$|a\\s*", text=b"a a\r\nb\r\na \r\n")
        self.assertEqual(result[1], b"1:a \n1:a\n3:a \n")
        self.assertIn(b"selected lines: 3\n", result[2])
        self.assertEqual(run("-o", "^$", text=b"a\r\nb\r\n")[0], 1)

    def test_folders(self):
        for name in ["a.log", "b.txt", "old/c.log", "new/deep/d.log"]:
            self.file(name, b"up\n")
        os.symlink("..", self.folder / "new" / "loop")
        os.mkfifo(self.folder / "pipe")
        for flags in ["", ".", "a.log", "--include=*.log", "--exclude=?.log new/ b.txt",
                      "--exclude-dir=old/", "--exclude=*.log --include=a*", "-h new", "-R new old"]:
            ours, theirs = (run("-r", "up", *flags.split(), "--exclude=pipe", cwd=self.folder,
                                program=program) for program in [TRAWL, "grep"])
            self.assertEqual((ours[0], sorted(ours[1].split())),
                             (theirs[0], sorted(theirs[1].split())), flags)
        self.assertIn(b"loop", run("-R", "up", cwd=self.folder)[2])

    def test_a_path_may_be_longer_than_the_system_takes_at_once(self):
        folder = os.open(self.folder, os.O_RDONLY)
        for _ in range(50):
            os.mkdir("d" * 200, dir_fd=folder)
            outer, folder = folder, os.open("d" * 200, os.O_RDONLY, dir_fd=folder)
            os.close(outer)
        with open(os.open("log", os.O_WRONLY | os.O_CREAT, dir_fd=folder), "wb") as log:
            log.write(b"up\n")
        os.close(folder)
        self.assert_like_grep("-r", "up", self.folder)

    def test_a_folder_s_files_are_read_whole_at_every_size(self):
        for size in [3, 511, 512, 32767, 32768, 32769, 65536, 300_001]:
            self.file(f"{size:06}", b"\n" * (size - 3) + b"up\n")
        names = sorted(path.name for path in self.folder.iterdir())
        self.assertEqual(output("-rn", "up", cwd=self.folder),
                         output("-n", "up", *names, cwd=self.folder, program="grep"))

    def test_labels_and_the_end_of_the_flags(self):
        self.assert_like_grep("-H", "--label=in", "--", "-v", text=b"-v\n")


class OnATerminal(InFolder):
    def test_color_honours_no_color(self):
        self.assertIn(b"\033[01;31m", on_terminal("up", text=b"up\n"))
        plain = {**ENVIRONMENT, "NO_COLOR": "1"}
        self.assertEqual(on_terminal("up", text=b"up\n", env=plain), b"up\n")

    def test_control_bytes_are_escaped(self):
        log = self.file("a\033b", b"up\t\033[2J\r\xc2\x9b\x9b\n")
        self.assertEqual(on_terminal("--color=never", "-H", "up", log).rpartition(b"/")[2],
                         b"a\\x1bb:up\t\\x1b[2J\\x0d\\xc2\\x9b\\x9b\n")
        self.assertIn(b"a\\x1bbx", on_terminal("up", log + "x", stream="stderr"))

    def test_a_slow_search_shows_its_progress(self):
        feed = ["sh", "-c", "echo up; sleep 2.5; echo up"]
        with subprocess.Popen(feed, stdout=subprocess.PIPE) as slow:
            shown = on_terminal("up", stream="stderr", text=None, stdin=slow.stdout)
        self.assertRegex(shown, rb"(?s)^\r\[[.#]+\] file 1.*\r\x1b\[K$")
        self.assertEqual(on_terminal("up", stream="stderr", text=b"up\n"), b"")


class Trouble(InFolder):
    def test_bad_usage(self):
        self.assert_trouble(run(), b"Usage:")
        for flags, words in [("--colour-me", b"Usage:"), ("--max-line-bytes=-1", b"takes a number"),
                             ("--isa=mmx", b"unknown tier"), ("--engine=x", b"unknown engine"),
                             ("--range=5:1", b"in order"), ("--encoding=x", b"unknown encoding"),
                             ("-k2", b"match anything"), ("-k1 --costs=1,0,1", b"at least 1"),
                             ("--metric=indel", b"need -k"), ("-c --follow", b"never ends"),
                             ("-j0", b"takes a number"), ("-EF", b"conflict")]:
            self.assert_trouble(run(*flags.split(), "up"), words)

    def test_a_bad_regex_is_refused_with_its_place(self):
        self.assert_trouble(run("-e", "a", "-e", "b(c"), b"pattern 2, byte 1:")
        self.assert_trouble(run("-f", self.file("rules", b"up\n\n*a\n")), b"rules:3: byte 0:")

    def test_other_files_are_searched_after_a_bad_one(self):
        log = self.file("log", b"up\n")
        self.assert_trouble(run("-l", "up", log + "x", log), b"No such file", log.encode() + b"\n")
        self.assert_trouble(run("up", str(self.folder)), b"Is a directory")
        self.assertEqual(run("-q", "up", log + "x", log)[0], 0)
        self.assertEqual(run("-s", "up", log + "x"), (2, b"", b""))

    def test_a_line_just_over_the_limit(self):
        self.assertEqual(run("--max-line-bytes=5", "up", text=b"up\n123up\n")[0], 0)
        self.assert_trouble(run("--max-line-bytes=5", "up", text=b"up\n1234up\n"),
                            b"--max-line-bytes", b"up\n")

    def test_a_full_disk(self):
        with open("/dev/full", "wb") as full:
            self.assert_trouble(run("up", text=b"up\n", stdout=full), b"No space left", None)

    def test_output_into_the_input(self):
        log = self.file("log", b"up\n")
        with open(log, "ab") as same:
            self.assert_trouble(run("up", log, stdout=same), b"also the output", None)
            self.assert_trouble(run("-r", "up", self.folder, stdout=same), b"also the output", None)

    def start_printing(self, *flags):
        log = self.file("log", b"going up\n" * 5_000_000)
        search = subprocess.Popen([TRAWL, "-j2", *flags, "up", log], stdout=subprocess.PIPE,
                                  stderr=subprocess.PIPE)
        search.stdout.readline()
        return log, search

    def test_a_closed_pipe(self):
        with self.start_printing()[1] as search:
            search.stdout.close()
            self.assertEqual((search.wait(), search.stderr.read()), (-signal.SIGPIPE, b""))

    def test_a_file_that_shrinks(self):
        for flags in [[], ["-j1", "--mmap=always"]]:
            for size in [0, 9 * 222_222]:
                log, search = self.start_printing(*flags)
                os.truncate(log, size)
                printed = search.stdout.read()
                search.communicate()
                self.assertLess(len(printed), 40_000_000)
                self.assertGreaterEqual(len(printed) + 9, size)
                self.assertNotIn(b"\0", printed)
                self.assertEqual(search.returncode, 0)
