"""Tells a limit that Prodigy states on purpose from a crash. It imports nothing of Prodigy, so it runs without it.

An exception's type does not tell: Prodigy raises `ValueError` for both, and SymPy has `NotImplementedError`s of its
own. So a limit must be raised by Prodigy itself, and be known here. Whatever is not known is a crash.
"""
import re
import traceback

PRODIGY_PACKAGES = ("prodigy", "probably")
LONGEST_MESSAGE = 500

# Fragments of the messages by which Prodigy's authors refuse something.
STATED_LIMITS = re.compile("|".join([
    # The restrictions on assignments that `Distribution.update` documents.
    r"because it (is|can be) negative",
    r"because it is not always an integer",
    r"^Cannot assign the real value",
    r"(has|have) infinite range",
    r"with infinite right hand side",
    r"^Can only perform exponentiation",
    r"parameters is not allowed",
    r"(operation on|exponentiation containing) parameters",
    # Constructs that it does not support.
    r"^Unsupported (binary operator|type of subexpression)",
    r"^We do not support",
    r"^Program can only be one big loop",
    # Arguments outside a distribution's domain, even where no run gets. It also rejects `geometric(1)`, but with a
    # message that allows 1.
    r"^Parameter of \w+ Distribution must be in",
    r"^Distribution parameters must satisfy",
    r"^parameter of geom distr must be .*, was (?!1(\.0+)?$)",
]))


class Unsupported(Exception):
    """The adapter's own refusal: Prodigy cannot be asked this, or the protocol cannot write its answer."""


def functions_of(error: BaseException) -> list[str]:
    """The calls that the exception left, outermost first, each as `package.module.function`."""
    frames = (frame for frame, _line in traceback.walk_tb(error.__traceback__))
    return [f"{frame.f_globals.get('__name__')}.{frame.f_code.co_name}" for frame in frames]


def is_prodigys(function: str) -> bool:
    return function.split(".")[0] in PRODIGY_PACKAGES


def states_a_limit(error: Exception) -> bool:
    if isinstance(error, NotImplementedError):
        return str(error) != "unreachable"
    return isinstance(error, (ValueError, SyntaxError, AssertionError)) and bool(STATED_LIMITS.search(str(error)))


def classify(error: Exception) -> dict:
    """The protocol's `error` for an exception that was caught."""
    if isinstance(error, Unsupported):
        return {"code": "unsupported", "message": str(error)}
    functions = functions_of(error)
    prodigys = [function for function in functions if is_prodigys(function)]
    # Some messages quote a whole generating function.
    message = f"{type(error).__name__}: {str(error).strip()[:LONGEST_MESSAGE]}".removesuffix(": ")
    if not prodigys:
        return {"code": "crash", "message": f"{message} (in the adapter, outside Prodigy)"}
    if is_prodigys(functions[-1]) and states_a_limit(error):
        return {"code": "unsupported", "message": message}
    # A name such as `<lambda>` or `<genexpr>` says less than that of the function around it.
    named = [function for function in prodigys if not function.endswith(">")] or prodigys
    return {"code": "crash", "message": f"{message} (in {named[-1]})", "cause": f"{type(error).__name__} in {named[-1]}"}
