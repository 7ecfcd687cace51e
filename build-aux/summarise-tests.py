#!/usr/bin/python3
"""Ends a test run: repeats how each failed test ended, then counts. Takes meson's JSON logs."""

import json
import sys
from collections import Counter
from pathlib import Path

LINES_SHOWN = 40


def main(logs: list[Path]) -> int:
    results: Counter[str] = Counter()
    for log in logs:
        for test in map(json.loads, log.read_text().splitlines()):
            results[test["result"]] += 1
            if test["result"] not in ("OK", "SKIP"):
                print(f"\n{test['result']}: {test['name']}, in {log.with_suffix('.txt')}")
                for stream in ("stdout", "stderr"):
                    print(*test.get(stream, "").splitlines()[-LINES_SHOWN:], sep="\n")

    failed = results.total() - results["OK"] - results["SKIP"]
    print(f"{results['OK']} passed, {failed} failed, {results['SKIP']} skipped")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main([Path(name) for name in sys.argv[1:]]))
