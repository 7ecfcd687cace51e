#!/usr/bin/python3
"""Keeps po/ in step with the source.

update  rewrites the template and merges it into each translation
check   fails if the template is out of date, or a translation is incomplete
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TEMPLATE = ROOT / "po/orbitscope.pot"
SOURCES = ["src/**/*.[ch]", "ui/**/*.ui", "data/desktop/*.in"]
KEYWORDS = ["_", "N_", "C_:1c,2", "NC_:1c,2", "g_dngettext:2,3"]

# The texts for people in the built-in models and the gallery, which xgettext cannot read.
DATA_TEXTS = {
    "data/models/*.model": r'^(?:title|hint): *(.+?) *$|^[^#"\n]*"(.+?)"',
    "data/models/library.ini": r"^\[(.+)\]$",
    "data/figures/*.orbit": r'"(?:title|notes|label)": "((?:[^"\\]|\\.)+)"',
}


def run(*words: str | Path) -> str:
    return subprocess.run(words, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def find(pattern: str) -> list[Path]:
    return sorted(path.relative_to(ROOT) for path in ROOT.glob(pattern))


def has_words(text: str) -> bool:
    """Mathematics alone, such as "$a$ = 2.4", is the same in every language."""
    return re.search(r"[^\W\d_]{2}", re.sub(r"\$.*?\$", "", text)) is not None


def data_entries() -> Iterator[str]:
    for pattern, expression in DATA_TEXTS.items():
        for path in find(pattern):
            for match in re.finditer(expression, (ROOT / path).read_text(), re.MULTILINE):
                text = next(group for group in match.groups() if group)
                if path.suffix == ".orbit":
                    text = json.loads(f'"{text}"')
                if has_words(text):
                    yield f'_({json.dumps(text, ensure_ascii=False)});\n'


def extract(output: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "data.c")
        data.write_text("".join(data_entries()))
        run("xgettext", "--from-code=UTF-8", "--add-comments=Translators", "--add-location=file",
            "--package-name=orbitscope", "--copyright-holder=The Orbitscope developers",
            *(f"--keyword={keyword}" for keyword in KEYWORDS), "--output", output,
            *(path for pattern in SOURCES for path in find(pattern)), data)
        output.write_text(output.read_text().replace(str(data), "data"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=["update", "check"])
    translations = [ROOT / f"po/{code}.po" for code in (ROOT / "po/LINGUAS").read_text().split()]

    if parser.parse_args().action == "update":
        extract(TEMPLATE)
        for translation in translations:
            run("msgmerge", "--quiet", "--update", "--backup=none", "--no-location", translation,
                TEMPLATE)
            run("msgattrib", "--no-obsolete", "--output-file", translation, translation)
        return 0

    with tempfile.NamedTemporaryFile(suffix=".pot") as fresh:
        extract(Path(fresh.name))
        try:
            run("msgcmp", "--use-untranslated", TEMPLATE, fresh.name)
            for translation in translations:
                run("msgcmp", translation, fresh.name)
                run("msgfmt", "--check", "--output-file=/dev/null", translation)
        except subprocess.CalledProcessError:
            print("Run build-aux/translations.py update, and translate what it adds to po/.")
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
