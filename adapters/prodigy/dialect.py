"""Rewrites a credip program in Prodigy's dialect.

The two read `not`, unary minus and a generating function's formal variable differently. Text that Prodigy would
parse but has no meaning for, such as a probability that depends on a variable, is refused here.
"""
import re
from dataclasses import dataclass

from lark import Lark, LarkError, Transformer, v_args
from lark.exceptions import VisitError

GRAMMAR = r"""
program: declaration* statement* query*
declaration: ("nat" | "bool") NAME range? | ("rparam" | "nparam") NAME | "fun" NAME ":=" function
range: "[" NUMBER "," (NUMBER | "\\infty" | "∞") "]"
function: "{" declaration* statement* "return" expression "}"
block: "{" statement* "}"
?statement: "skip" -> keep
    | ("abort" | "diverge") -> abort
    | NAME ":=" (expression | draw) -> assign
    | NAME ("+=" | "-=") expression -> update
    | NAME ("++" | "--") -> step
    | block "[" expression "]" block -> choice
    | conditional
    | "observe" "(" expression ")" -> keep
    | "while" "(" expression ")" block -> keep
    | "loop" "(" NUMBER ")" block -> keep
    | "query" block -> keep
conditional: "if" "(" expression ")" block ("else" (block | conditional) | block)?
draw: DISTRIBUTION "(" (expression | draw) ("," expression)? ")"
query: "?" ("Pr" | "Ex") "[" expression "]" | "!Print" | "!Plot" "[" NAME ("," (NAME | NUMBER))* "]"

?expression: conjunction | expression "||" conjunction -> keep
?conjunction: negation | conjunction ("&" | "&&") negation -> both
?negation: comparison | ("not" | "!") negation -> negate
?comparison: sum | sum ("=" | "==" | "!=" | "<" | "<=" | ">" | ">=") sum -> compare
?sum: product | sum ("+" | "-") product -> keep
?product: signed | product ("*" | "/" | "%") signed -> keep
?signed: atom | "-" signed -> minus | atom "^" signed -> keep
?atom: NUMBER | NAME | "(" expression ")" -> keep | NAME "(" (argument ("," argument)*)? ")" -> keep
?argument: expression | NAME ":=" expression -> keep

DISTRIBUTION.2: /(?i:bernoulli|unif_d|unif|binomial|geometric|poisson|logdist|iid|sample_pgf)(?=\s*\()/
NAME: /[A-Za-z_]\w*/
NUMBER: /\d+(\.\d+)?/
%ignore /[\s;]+|(#|\/\/)[^\n]*/
"""
PARSER = Lark(GRAMMAR, start=["program", "query"], parser="lalr", keep_all_tokens=True)
FREE_NAME = re.compile(r"\b[A-Za-z_]\w*\b(?!\s*\()")


class Unsupported(Exception):
    """Prodigy cannot be asked this."""


@dataclass
class Draw:
    name: str
    arguments: list


@dataclass
class Text:
    declarations: list[str]
    body: str
    queries: list[str]


@v_args(inline=True)
class Rewriter(Transformer):
    def __init__(self, parameters: set[str]):
        super().__init__()
        self.parameters = parameters

    def __default__(self, _rule, parts, _meta):
        return " ".join(parts)

    def abort(self, _keyword):
        return "abort"

    def both(self, left, _and, right):
        return f"{left} & {right}"

    def negate(self, _not, operand):
        return f"(not ({operand}))"

    def minus(self, _minus, operand):
        return f"(-({operand}))"

    def compare(self, left, operator, right):
        return f"(not ({left} = {right}))" if operator == "!=" else f"{left} {operator.replace('==', '=')} {right}"

    def update(self, target, operator, value):
        return f"{target} := {target} {operator[0]} ({value});"

    def step(self, target, operator):
        return self.update(target, operator, "1")

    def conditional(self, _if, _open, guard, _close, then, *rest):
        otherwise = rest[-1] if rest and rest[-1].startswith("{") else f"{{ {rest[-1] if rest else 'skip'} }}"
        return f"if ({guard}) {then} else {otherwise}"

    def choice(self, left, _open, probability, _close, right):
        return f"{left} [{self.fixed(probability)}] {right}"

    def draw(self, name, *parts):
        return Draw(name.lower(), list(parts[1::2]))

    def assign(self, target, _becomes, value):
        return f"{target} := {self.drawn(value, target) if isinstance(value, Draw) else value};"

    def drawn(self, draw: Draw, target: str) -> str:
        first, *others = draw.arguments
        if draw.name not in ("iid", "sample_pgf"):
            return f"{draw.name}({', '.join(map(self.fixed, draw.arguments))})"
        if draw.name == "iid" and not FREE_NAME.fullmatch(others[0]):
            raise Unsupported("the count of iid must be a variable")
        summand = self.drawn(first, target) if isinstance(first, Draw) else self.series(first, target)
        return f"iid({summand}, {others[0]})" if draw.name == "iid" else f"sample_pgf({summand}, {target})"

    def series(self, text: str, target: str) -> str:
        """Prodigy wants the assigned variable as the formal one."""
        if set(re.findall(r"(\w+) ?\(", text)) - {"exp", "log", "sqrt"}:
            raise Unsupported("iid of an expression with a draw or a call")
        return FREE_NAME.sub(lambda name: name[0] if name[0] in self.parameters else target, text)

    def fixed(self, text) -> str:
        if isinstance(text, Draw) or set(FREE_NAME.findall(text)) - self.parameters:
            raise Unsupported("a distribution that depends on the state")
        return text

    def query(self, *parts):
        return f"?{parts[1]}[{parts[3]}]" if parts[0] == "?" else parts[0]

    def program(self, *parts):
        declarations = [part for part in parts if re.match(r"(nat|bool|rparam|nparam|fun) ", part)]
        queries = [part for part in parts if part[0] in "?!"]
        return Text(declarations, "\n".join(parts[len(declarations):len(parts) - len(queries)]), queries)


def rewrite(source: str, start: str = "program"):
    """A `Text` for a program, and a string for a query."""
    try:
        return Rewriter(set(re.findall(r"\b[rn]param\s+(\w+)", source))).transform(PARSER.parse(source, start=start))
    except VisitError as error:
        raise error.orig_exc
    except LarkError as error:
        raise Unsupported(f"outside Prodigy's language: {str(error).splitlines()[0]}") from error
