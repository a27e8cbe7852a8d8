import os

import pytest

from nullcline.app.textfiles import NotTextError, decode_text, read_text, write_atomically

SHEET = "Name: Étudiant 01\neigenvalues: ±2i\nJ = x² – 1\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_text_is_the_same_however_it_was_saved(encoding, ending):
    assert decode_text(SHEET.replace("\n", ending).encode(encoding)) == SHEET


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("±3i", "cp1252"),
        ("eigenvalues: ±i√210", "mac_roman"),
        ("name\nÉlève Müller\nAlumno Núñez\n", "mac_roman"),
        ("name\nÉlève Müller\nAlumno Núñez\n", "cp850"),
        ("имя,почта\nСтудент Первый,a@example.edu\nСтудентка Вторая,b@example.edu\n", "cp1251"),
    ],
)
def test_legacy_code_pages(text, encoding):
    assert decode_text(text.encode(encoding)) == text


def test_a_stray_byte_does_not_spoil_utf8():
    assert decode_text("Élève ".encode() + b"\xb13i") == "Élève ±3i"


@pytest.mark.parametrize(("data", "kind"), [(b"%PDF-1.7", "a PDF"), (b"a\x00\x00\x01bcd", "not a text")])
def test_other_files_are_refused_by_name(tmp_path, data, kind):
    (tmp_path / "sheet").write_bytes(data)
    with pytest.raises(NotTextError, match=f"sheet: This is {kind}"):
        read_text(tmp_path / "sheet")


def test_writing_makes_folders_and_leaves_no_scratch_file(tmp_path):
    write_atomically(tmp_path / "a" / "b.txt", "±\n")
    assert os.listdir(tmp_path / "a") == ["b.txt"]
    assert (tmp_path / "a" / "b.txt").read_bytes() == "±\n".encode()


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "b.txt", "old")
    monkeypatch.setattr("pathlib.Path.replace", fail)
    with pytest.raises(OSError, match=r"b\.txt"):
        write_atomically(tmp_path / "b.txt", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
