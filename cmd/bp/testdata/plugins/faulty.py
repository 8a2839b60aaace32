#!/usr/bin/env python3
"""A plugin whose components, all named bad, go wrong on request. It mirrors faulty_test.go."""

import contextlib
import math
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from bp_plugin import Answer, Quantity, branching_rule, oracle, serve, stabilizer

sys.path.append(str(Path(__file__).parents[4] / "sector/spec/internal/templates/python"))
from main import price as sound


class Bad:
    def __init__(self, fault="", after=0):
        self.fault, self.after = fault, after

    def strike(self):
        self.after -= 1
        fault = self.fault if self.after < 0 else ""
        match fault:
            case "print":
                print("to standard output")
                print("to standard error", file=sys.stderr)
                self.fault = ""
            case "raise":
                raise KeyError("out of order")
            case "exit":
                sys.exit("out of order")
            case "crash":
                print("last words")
                os._exit(7)
            case "segfault":
                signal.raise_signal(signal.SIGSEGV)
            case "hang":
                # The SDK can still cancel the call between the line and the sleep.
                with contextlib.suppress(BaseException):
                    print("helper", subprocess.Popen(["sleep", "600"]).pid, "the oracle is stuck")
                    time.sleep(3600)
                time.sleep(3600)
            case "spin":
                time.sleep(1)
                print("the oracle is stuck")
                while True:
                    pass
        return fault

    def price(self, p):
        match self.strike():
            case "invalid":
                return Answer([[0, -1]])
            case "overload":
                return Answer([range(len(p.tree))])
            case "forget":
                return None
            case "nan":
                return Answer(bound=math.nan)
            case "lie":
                return Answer(bound=p.cutoff)
        return sound(p)

    def duals(self, round, duals):
        return {"size": duals[1:], "sign": [-5] * len(duals), "forget": None}.get(self.strike(), duals)

    def branch(self, node):
        split = node.candidates[0].split()
        wrong = {"idle": split._replace(below=split.below + 5), "unknown": split._replace(quantity=Quantity("y", 0, 0))}
        return wrong.get(self.strike(), split)


print("before the handshake", end="")
serve(oracle("bad", Bad), stabilizer("bad", Bad), branching_rule("bad", Bad))
