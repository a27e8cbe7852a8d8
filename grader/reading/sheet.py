"""Finds the answers on a sheet as people write it: any order, loose headings, a line for each point."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..parts import PARTS
from . import headings
from .equations import LEFT_SIDE, NAME
from .layout import Block, Layout
from .names import Names
from .passage import Passage
from .verdicts import is_verdict_word

_BRACKETS = re.compile(r"[()\[\]{}]")
_BREAKS = re.compile(r"[()\[\]{}]|[,;⇒→]|\.(?= )|=>|->| - |  |\t|(?<= )(?=[A-Za-zλτΔ@])")
_ORIGIN = re.compile(r"(?:the +)?origin\b(?: *\( *0 *, *0 *\))?", re.IGNORECASE)
_LEAD_IN = re.compile(
    r"(?:[\s,;:.⇒→•]|=>|->|-(?= +[A-Za-zλ\[])|\b(?:so|and|then|thus|hence|therefore|we (?:have|get|find)|gives|giving)\b)*",
    re.I,
)
_SCALAR = re.compile(r"(?:sqrt|[^A-Za-z:,;=\n⇒→|]|[A-Za-z](?![A-Za-z'=]| =)|,(?=\d+ *:))+")
_MATHEMATICS = re.compile(r"\d|[=\[±√]|\([^()]*,")
_LISTED = (
    "fixed_points",
    "nullclines",
    "model",
    "signs",
    "two_cycle",
    "coexistence_test",
    "long_run",
    "rotation",
)
_LONGEST_MATRIX = 8


def lay_out(text: str, names: Names, ask: tuple[str, ...]) -> Layout:
    scanner = _Scanner(text, names, ask)
    for line in _lines(text):
        scanner.scan(line)
    return scanner.finished()


def _depth_change(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def _lines(text: str) -> Iterator[Passage]:
    """Lines, joined while a bracket is open. One that is never closed spoils only its own line."""
    lines = [Passage(match[0], match.start()) for match in re.finditer(r"[^\n]+", text) if match[0].strip()]
    index = 0
    while index < len(lines):
        last, depth = index, _depth_change(lines[index].text)
        while depth > 0 and last + 1 < min(len(lines), index + _LONGEST_MATRIX):
            following = lines[last + 1].text.lstrip()
            if headings.HEADING.match(following) or headings.AT.match(following):
                break
            last += 1
            depth += _depth_change(following)
        last = index if depth else last
        yield Passage(text[lines[index].start : lines[last].end], lines[index].start)
        index = last + 1


def _group_end(text: str, start: int) -> int | None:
    """Where the brackets that open at `start` close."""
    if text[start : start + 1] not in ("(", "[", "{"):
        return None
    depth = 0
    for bracket in _BRACKETS.finditer(text, start):
        depth += 1 if bracket[0] in "([{" else -1
        if depth == 0:
            return bracket.end()
    return None


def _is_matrix(text: str) -> bool:
    if re.match(
        r"\s*(?:[-\d/{}*. ]*)(?:[\[{(]\s*[\[{(][^\[\]]*[,\s][^\[\]]*[\]})]\s*[,;]?\s*[\[{(]|diag\()", text
    ):
        return True
    return bool(
        re.match(r"\s*(?:[-\d/{}*. ]*)[\[(][^\[\]]*[,&\s][^\[\]]*[;\n][^\[\]]*\S[,&\s]+\S[^\[\]]*[\])]", text)
    )


def _has_verdict(text: str) -> bool:
    return any(map(is_verdict_word, re.findall("[A-Za-z]{3,}", text)))


class _Scanner:
    def __init__(self, text: str, names: Names, ask: tuple[str, ...]) -> None:
        self.text, self.names, self.ask = text, names, ask
        self.planar = len(names.variables) > 1
        self.layout = Layout()
        self.block: Block | None = None
        # The part that unlabelled lines continue, and the heading under which points are listed in turn.
        self.part: str | None = None
        self.section: str | None = None
        self.columns: list[str | None] = []
        self.labels: dict[str, Passage] = {}
        self.mentioned: list[Passage] = []
        self.unplaced: dict[str, list[Passage]] = {}

    def finished(self) -> Layout:
        layout = self.layout
        if self.unplaced and not layout.blocks and len(listed := layout.parts.get("fixed_points", [])) == 1:
            # With one point listed, everything is about it.
            if (point := self.point(listed[0].stripped(" :="), 0)) and not listed[0].text.strip(" :=.")[
                point[1] :
            ]:
                layout.blocks.append(Block(point[0], self.unplaced))
                self.unplaced = {}
        layout.strays += [passage for passages in self.unplaced.values() for passage in passages]
        if "fixed_points" not in layout.parts:
            # Without a list, the points worked on are the list.
            if implied := [block.at for block in layout.blocks if block.at.text]:
                layout.parts["fixed_points"] = implied
        else:
            layout.parts["fixed_points"] += self.mentioned
        return layout

    def scan(self, line: Passage) -> None:
        if headings.PERSONAL.match(line.text):
            return
        if line.text.lstrip().startswith("|") and self.table_row(line):
            return
        line = line.stripped()
        first = True
        while (line := line.cut(_LEAD_IN.match(line.text).end())).text:  # type: ignore[union-attr]
            line = self.step(line, first).stripped()
            first = False

    def table_row(self, line: Passage) -> bool:
        cells = [
            line.cut(*match.span()).stripped() for match in re.finditer(r"[^|]+(?=\||$)", line.text.rstrip())
        ]
        cells = cells[1:] if not line.text.startswith("|") else cells
        titles = [self.title_of(cell.text) for cell in cells]
        if sum(title is not None for title in titles) > 1 and not re.search(r"\d[,)\]]", line.text):
            self.columns = titles
            return True
        if len(cells) != len(self.columns) or "fixed_points" not in self.columns:
            return False
        self.open_block(cells[self.columns.index("fixed_points")])
        for part, cell in zip(self.columns, cells, strict=True):
            if part != "fixed_points" and cell.text:
                self.place(part or self.guess(cell, None), cell)
        return True

    def title_of(self, cell: str) -> str | None:
        if re.fullmatch(r"(?i:point|at)|\(?\w\^?\*(?:, *\w\^?\*\))?|\([a-z], *[a-z]\)", cell):
            return "fixed_points"
        match = headings.HEADING.match(cell) or headings.SYMBOL.match(cell)
        return match and ("local_jacobian" if match.lastgroup == "jacobian" else match.lastgroup)

    def step(self, line: Passage, first: bool) -> Passage:
        """Takes one point or one answer off the front of the line, and returns the rest."""
        if (rest := self.take_point(line, first)) is not None:
            return rest
        part, body, own_point = self.heading(line)
        if part is not None and not body.text.strip(" :"):
            self.part = part
            if not own_point and (not PARTS[part].per_point or self.block is None or self.is_plural(line)):
                self.section = part
            return Passage("")
        if (
            part is not None
            and PARTS[part].per_point
            and not own_point
            and self.starts_with_point(body.stripped(), part)
        ):
            self.section = part
            return body
        if part is None:
            part = self.guess(line, self.part, first)
        elif not PARTS[part].per_point and part != "jacobian":
            self.section = part
        end = self.extent(body, part)
        self.place(part, body.cut(0, end))
        return body.cut(end)

    def is_plural(self, line: Passage) -> bool:
        return (
            self.part in self.block.parts or bool(re.search(r"(?:ians|ices|dicts)\b", line.text))
            if self.block
            else True
        )

    def starts_with_point(self, body: Passage, part: str) -> bool:
        lead = headings.AT.match(body.text)
        point = self.point(body, lead.end() if lead else 0, bare=bool(lead))
        if point is None or not body.text[point[1] :].strip(" ."):
            return False
        return (
            bool(lead)
            or part == "verdict"
            or (part != "eigenvectors" and bool(headings.LINK.match(body.text, point[1])))
        )

    def point(self, line: Passage, start: int, *, bare: bool = True) -> tuple[Passage, int] | None:
        """The point written at `start`, and where it ends. In one dimension a number counts only if `bare`."""
        text = line.text
        if origin := _ORIGIN.match(text, start):
            return (
                line.cut(*origin.span()) if self.planar else Passage("0", line.start + start)
            ), origin.end()
        label = re.compile(rf"({NAME})(?:\^?\*|\^\{{\*\}})? *(?:[:=] *)?").match(text, start)
        if label and self.planar and not self.is_variable(label[1]) and not self.title_of(label[1]):
            key = label[1].replace("_", "")
            if len(key) <= 3 and (found := self.tuple_at(line, label.end())):
                self.labels[key] = found[0]
                return found
            if key in self.labels:
                return self.labels[key], label.end(1)
        if self.planar:
            return self.tuple_at(line, start) or self.assignments(line, start)
        if (found := self.assignments(line, start)) or not bare:
            return found
        number = _SCALAR.match(text, start)
        if (number and re.search(r"\d", number[0])) or (number and self.names.split(number[0].strip())):
            return line.cut(*number.span()).stripped(" .-"[:2]), number.end()
        return None

    def is_variable(self, label: str) -> bool:
        stem = re.sub(r"_?\d+$", "", label)
        return (self.names.symbol(label) or self.names.symbol(stem)) in self.names.variables and (
            not self.planar or self.names.symbol(label) is not None
        )

    def tuple_at(self, line: Passage, start: int) -> tuple[Passage, int] | None:
        end = _group_end(line.text, start)
        if (
            end is None
            or not re.search(r"[,;]|^\[[^\n]*\n[^\n]*\]$", inner := line.text[start:end])
            or _is_matrix(inner)
        ):
            return None
        if re.fullmatch(r"\((?: *\w+\^?\*? *,?){2}\)", inner) and all(
            map(self.is_variable, re.findall(r"\w+", inner))
        ):
            link = re.compile(r" *= *").match(line.text, end)
            following = link and _group_end(line.text, link.end())
            return (
                (line.cut(start, following), following)
                if following and not _is_matrix(line.text[link.end() :])
                else None
            )  # type: ignore[union-attr]
        return line.cut(start, end), end

    def assignments(self, line: Passage, start: int) -> tuple[Passage, int] | None:
        end = start
        for index in range(len(self.names.variables)):
            joint = r" *(?:,|and|&)? *" if index else ""
            label = re.compile(rf"{joint}({NAME})(?:\^?\*|\^\{{\*\}})? *[=≈] *").match(line.text, end)
            value = label and self.is_variable(label[1]) and _SCALAR.match(line.text, label.end())
            if not value:
                return None
            end = value.start() + len(re.sub(r"(?: +-| +\(| +a|\.)? *$", "", value[0]))
        return line.cut(start, end), end

    def take_point(self, line: Passage, first: bool) -> Passage | None:
        at, lead = headings.AT.match(line.text), headings.POINT_LEAD.match(line.text)
        start = (at or lead).end() if at or lead else 0  # type: ignore[union-attr]
        if (
            lead
            and not at
            and re.search(r"(?:s|ia)\W*(?:is|at)?\W*$", lead[0].replace(" is", ""), re.IGNORECASE)
        ):
            return None
        if not at and not lead and self.part in _LISTED[1:] and self.section == self.part:
            return None
        numbered = (
            not self.planar and bool(re.match(r"[^:=]*\d[^:=]*:", line.text)) and self.part != "eigenvectors"
        )
        found = self.point(line, start, bare=bool(at or lead or (numbered and first)))
        if found is None:
            if (
                at
                and first
                and re.fullmatch(r"\s*\(?[^A-Za-z]*\d[^A-Za-z]*:?|\(.*", line.text[start:])
                and at[0][0] in "aA@"
            ):
                # A heading that names a point badly still owns the lines under it.
                self.open_block(line.cut(start).stripped(" :"))
                return Passage("")
            return None
        point, end = found
        rest = line.cut(end)
        if not at:
            following = rest.text[_LEAD_IN.match(rest.text).end() :]  # type: ignore[union-attr]
            more_points = bool(following) and self.continues_list(rest, following)
            alone = not following and ":" not in rest.text
            if more_points or (
                alone
                and self.block is None
                and not self.layout.parts.get("jacobian")
                and (lead or self.section in (None, "fixed_points"))
            ):
                if alone:
                    self.open_block(point, listed=True)
                    self.layout.parts.setdefault("fixed_points", []).append(point)
                    self.section = "fixed_points"
                    return rest
                return None
            if self.block is not None and not lead and (not first or self.awaits(alone)):
                return None
        listed = self.section == "fixed_points" and not at
        self.open_block(point, listed=listed)
        if listed or (lead and not at and "fixed_points" in self.layout.parts):
            (self.layout.parts.setdefault("fixed_points", []) if listed else self.mentioned).append(point)
        link = headings.LINK.match(rest.text)
        return rest.cut(link.end()) if link else rest

    def awaits(self, alone: bool) -> bool:
        """Whether a tuple on its own line is the rest of an answer, and no new point."""
        assert self.block is not None
        if not alone or self.part is None:
            return False
        given = self.block.parts.get(self.part, [])
        if self.part == "local_jacobian":
            return len(given) < 2 and not any(
                _is_matrix(passage.text.partition("=")[2] or passage.text) for passage in given
            )
        return (self.part == "eigenvectors" and len(given) < 2) or (self.part == "eigenvalues" and not given)

    def continues_list(self, rest: Passage, following: str) -> bool:
        if re.match(r"\s*(?:[:⇒→]|=>|->)", rest.text):
            return False
        tail = Passage(re.sub(r"^(?:or|&) +", "", following))
        return (
            self.point(tail, 0, bare=False) is not None
            or bool(re.match(r"\(.*\d|[≈=]", tail.text))
            or (not self.planar and bool(re.fullmatch(r"[^A-Za-zλ]*\d[^A-Za-zλ]*", tail.text)))
        )

    def open_block(self, at: Passage, *, listed: bool = False) -> None:
        self.block = Block(at)
        self.layout.blocks.append(self.block)
        if not listed and self.section is not None and not PARTS[self.section].per_point:
            self.section = (
                "local_jacobian" if self.section == "jacobian" and "jacobian" in self.layout.parts else None
            )
        self.part = self.section if self.section and PARTS[self.section].per_point else None

    def heading(self, line: Passage, *, peek: bool = False) -> tuple[str | None, Passage, bool]:
        """The part that the line's heading names, what follows it, and whether the heading named a point."""
        match = headings.HEADING.match(line.text)
        if match is None:
            match = headings.SYMBOL.match(line.text)
            if match is None or self.names.symbol(match[0].rstrip("'")) is not None:
                return None, line, False
        part, end = match.lastgroup or "", match.end()
        is_symbol = match.re is headings.SYMBOL
        if part in ("trace", "determinant", "eigenvalues", "jacobian") and not is_symbol:
            end = re.compile(r"(?: +of)?(?: *\(J\)| +J\b(?= *[(=]))?").match(line.text, end).end()  # type: ignore[union-attr]
        if part == "determinant" and re.match(r" *[(\[][^=]*(?:λ|lambda)", line.text[end:]):
            return "characteristic_polynomial", line, False
        point, end = self.point_in_heading(line, end, part)
        link = headings.LINK.match(line.text, end)
        if is_symbol and link is None:
            return None, line, False
        if not link and line.text[end:].strip() and headings.NEEDS_LINK.search(match[0]):
            return None, line, False
        if (
            not link
            and part == "eigenvalues"
            and not _MATHEMATICS.search(line.text)
            and line.text[end:].strip()
        ):
            return None, line, False
        if point is not None and not peek:
            if self.block is None or self.block.at.text.replace(" ", "") != point.text.replace(" ", ""):
                self.section = None
                self.open_block(point)
        if part == "jacobian" and point is not None:
            part = "local_jacobian"
        keeps_label = is_symbol and point is None and part in ("eigenvalues", "eigenvectors")
        body = line if keeps_label else line.cut(link.end() if link else end)
        return part, body, point is not None

    def point_in_heading(self, line: Passage, end: int, part: str) -> tuple[Passage | None, int]:
        if not (PARTS[part].per_point or part == "jacobian"):
            # `Signs at (2, 3):` names the state that the exercise gave.
            given = re.compile(r" *(?:(?:at|from|near|in|around) [^:]{1,40}|\([^():]*\) *)(?=:)").match(
                line.text, end
            )
            return None, given.end() if given else end
        text = line.text
        start = end + len(text[end:]) - len(text[end:].lstrip(" _"))
        group_end = _group_end(text, start) if text[start : start + 1] in ("(", "{") else None
        if group_end and (
            headings.LINK.match(text, group_end)
            or headings.AT.match(text, group_end)
            or (not text[group_end:].strip()
            and part == "jacobian"
            and not _is_matrix(text[start:]))
        ):
            inner = line.cut(start + 1, group_end - 1).stripped()
            words = re.findall(r"[^\s,*^]+", inner.text)
            if all(self.is_variable(word) or word in ("λ", "lambda", "J") for word in words):
                end = start = group_end
            elif inner.text.replace("_", "") in self.labels:
                return self.labels[inner.text.replace("_", "")], group_end
            else:
                return (line.cut(start, group_end) if self.planar else inner), group_end
        start += len(text[start:]) - len(text[start:].lstrip())
        if at := headings.AT.match(text, start):
            if found := self.point(line, at.end()):
                return found
        return None, end

    def extent(self, body: Passage, part: str | None) -> int:
        """Where an answer ends: at the next heading, point or verdict outside all brackets."""
        text, depth = body.text, 0
        content = len(text) - len(text.lstrip(" :="))
        for match in _BREAKS.finditer(text, content):
            if match[0] in ("(", "[", "{", ")", "]", "}"):
                opens = match[0] in "([{"
                if (
                    opens
                    and depth == 0
                    and match.start() > content
                    and part in ("eigenvalues", "local_jacobian")
                ):
                    group = text[match.start() : _group_end(text, match.start())]
                    if _has_verdict(group) and not re.search(r"(?i)repeated|degenerate\)|\d", group):
                        return match.start()
                depth += 1 if opens else -1
            elif depth <= 0 and match.start() > content:
                rest = body.cut(match.end())
                rest = rest.cut(_LEAD_IN.match(rest.text).end())  # type: ignore[union-attr]
                if rest.text and self.starts_anew(rest, part, text[content : match.start()], match[0]):
                    return match.start()
        return len(text)

    def starts_anew(self, rest: Passage, part: str | None, before: str, joint: str) -> bool:
        if re.search(r"(?:\b(?:because|since|as|if|when)\b[^;.]*|[=:] *)$", before) and part in (
            "verdict",
            None,
            "condition",
        ):
            return False
        if before.rstrip().endswith(("=", ":")):
            return False
        at = headings.AT.match(rest.text)
        if (
            at
            and at[0].lower().startswith(("at", "@"))
            and joint
            and part not in _LISTED[1:]
            and self.point(rest, at.end())
        ):
            return not (part == "verdict" and self.names.parameters)
        following, body, own_point = self.heading(rest, peek=True)
        if following is not None:
            if (
                (following == "eigenvalues"
                and part == "eigenvectors")
                or (following == "eigenvectors"
                and part == "eigenvectors")
            ):
                return False
            if not joint and not (
                headings.LINK.search(rest.text[: len(rest.text) - len(body.text)] or rest.text)
                or following == "eigenvalues"
            ):
                return False
            if part == "verdict" and re.match(r"\s*(?:λ|lambda)", rest.text) and not joint:
                return False
            return own_point or (following != part and not (part in _LISTED[1:] and PARTS[following].per_point))
        if part in ("eigenvalues", "verdict", "local_jacobian", "trace", "determinant") and joint:
            found = self.point(rest, 0, bare=False)
            if (
                found
                and (headings.LINK.match(rest.text, found[1]) or part == "verdict")
                and not self.names.parameters
            ):
                return rest.text[found[1] :].strip(" .") != ""
        if part in (
            "eigenvalues",
            "local_jacobian",
            "jacobian",
            "trace",
            "determinant",
            "eigenvectors",
            "characteristic_polynomial",
        ):
            words = re.match(r"(?:[A-Za-z'-]+\.? *){1,6}", rest.text)
            if (
                words
                and _has_verdict(words[0])
                and not re.match(r"(?i)degenerate\W*$|i\b|j\b|sqrt", rest.text)
            ):
                return True
            return (
                part == "local_jacobian"
                and self.planar
                and bool(joint)
                and _is_matrix(before.rpartition("=")[2])
                and not rest.text.startswith(("=", "≈", "["))
            )
        return False

    def guess(self, line: Passage, current: str | None, first: bool = True) -> str | None:
        """The part that a line without a heading answers, from its shape and what came before."""
        text = line.text
        if current in _LISTED[1:] and self.section == current:
            return current
        if LEFT_SIDE.match(text) and self.block is None:
            return "model"
        if re.match(rf"{NAME}'?[- ]+(?:null|iso)[- ]?cline", text, re.IGNORECASE):
            return "nullclines"
        if re.search(r"(?i)clock[- ]?wise", text) and not _has_verdict(text):
            return "rotation"
        lead = text[: self.extent(line, "eigenvalues")]
        if self.planar and _is_matrix(text.partition("=")[2] if re.match(r"[^\[(]*=", text) else text):
            return (
                "fixed_points"
                if current == "fixed_points" and self.block is None and text[0] != "["
                else "jacobian"
            )
        if self.block is None and current in (None, "fixed_points") and self.point(line, 0, bare=False):
            return "fixed_points"
        words = re.sub(r"(?i)sqrt|exp|log", "", lead)
        if current == "condition" and not _has_verdict(text.replace("stable", "", 1)):
            return current
        if (
            re.match(r"(?i)(?:it is )?(?:linearly )?stable +(?:when|if|iff|for)\b", text)
            and "condition" in self.ask
        ):
            if "verdict" not in self.ask or (
                self.block and "verdict" in self.block.parts and current != "verdict"
            ):
                return "condition"
        if _has_verdict(lead) or (
            _has_verdict(text) and (not _MATHEMATICS.search(lead) or re.search("[<>≤≥]", lead))
        ):
            return "verdict"
        if re.search(r"(?:λ|lambda) *(?:\^|\*\*)|\([^()]*(?:λ|lambda)[^()]*\) *[(^*]", lead):
            return "characteristic_polynomial"
        if not _MATHEMATICS.search(text) and not (self.names.parameters and self.is_formula(text)):
            return current if current == "verdict" or (current and not self.given(current)) else None
        if current in ("jacobian", "local_jacobian") and not self.is_whole(current):
            return current
        if current in ("fixed_points", "eigenvectors") or (current and not self.given(current)):
            return current
        if self.block is not None and not re.search(r"[A-Za-z]{4}|[<>]", words):
            if (
                self.planar
                and re.match(r"[\[|][^\[\]]*[\]|]$", text)
                and "local_jacobian" not in self.block.parts
            ):
                return "local_jacobian"
            if "eigenvalues" not in self.block.parts or current == "eigenvalues":
                return "eigenvalues"
        if (
            self.block is None
            and not self.planar
            and not self.layout.parts
            and re.fullmatch(r"[^A-Za-z=]+", words)
        ):
            return "fixed_points"
        return None

    def is_formula(self, text: str) -> bool:
        return all(self.names.split(word) for word in re.findall(NAME, text))

    def given(self, part: str) -> list[Passage]:
        if not PARTS[part].per_point:
            return self.layout.parts.get(part, [])
        return (self.block.parts if self.block else self.unplaced).get(part, [])

    def is_whole(self, part: str) -> bool:
        given = self.given(part)
        return bool(given) and (
            not self.planar or len(given) > 1 or _is_matrix(given[0].text.rpartition("=")[2])
        )

    def place(self, part: str | None, passage: Passage) -> None:
        passage = passage.stripped()
        if not passage.text.strip(" :=.,;_?"):
            self.part = part
            return
        if part is None:
            if _MATHEMATICS.search(passage.text):
                self.layout.strays.append(passage)
            return
        if part == "jacobian" and self.block is not None and not self.is_general(passage):
            part = "local_jacobian"
        self.part = part
        if not PARTS[part].per_point:
            if part == "fixed_points":
                self.note_labels(passage)
                self.section = part
            self.layout.parts.setdefault(part, []).append(passage)
            if part != "jacobian" or not self.block or not self.block.parts:
                self.block = None if part != "jacobian" or self.section == "fixed_points" else self.block
            if part == "jacobian":
                self.section = part if self.block is None else self.section
        elif self.block is None:
            self.unplaced.setdefault(part, []).append(passage)
        else:
            self.block.parts.setdefault(part, []).append(passage)

    def is_general(self, passage: Passage) -> bool:
        """Whether a Jacobian written under a point is the general one: it is the first, and has variables."""
        if self.part == "jacobian" and not self.is_whole("jacobian") and self.given("jacobian"):
            return True
        pieces = (self.names.split(word) or () for word in re.findall(NAME, passage.text.rpartition("=")[2]))
        has_variables = any(piece.meaning in self.names.variables for found in pieces for piece in found)
        return has_variables and "jacobian" not in self.layout.parts

    def note_labels(self, passage: Passage) -> None:
        for label in headings.POINT_LABEL.finditer(passage.text):
            if found := self.tuple_at(passage, label.end()):
                self.labels[label[1].replace("_", "")] = found[0]
