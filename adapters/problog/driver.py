"""Keeps one ProbLog running. Each line of JSON holds a model and flags, and gets the probabilities or an error."""
import contextlib
import json
import os
import sys
import tempfile
import traceback

from problog.tasks import probability
from problog.version import version


def place_of(error: BaseException) -> str:
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if "problog" in frame.filename]
    return f"{os.path.basename(frames[-1].filename)}, {frames[-1].name}" if frames else "the driver"


def reply(request: dict) -> dict:
    if "model" not in request:
        return {"version": version}
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "model.pl")
        with open(path, "w", encoding="utf-8") as file:
            file.write(request["model"])
        # The command prints eight digits. This takes its result before it does.
        results = []
        probability.main([path, *request["flags"]], lambda result, output: results.append(result) or 0)
    [(is_answer, result)] = results
    if is_answer:
        return {"probabilities": {str(term): str(value) for term, value in result.items()}}
    return {"error": f"{type(result).__name__}: {result}", "place": place_of(result)}


for line in sys.stdin:
    with contextlib.redirect_stdout(sys.stderr):
        answer = reply(json.loads(line))
    print(json.dumps(answer), flush=True)
