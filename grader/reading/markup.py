"""Blanks out what is layout rather than mathematics: Markdown, list markers, and the prompts of programs.

Every replacement keeps its length, so positions stay as typed.
"""

import re

_INVISIBLE = "\u200b"
_EMPHASIS = re.compile(
    r"(?<![\w)\]*])(\*\*|__)(?=\S)([^\n]{1,300}?)(?<=\S)\1(?![\w(])"
    r"|(?<![\w)\]*])(\*|_)([A-Za-z][A-Za-z ,:-]{2,60})\3(?![\w(])"
)
_LINE_PREFIX = re.compile(
    r"""^[ \t]*(?:
        ```\w* | \#{1,6}[ ] | >{1,3}[ ](?=[A-Za-z]{2}) | [•◦‣▪●○·][ ]? | \*[ ]
      | \(%[oi]\d+\) | (?:Out|In)[ ]?\[\d+\](?://\w+)?[ ]?[:=]+ | \[1\][ ](?=[ ]*[-\d]) | ans[ ]*=
      | (?:\d{1,2}[a-h]?|[a-h]|[ivx]{1,4})\)(?=[ \t]|[(\[]|\r?$)
      | (?:\((?:\d{1,2}|[a-h]|[ivx]{1,4})\)|(?:\d{1,2}|[a-h]|[ivx]{1,4})\.)
        (?=[ \t]+(?![ij]\b|sqrt)(?:[A-Za-zλ@*$]|\([^()\n]*,|\[))
    )""",
    re.MULTILINE | re.VERBOSE,
)
_NUMBERED = re.compile(r"^[ \t]*\(?(\d{1,2}|[a-h])[.)](?=[ \t]+\S)", re.MULTILINE)
_DASHED = re.compile(r"^[ \t]*[-–—](?=[ \t]+\S)", re.MULTILINE)
_WORDS_FOLLOW = re.compile(
    r"[ \t]+(?:(?!sqrt)[A-Za-z]{3}|[*λ@]|[Aa]t\b|\([^()\n]*,|\[|\w+'?(?:\([^()\n]*\))? ?=)"
)
_RULE = re.compile(r"^[ \t|:]*[-=_*]{3}[-=_*|: \t]*\r?$", re.MULTILINE)
_HTML = re.compile(r"</?(?:p|div|span|b|em|strong|ul|ol|li)>|<br ?/?>")


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _without_emphasis(match: re.Match[str]) -> str:
    marks = _INVISIBLE * len(match[1] or match[3])
    return marks + (match[2] or match[4]) + marks


def _without_tag(match: re.Match[str]) -> str:
    ends_line = match[0].startswith(("<br", "</p", "</div", "</li"))
    return ("\n" if ends_line else _INVISIBLE).ljust(len(match[0]), _INVISIBLE)


def without_markup(text: str) -> str:
    if "<" in text:
        text = _HTML.sub(_without_tag, text)
    text = _RULE.sub(_blank, text)
    markers = "".join(_NUMBERED.findall(text))
    if len(markers) > 1 and markers in ("123456789"[: len(markers)], "abcdefgh"[: len(markers)]):
        text = _NUMBERED.sub(_blank, text)
    text = _LINE_PREFIX.sub(_blank, text)
    if dashes := len(_DASHED.findall(text)):
        # A lone dash before a number is a minus sign.
        text = _DASHED.sub(
            lambda dash: (
                _blank(dash) if dashes > 1 or _WORDS_FOLLOW.match(dash.string, dash.end()) else dash[0]
            ),
            text,
        )
        text = _LINE_PREFIX.sub(_blank, text)
    return _EMPHASIS.sub(_without_emphasis, text) if "*" in text or "_" in text else text
