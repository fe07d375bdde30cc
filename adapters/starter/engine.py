"""A starter engine: it enumerates the runs of a finite program, in exact fractions. Copy it, and make it yours."""
import json
import operator as op
import sys
from collections import Counter
from fractions import Fraction

FEATURES = """abort choice if observe loop bernoulli unif nested-draw variable-argument comparison variable-comparison
    connective subtraction product division remainder power floor indicator Ex""".split()
UNARY = {"-": op.neg, "not": op.not_, "indicator": bool, "floor": lambda a: a // 1}
BINARY = {"+": op.add, "-": op.sub, "*": op.mul, "/": op.truediv, "%": op.mod, "^": op.pow,
          "=": op.eq, "!=": op.ne, "<": op.lt, "<=": op.le, ">": op.gt, ">=": op.ge,
          "&": lambda _, b: bool(b), "||": lambda _, b: bool(b)}


def outcomes(node, state):
    """The values of an expression, each with its probability."""
    kind = node["kind"]
    if kind == "number":
        yield Fraction(int(node["numerator"]), int(node["denominator"])), 1
    elif kind in ("boolean", "variable"):
        yield Fraction(node["value"] if kind == "boolean" else dict(state)[node["name"]]), 1
    elif kind == "unary":
        yield from ((Fraction(UNARY[node["operator"]](a)), p) for a, p in outcomes(node["operand"], state))
    elif kind == "binary":
        for a, p in outcomes(node["left"], state):
            if node["operator"] == ("||" if a else "&"):  # The right side is not evaluated.
                yield Fraction(bool(a)), p
            else:
                yield from ((Fraction(BINARY[node["operator"]](a, b)), p * q) for b, q in outcomes(node["right"], state))
    elif node["distribution"] == "bernoulli":
        for chance, p in outcomes(node["operands"][0], state):
            yield from ((Fraction(a), p * q) for a, q in ((1, chance), (0, 1 - chance)) if q)
    else:
        for low, p in outcomes(node["operands"][0], state):
            for high, q in outcomes(node["operands"][1], state):
                yield from ((Fraction(a), p * q / (high - low + 1)) for a in range(int(low), int(high) + 1))


def run(block, masses, ends):
    """From the masses of the states before a block to those after it. Runs that end early are added to `ends`."""
    for node in block:
        kind, left, right = node["kind"], Counter(), Counter()
        if kind == "abort":
            ends["divergence"] += sum(masses.values())
            return Counter()
        if kind == "loop":
            masses = run(node["body"] * int(next(outcomes(node["count"], ()))[0]), masses, ends)
        if kind in ("skip", "loop"):
            continue
        expression = node.get("value") or node.get("probability") or node.get("guard") or node["condition"]
        for state, mass in masses.items():
            for value, p in outcomes(expression, state):
                if kind == "assign":
                    left[tuple({**dict(state), node["target"]: max(0, value)}.items())] += mass * p
                else:
                    share = value if kind == "choice" else bool(value)
                    left[state] += mass * p * share
                    right[state] += mass * p * (1 - share)
        if kind == "observe":
            ends["violation"] += sum(right.values())
        # `+` drops the states of mass 0, in which a statement need not be valid.
        masses = run(node.get("left") or node.get("ifTrue") or [], +left, ends)
        if kind in ("choice", "if"):
            masses += run(node.get("right") or node.get("ifFalse") or [], +right, ends)
    return masses


def infer(request):
    program, ends = request["tree"]["program"], Counter()
    start = tuple((variable["name"], 0) for variable in program["variables"])
    finals = run(program["body"], Counter({start: Fraction(1)}), ends)
    answer = {"status": "undefined" if ends["violation"] == 1 else "exact", "queries": []}
    answer.update({end: {"exact": str(ends[end])} for end in ("violation", "divergence")})
    for query in program["queries"] + request["tree"]["queries"]:
        if "expression" not in query:  # `!Print` has no answer.
            continue
        answer["queries"].append({"query": query["kind"]})
        if answer["status"] == "exact":
            # A condition is 0 or 1, so its probability is its expectation.
            total = sum(mass * next(outcomes(query["expression"], state))[0] for state, mass in finals.items())
            scale = 1 - ends["violation"] if request["normalize"] else 1
            answer["queries"][-1]["value"] = {"exact": str(Fraction(total) / scale)}
    return answer


for line in sys.stdin:
    request = json.loads(line)
    description = {"protocol": 1, "name": "starter.py", "input": "tree", "features": FEATURES}
    print(json.dumps(description if request["command"] == "describe" else infer(request)), flush=True)
