"""Rewrites a credip program in Prodigy's dialect.

The two read `not`, unary minus and a generating function's formal variable differently, and Prodigy keeps numbers
and conditions apart. Text that it would parse but has no meaning for, such as a probability that depends on a
variable, is refused here.
"""
import re
from dataclasses import dataclass

from lark import Lark, LarkError, Transformer, v_args
from lark.exceptions import VisitError

from failures import Unsupported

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
    | "observe" guard -> keep
    | "while" guard block -> keep
    | "loop" "(" NUMBER ")" block -> keep
    | "query" block -> keep
guard: "(" expression ")"
conditional: "if" guard block ("else" (block | conditional) | block)?
draw: DISTRIBUTION "(" (expression | draw) ("," expression)? ")"
query: "?" ("Pr" | "Ex") "[" expression "]" | "!Print" | "!Plot" "[" NAME ("," (NAME | NUMBER))* "]"

?expression: conjunction | expression "||" conjunction -> connect
?conjunction: negation | conjunction ("&" | "&&") negation -> connect
?negation: comparison | ("not" | "!") negation -> negate
?comparison: sum | sum ("=" | "==" | "!=" | "<" | "<=" | ">" | ">=") sum -> compare
?sum: product | sum ("+" | "-") product -> calculate
?product: signed | product ("*" | "/" | "%") signed -> calculate
?signed: atom | "-" signed -> minus | atom "^" signed -> calculate
?atom: NUMBER | NAME | ("true" | "false") -> truth | "(" expression ")" -> group
    | NAME "(" (argument ("," argument)*)? ")" -> call
?argument: expression | NAME ":=" expression -> named

DISTRIBUTION.2: /(?i:bernoulli|unif_d|unif|binomial|geometric|poisson|logdist|iid|sample_pgf)(?=\s*\()/
NAME: /[A-Za-z_]\w*/
NUMBER: /\d+(\.\d+)?/
%ignore /[\s;]+|(#|\/\/)[^\n]*/
"""
PARSER = Lark(GRAMMAR, start=["program", "query"], parser="lalr", keep_all_tokens=True)
FREE_NAME = re.compile(r"\b[A-Za-z_]\w*\b(?!\s*\()")


class Condition(str):
    pass


class Call(str):
    """Of one of the program's functions. It may only be the whole value of an assignment."""


def number(text: str) -> str:
    if isinstance(text, (Condition, Call)):
        raise Unsupported("a condition or a call as an operand")
    return text


def condition(text: str) -> Condition:
    return text if isinstance(text, Condition) else Condition(f"(not ({number(text)} = 0))")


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

    def truth(self, word):
        return Condition(word)

    def group(self, _open, inner, _close):
        return Condition(f"({inner})") if isinstance(inner, Condition) else f"({number(inner)})"

    def guard(self, _open, inner, _close):
        return f"({condition(inner)})"

    def call(self, name, *parts):
        text = name + " ".join(map(number, parts))
        return text if name in ("exp", "log", "sqrt") else Call(text)

    def named(self, name, _becomes, value):
        return f"{name} := {number(value)}"

    def connect(self, left, operator, right):
        return Condition(f"{condition(left)} {operator.replace('&&', '&')} {condition(right)}")

    def negate(self, _not, operand):
        return Condition(f"(not ({condition(operand)}))")

    def compare(self, left, operator, right):
        if operator == "!=":
            return self.negate("not", self.compare(left, "=", right))
        return Condition(self.calculate(left, operator.replace("==", "="), right))

    def calculate(self, left, operator, right):
        return f"{number(left)} {operator} {number(right)}"

    def minus(self, _minus, operand):
        return f"(-({number(operand)}))"

    def update(self, target, operator, value):
        return f"{target} := {target} {operator[0]} ({number(value)});"

    def step(self, target, operator):
        return self.update(target, operator, "1")

    def conditional(self, _if, guard, then, *rest):
        otherwise = rest[-1] if rest and rest[-1].startswith("{") else f"{{ {rest[-1] if rest else 'skip'} }}"
        return f"if {guard} {then} else {otherwise}"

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
        if isinstance(first, Draw) and first.name in ("iid", "sample_pgf"):
            raise Unsupported("iid of a draw that is no named distribution")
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
        if parts[0] != "?":
            return parts[0]
        is_probability = parts[1] == "Pr" and isinstance(parts[3], Condition)
        if parts[1] == "Pr" and not is_probability and not FREE_NAME.fullmatch(parts[3]):
            raise Unsupported("the distribution of an expression")
        return f"?{parts[1]}[{parts[3] if is_probability else number(parts[3])}]"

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
    except RecursionError as error:
        raise Unsupported("nested too deeply for the adapter to rewrite") from error
    except LarkError as error:
        raise Unsupported(f"outside the language that the adapter rewrites: {str(error).splitlines()[0]}") from error
