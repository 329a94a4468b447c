"""A peer's side of the benchmark. Each line of input asks for one run, and gets one line in answer."""

import json
import os
import sys
import time
from collections.abc import Callable


def serve(works: dict[str, Callable[..., object]]) -> None:
    # The peers print as they go, from C too, so the answers get standard output to themselves.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    for line in sys.stdin:
        settings = json.loads(line)
        work = works[settings.pop("work")]
        started = time.perf_counter()
        answer = work(**settings)
        seconds = time.perf_counter() - started
        print(json.dumps({"seconds": seconds, "answer": answer}), file=answers, flush=True)
