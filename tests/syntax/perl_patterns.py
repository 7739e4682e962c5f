"""Random patterns in Perl's syntax, and texts for them."""

REPEATS = ["*", "+", "?", "*", "+", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}"]
LOOKS = ["^", "$", r"\b", r"\B", r"\A", r"\z", r"\Z", "(?m:^)", "(?m:$)"]
CHARACTERS = ["a", "a", "a", "b", "b", "c", ".", "[ab]", "[^a]", r"\w", r"\W", r"\n", "A", " "]
WIDE_CHARACTERS = ["é", "[^é]", "中", r"\pL"]
REFERENCES = [r"\1", r"\1", r"\2", r"\g{-1}", r"(?i:\1)", "(?1)", "(?2)", "(?-1)", "(?+1)", "a(?R)",
              r"\k<n>", "(?P=n)", "(?&n)", r"\g<1>", r"\G", "(*PRUNE)", "(*COMMIT)", "(*SKIP)",
              "(*THEN)", "(*ACCEPT)", "(*:mark)", "(?(DEFINE)(b))"]


class Patterns:
    """Well-formed ones, heavy in look-around, atomic groups and loops that may take nothing."""

    def __init__(self, random, is_wide, has_references=False):
        self.random, self.has_references = random, has_references
        self.characters = CHARACTERS + WIDE_CHARACTERS * is_wide
        self.letters = "aaaabbbcA \n" + "éÉ中²\u0301" * is_wide

    def text(self):
        return "".join(self.random.choices(self.letters, k=self.random.randrange(9)))

    def pattern(self):
        return self.alternation(self.random.randint(1, 3), False)

    def alternation(self, depth, is_around):
        return "|".join(self.sequence(depth, is_around)
                        for _ in range(self.random.choice([1, 1, 1, 2, 2, 3])))

    def sequence(self, depth, is_around):
        return "".join(self.item(depth, is_around)
                       for _ in range(self.random.choice([0, 1, 1, 1, 2, 2, 3])))

    def of_fixed_length(self, depth):
        """As PCRE2 needs it in look-behind."""
        def part():
            kind = self.random.randrange(8) if depth > 0 else 7
            if kind < 2:
                return ["(", "(?>"][kind] + self.of_fixed_length(depth - 1) + ")"
            if kind == 2:
                return self.around(depth)
            return self.random.choice(LOOKS if kind == 3 else self.characters)
        return "".join(part() for _ in range(self.random.randint(1, 2)))

    def around(self, depth):
        opener = self.random.choice(["(?=", "(?!", "(?<=", "(?<!"])
        if "<" not in opener:
            return opener + self.alternation(depth - 1, True) + ")"
        return opener + "|".join(self.of_fixed_length(depth - 1)
                                 for _ in range(self.random.choice([1, 1, 2]))) + ")"

    def group(self, depth, is_around):
        random = self.random
        if random.random() < 0.3:
            return self.around(depth)
        if self.has_references and random.random() < 0.15:
            condition = random.choice(["(1)", "(<n>)", "(R)", self.around(1)])
            branches = [self.sequence(depth - 1, is_around) for _ in range(random.randint(1, 2))]
            return f"(?{condition}{'|'.join(branches)})"
        opener = random.choice(["(", "(", "(", "(?:", "(?>", "(?>", "(?|", "(?i:", "(?<n>"])
        return opener + self.alternation(depth - 1, is_around) + ")"

    def item(self, depth, is_around):
        random = self.random
        chance = random.random()
        if chance < 0.08:
            return random.choice(LOOKS)
        if chance < 0.1 and not is_around:
            return r"\K"
        if chance < 0.3 and self.has_references:
            item = random.choice(REFERENCES)
        elif depth > 0 and random.random() < 0.55:
            item = self.group(depth, is_around)
        else:
            item = random.choice(self.characters)
        if random.random() < 0.45 and not item.startswith(("(*", r"\G")):
            item += random.choice(REPEATS) + random.choice(["", "", "?", "+"])
        return item


# Pieces to string together with no regard for the grammar.
TOKENS = r"""a b k A Z 0 1 8 _ - - , : = < > ' & # ^ $ . | * + ? { } {2} {1,2} {2,} {2,1} ( ( ) ) )
[ [ [^ ] ] ] \ \\ \Q \E \Q \E \d \D \s \S \w \W \h \H \v \V \R \N \b \B \A \Z \z \K \a \e \f \n \r
\t \c \cA \cz \c; \x \x4 \x41 \x{61} \x{100} \xe9 \o \o{141} \0 \01 \101 \18 \400 \8 \< \> \- \] \y
\L \u \N{U+61} \p \pL \PL \p{Lu} \p{^Ll} \p{L&} \p{Xan} \p{Xwd} \p{Xsp} \p{Xuc} \p{Any} \p{Greek}
[:alpha:] [:^lower:] [:upper:] [:punct:] [:space:] [:blank:] [:word:] [:graph:] [:print:] [:ascii:]
[:cntrl:] [:xdigit:] [:no:] [: :] [.a.] [=a=] (?: (?> (?= (?! (?| (?# (?#c) (?<n> (?'m' (?P<n> (?
(?i) (?-i) (?x) (?xx) (?-x) (?s) (?m) (?n) (?U) (?J) (?^) (?^i) (?i-s: (?) (?-) (*F) (*FAIL)
(*pla: (*nla: (*atomic: é É""".split() + [" ", " ", "\t", "\n"]
OPTIONS = ["(*UTF)", "(*UTF)(*UCP)", "(*BSR_ANYCRLF)", "(*LF)", "(*LIMIT_MATCH=9999)", "(?x)",
           "(?xx)", "(?i)"]
LETTERS = "aaabbkKAZ0148_--,:<>&#^$.*+?{}()[]\\  \t\n\r\v\0\1\a\b\x1a\x1b\x85\xa0éÉλ\u212a\u2028²"


def token_soup(random):
    tokens = random.choices(TOKENS, k=random.randint(1, 5))
    if random.random() < 0.35:
        tokens = ["[", *tokens, "]"]
    return (random.choice(OPTIONS) if random.random() < 0.25 else "") + "".join(tokens)


def texts_for_soup(random, pattern):
    """Every letter alone and together, and texts made of the pattern's own characters."""
    own = pattern + "aab"
    return [*random.sample(LETTERS, 10), "".join(random.sample(LETTERS, len(LETTERS))), pattern,
            pattern.replace("\\", ""), "\r\n",
            *("".join(random.choices(own, k=6)) for _ in range(3))]
