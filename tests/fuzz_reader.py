"""Coverage-guided fuzzing of the reader and the marker, outside CI. Needs `pip install atheris`.

usage: python tests/fuzz_reader.py CORPUS_FOLDER -max_total_time=600

Faults are written to CORPUS_FOLDER.faults. Once one is fixed, add its input to tests/data/fuzzed.jsonl.
"""

import json
import sys
import time
import traceback
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["nullcline.grader"]):
    from nullcline.grader import grade
    from nullcline.grader.parts import PARTS
    from support.marking import CASES, exercise, one_part, rows

# Instrumented code runs five to ten times slower, so time what is flagged again without it.
STALL_SECONDS = 3.0
ROWS = [row for table in sorted(CASES.glob("*.tsv")) for row in rows(table.name)]
SHEETS = [case for table in sorted(CASES.glob("*sheets.json")) for case in json.loads(table.read_bytes())]
# The first two bytes of an input pick its place, and the rest is the text.
PLACES = sorted({(row["system"], row["part"], row["at"]) for row in ROWS})
PLACES += sorted({(case["system"], "", "") for case in SHEETS})


def seed(corpus):
    corpus.mkdir(exist_ok=True)
    texts = [((row["system"], row["part"], row["at"]), row["typed"].replace("⏎", "\n")) for row in ROWS]
    texts += [((case["system"], "", ""), case["answer"]) for case in SHEETS]
    for number, (place, text) in enumerate(texts):
        if isinstance(text, str):
            (corpus / f"seed{number}").write_bytes(PLACES.index(place).to_bytes(2, "little") + text.encode())


def try_one(data):
    system, part, at = PLACES[int.from_bytes(data[:2], "little") % len(PLACES)]
    typed = data[2:].decode(errors="ignore")
    asked = exercise(system, part) if part in PARTS else exercise(system)
    assert asked.analysis
    start, fault = time.process_time(), None
    try:
        json.dumps(grade(asked, one_part(part, typed, at) if part else typed).to_json())
    except Exception as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if "grader" in frame.filename]
        fault = f"{type(error).__name__} in {frames[-1].name}, line {frames[-1].lineno}"
    if fault or time.process_time() - start > STALL_SECONDS:
        found = {"system": system, "part": part, "at": at, "typed": typed, "fault": fault or "stall"}
        with open(f"{sys.argv[1]}.faults", "a", encoding="utf-8") as faults:
            print(json.dumps(found), file=faults)


if __name__ == "__main__":
    seed(Path(sys.argv[1]))
    atheris.Setup([*sys.argv, "-timeout=20", "-max_len=1500"], try_one)
    atheris.Fuzz()
