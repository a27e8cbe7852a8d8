"""What the headings and labels on a sheet look like, in cleaned text."""

import re

from .equations import NAME

POINT_WORDS = (
    r"(?:(?:fixed|fix|critical|crit\.?|stationary|singular|rest|equilibrium|eq\.?)[-_ ]?(?:points?|pts?\.?)"
    r"|equil+ibri(?:a|ums?)(?: solutions?| values?)?|steady[- ]states?|constant solutions?|f\.?ps?\b|eq(?:uil)?s?\b)"
)
_WORDS = {
    "model": r"model|equations|system",
    "nullclines": r"(?:null|iso)[- ]?clines?",
    "two_cycle": r"(?:2|two)[-_ ]?cycles?|period[- ](?:2|two)(?: points| orbit| cycle)?",
    "signs": r"signs?(?: of (?:the |each )?rates?)?",
    "rotation": r"(?:direction|sense) of rotation|rotation|direction",
    "coexistence_test": r"co-?existence[ _](?:test|condition|criterion)|test",
    "long_run": r"long[-_ ]?(?:run|term)(?: outcome| behaviou?r| fate)?|outcome|fate",
    "condition": r"(?:stability )?conditions?(?: for stability)?",
    "fixed_points": POINT_WORDS + r"|points",
    "local_jacobian": r"(?:local|evaluated)[ _]jacobians?|jacobians? (?:matrix )?(?:evaluated )?at (?:the|each|this) (?:fixed )?point"
    r"|lineari[sz]ation(?= *(?:[:=]|at\b))|community matrix",
    "jacobian": r"(?:general )?(?:jacob[a-z]*|jac\b)(?: matri(?:x|ces))?|derivative|matrix",
    "characteristic_polynomial": r"char(?:acteristic|\.)?[ _]?(?:poly(?:nomial|\.)?|eq(?:uation|n|\.)?)",
    "eigenvectors": r"e(?:ig|g)[a-z]{0,2}[- ]?vec[a-z]*|e-?vecs?",
    "eigenvalues": r"(?:ei|ie|e)g[a-z]{0,2}[- ]?val[a-z]*|e-?val(?:ue)?s?|eigs?|evs?|multipliers?|roots|slope",
    "trace": r"trace|tr",
    "determinant": r"determinant|det",
    "verdict": r"verdicts?|classification|classify|(?:type|nature|kind)(?: (?:and|&) stability)?|stability(?: type)?"
    r"|conclusion|behaviou?r",
}
HEADING = re.compile(
    r"(?:(?:the|its|with|has|have|two|three|four|all) +)*(?:"
    + "|".join(f"(?P<{part}>{words})" for part, words in _WORDS.items())
    + r")(?![A-Za-z_])",
    re.IGNORECASE,
)
# Headings that are too common as plain words to count without a colon or an equals sign.
NEEDS_LINK = re.compile(
    r"(?:equations|system|model|signs?|direction|test|outcome|fate|points|matrix|roots|slope|kind|nature|type"
    r"|behaviou?r|stability|conclusion|condition|derivative|eqs?)$",
    re.IGNORECASE,
)
LINK = re.compile(
    r" *(?:\((?:in general|general|J)\) *)?(?:[:=≈→⇒]+(?!>)|=>|->|-(?= [A-Za-z(\[])|\b(?:is|are)\b:?)"
)
# Labels that name a part by its usual symbol. They stay in the text, for the part's own reader.
SYMBOL = re.compile(
    r"(?:(?P<jacobian>(?:J|Jac|Df|DF|Jf|JF|A|M)(?:_?(?:\d|f|F))?\*?|[a-zA-Z]'(?= *\()|f'|d[fFg]/d\w+|\{\{d[fFg]\}/\{d\w+\}\})"
    r"|(?P<eigenvalues>(?:λ|[Ll]amb?da)s?(?:_?(?:\{[^{}]*\}|\d(?:,_?\d)?|[-+±](?= *=)))?|[lLrm]_?[12])"
    r"|(?P<eigenvectors>[vuξ]_?[12]|v(?= *=))|(?P<characteristic_polynomial>[pχ](?=\((?:λ|lambda)\)))"
    r"|(?P<trace>[τT](?= *=))|(?P<determinant>[ΔD](?= *=)))(?![A-Za-z0-9])"
)
AT = re.compile(
    rf"(?:(?:evaluated )?\b(?:at|for|near|around|about|when|of)\b|@|\|_?)(?: +(?:the|a)\b)?"
    rf"(?: +(?:first|second|third|fourth|trivial|interior|coexistence|other)\b)?(?: *(?:{POINT_WORDS}|point\b))? *",
    re.IGNORECASE,
)
POINT_LEAD = re.compile(
    rf"(?:the +)?(?:(?:first|second|third|fourth|trivial|interior|coexistence) +)?(?:{POINT_WORDS}|point\b|case\b)"
    r"(?: *#?\d{1,2}(?= *[:=(]))?(?: *[:=]| +(?:is|at)\b)? *",
    re.IGNORECASE,
)
POINT_LABEL = re.compile(rf"(?<![A-Za-z0-9])({NAME})(?:\^?\*)? *[:=]? *(?=[(\[])")
PERSONAL = re.compile(
    r"\s*(?:(?:student|full|first|last)[ _]?)?(?:name|id|number|e-?mail|date|course|class|section|code|version|student"
    r"|exercise(?: code)?|notes?|comments?)\s*[:#=]|\s*(?:problem|question|exercise|homework|hw|assignment|q|part|page)"
    r"\s*#?\d+\b[^=(\[]*(?:\([^()]*(?:[A-Za-z]{3}|-)[^()]*\)\W*)?$",
    re.IGNORECASE,
)
