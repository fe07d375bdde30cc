"""Prodigy, with its SymPy back end, behind credip's engine protocol: one line of JSON in, one line out."""
import contextlib
import itertools
import json
import logging
import re
import sys
import tempfile
from unittest import mock

import sympy

from dialect import Text, rewrite
from failures import Unsupported, classify

# On import, Prodigy opens a log file in the working directory.
logging.disable()
with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
    from probably.pgcl import ExpectationInstr, VarExpr, parse_pgcl
    from prodigy.analysis.analyzer import compute_discrete_distribution, compute_semantics, condition_distribution
    from prodigy.analysis.config import ForwardAnalysisConfig
    from prodigy.analysis.equivalence import equivalence_check
    from prodigy.analysis.exceptions import ObserveZeroEventError

FEATURES = """
    assign skip abort choice if observe loop while query-block function
    bernoulli unif binomial geometric poisson logdist iid pgf variable-argument irrational-series
    comparison variable-comparison connective subtraction product division remainder power
    rparam prior infinite-prior Pr Ex equiv check
""".split()

# As in Prodigy's own command, which has the same flag. Normalizing is a step of its own below.
CONFIG = ForwardAnalysisConfig(normalize=False, use_simplification="--no-simplification" not in sys.argv)
LISTED_MASSES = 10


def number(text) -> sympy.Expr:
    text = re.sub(r"∞|\bInfinity\b", "oo", str(text))
    names = set(re.findall(r"\b[A-Za-z_]\w*\b(?!\()", text)) - {"oo", "E", "I", "pi", "nan", "zoo"}
    return sympy.sympify(text, {name: sympy.Symbol(name) for name in names}, rational=True)


def is_writable(expression: sympy.Expr) -> bool:
    roots = (power.base.is_negative and not power.exp.is_integer for power in expression.atoms(sympy.Pow))
    functions = {call.func for call in expression.atoms(sympy.Function)}
    return not expression.has(sympy.I, sympy.pi) and not any(roots) and functions <= {sympy.exp, sympy.log}


def is_real(expression: sympy.Expr) -> bool:
    """Whether it is a real number at one point near 0, where every generating function converges."""
    names = sorted(expression.free_symbols, key=str)
    sample = expression.subs({name: sympy.Rational(7, 31 + 10 * index) for index, name in enumerate(names)}).evalf(50)
    return all(part.is_Number and part.is_finite for part in sample.as_real_imag()) and abs(sympy.im(sample)) < 1e-30


def written(expression: sympy.Expr) -> str:
    """Prodigy selects residues with roots of unity, which the protocol cannot write. They must cancel first.

    What is not even real is a wrong answer. It is passed on as it is, for the harness to reject.
    """
    if not is_writable(expression) and is_real(expression):
        roots = {power: sympy.expand_complex(power) for power in expression.atoms(sympy.Pow, sympy.exp) if power.is_number}
        expression = sympy.simplify(sympy.cancel(expression.xreplace(roots)))
        if not is_writable(expression):
            raise Unsupported("the answer is real, but holds a root of unity or a function that the protocol lacks")
    return re.sub(r"\bE\b", "exp(1)", str(expression)).replace("**", "^")


def decimal(expression: sympy.Expr) -> str:
    try:
        return str(sympy.re(expression.evalf(20, strict=True, maxn=1000)))
    except sympy.PrecisionExhausted:  # A thousand digits have cancelled.
        return "0"


def value(text) -> dict:
    expression = number(text)
    if expression.free_symbols:
        return {"exact": written(expression)}
    answer = {}
    # The digits alone can still be judged.
    with contextlib.suppress(Unsupported):
        answer["exact"] = written(expression)
    return {**answer, "decimal": decimal(expression)}


def parse(declarations: list[str], body: str):
    if not any(declaration.startswith(("nat ", "bool ")) for declaration in declarations):
        raise Unsupported("Prodigy needs declared variables, and at least one")
    return parse_pgcl("\n".join([*declarations, body]))


def answer_query(text: str, posterior) -> dict:
    [query] = parse_pgcl(text).instructions
    if isinstance(query, ExpectationInstr):
        return {"value": value(posterior.get_expected_value_of(query.expr))}
    if not isinstance(query.expr, VarExpr):
        return {"value": value(posterior.filter(query.expr).get_probability_mass())}
    marginal = posterior.marginal(query.expr)
    masses = [(state[query.expr.var], number(mass)) for mass, state in itertools.islice(marginal, LISTED_MASSES)]
    rest = number(marginal.get_probability_mass()) - sum(mass for _, mass in masses)
    return {"distribution": {"masses": [{"at": str(at), "value": value(mass)} for at, mass in masses], "rest": value(rest)}}


def refuse_loops(*texts: Text) -> None:
    if any(re.search(r"\bwhile\b", " ".join([*text.declarations, text.body])) for text in texts):
        raise Unsupported("Prodigy prompts for how to treat a loop")


def infer(request: dict) -> dict:
    text = rewrite(request["program"])
    refuse_loops(text)
    extra = [rewrite(f"?{query.lstrip('?')}", "query") for query in request.get("queries", [])]
    queries = [query for query in text.queries + extra if query.startswith("?")]
    if any(f"bool {query[4:-1]}" in text.declarations for query in queries if query.startswith("?Pr")):
        raise Unsupported("a variable as a condition")
    program = parse(text.declarations, text.body)
    prior = CONFIG.factory.from_expr(request.get("prior") or "1", *program.variables)
    final, violation = compute_discrete_distribution(program, prior, CONFIG)
    # Prodigy reports no divergence, so it is what the other two lack.
    divergence = 1 - number(final.get_probability_mass()) - number(violation)
    answer = {"violation": value(violation), "divergence": value(divergence)}
    try:
        normalized, _ = condition_distribution(final, violation, CONFIG)
    except ObserveZeroEventError:
        return {"status": "undefined", **answer, "queries": [{"query": query[1:]} for query in queries]}
    posterior = normalized if request.get("normalize", True) else final
    if request.get("posterior"):
        answer["posterior"] = written(number(posterior))
    elif not queries or "!Print" in text.queries:
        with contextlib.suppress(Unsupported):
            answer["posterior"] = written(number(posterior))
    return {"status": "exact", **answer, "queries": [{"query": query[1:], **answer_query(query, posterior)} for query in queries]}


def is_in_ranges(state: dict, declarations: list[str]) -> bool:
    ranges = (re.fullmatch(r"nat (\w+) \[ (\S+) , (\S+) \]", declaration) for declaration in declarations)
    return all(
        name in state and number(lower) <= state[name] <= number(upper.replace("\\infty", "oo"))
        for name, lower, upper in (found.groups() for found in ranges if found)
    )


def compare(left: Text, right: Text) -> dict:
    declarations = list(dict.fromkeys(left.declarations + right.declarations))
    if len({declaration.split()[1] for declaration in declarations}) < len(declarations):
        raise Unsupported("the programs declare one name in two ways")
    programs = [parse(declarations, text.body) for text in (left, right)]
    holds, evidence = equivalence_check.check_equivalence(*programs, CONFIG, compute_semantics)
    if holds and evidence:
        solutions = [{str(name): written(number(root)) for name, root in solution.items()} for solution in evidence]
        return {"verdict": "conditional", "then": "equivalent", "solutions": solutions}
    if holds:
        return {"verdict": "equivalent"}
    if holds is None:
        return {"verdict": "unknown", "reason": "Prodigy cannot decide"}
    state = {name: int(count) for name, count in evidence.valuations.items()}
    if not is_in_ranges(state, declarations):
        return {"verdict": "unknown", "reason": "Prodigy ignores ranges, and found no difference inside them"}
    return {"verdict": "different", **({"counterexample": {"state": state}} if state else {})}


def check(request: dict) -> dict:
    loop, invariant = map(rewrite, request["programs"])
    refuse_loops(Text(loop.declarations, loop.body.removeprefix("while"), []), invariant)
    answer = compare(loop, invariant)
    if "counterexample" in answer:
        answer["counterexample"]["against"] = "unfolding"
    return answer


def equiv(request: dict) -> dict:
    if request.get("normalized"):
        raise Unsupported("Prodigy does not compare normalized programs")
    texts = [rewrite(program) for program in request["programs"]]
    refuse_loops(*texts)
    # Prodigy compares a loop's unfolding with its invariant. Without the unfolding, that compares two programs.
    with mock.patch.object(equivalence_check, "cav_phi", lambda program, _invariant: program):
        return compare(*texts)


def describe(_request: dict) -> dict:
    name = " ".join(["Prodigy with SymPy", sympy.__version__, *sys.argv[1:]])
    return {"protocol": 1, "name": name, "features": FEATURES}


COMMANDS = {"describe": describe, "infer": infer, "check": check, "equiv": equiv}


def native_of(request: dict) -> str:
    """The request's programs as Prodigy reads them."""
    texts = map(rewrite, request.get("programs") or [request["program"]])
    programs = ["\n".join([*text.declarations, text.body, *text.queries]) for text in texts]
    queries = [rewrite(f"?{query.lstrip('?')}", "query") for query in request.get("queries", [])]
    prior = [f"# from the distribution {request['prior']}"] if request.get("prior") else []
    return "\n".join([*prior, "\n# against\n".join(programs), *queries, ""])


def respond(line: str) -> dict:
    # An answer, and its time, must not depend on earlier requests.
    sympy.core.cache.clear_cache()
    sympy.assumptions.global_assumptions.clear()
    request = json.loads(line)
    translated = {}
    try:
        if request["command"] not in COMMANDS:
            raise Unsupported(f"the command {request['command']}")
        if request["command"] != "describe":
            translated["native"] = native_of(request)
        return {**COMMANDS[request["command"]](request), **translated}
    except Exception as error:
        return {"error": classify(error), **translated}


def main() -> None:
    for line in sys.stdin:
        # Standard output belongs to the protocol.
        with contextlib.redirect_stdout(sys.stderr):
            answer = respond(line)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
