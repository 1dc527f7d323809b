"""Prints the texts that the Python files of a folder give to `tr` and `tr_count`, and the calls that hide theirs."""

import ast
import json
import sys
from pathlib import Path
from string import Formatter

texts, faults = set(), []
for path in Path(sys.argv[1]).rglob("*.py"):
    for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        name = getattr(getattr(call, "func", None), "id", "")
        if name not in ("tr", "tr_count") or path.name == "translation.py":
            continue
        given = {each.arg for each in call.keywords} | ({"count"} if name == "tr_count" else set())
        for text in call.args[name == "tr_count":]:
            if not isinstance(text, ast.Constant):
                faults.append(f"{path.name}:{call.lineno}: the text is no literal")
                continue
            texts.add(text.value)
            if None not in given and {field for _, field, _, _ in Formatter().parse(text.value) if field} - given:
                faults.append(f"{path.name}:{call.lineno}: a placeholder gets no value")
print(json.dumps({"texts": sorted(texts), "faults": faults}))
