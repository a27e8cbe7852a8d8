"""Placeholder students and the files that a class produces."""

import csv
import io

from nullcline.generator.course.students import Student


def students(count):
    return [
        Student(name=f"Student {number:02}", email=f"student{number:02}@example.edu", id=str(1000 + number))
        for number in range(1, count + 1)
    ]


def table_text(rows, delimiter=","):
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter).writerows(rows)
    return output.getvalue()


def write_table(path, rows):
    path.write_bytes(table_text(rows).encode())
    return path


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_roster(path, people):
    return write_table(path, [["name", "email", "id"], *([one.name, one.email, one.id] for one in people)])
