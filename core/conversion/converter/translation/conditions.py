"""Rewrites the function of a Python trigger as a condition for "when"."""

from __future__ import annotations

import ast
import textwrap
from typing import Mapping, Sequence

from recording.problems import Place, Refusal

_SIGNS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Mod: "%",
    ast.Pow: "^",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.And: "and",
    ast.Or: "or",
    ast.Not: "not ",
    ast.USub: "-",
}
_QUESTIONS = {"GetTimeStep": "step", "GetTime": "time"}
ALWAYS, NEVER = "1", "0"


class _TooRich(Exception):
    pass


def _sign(operator: ast.AST) -> str:
    if type(operator) not in _SIGNS:
        raise _TooRich()
    return _SIGNS[type(operator)]


def _comparison(left: str, operator: ast.cmpop, right: ast.expr, names: Mapping[str, str]) -> str:
    if isinstance(operator, (ast.In, ast.NotIn)) and isinstance(right, (ast.List, ast.Tuple, ast.Set)):
        options = " or ".join(f"{left} == {_formula(item, names)}" for item in right.elts) or NEVER
        return f"({options})" if isinstance(operator, ast.In) else f"(not ({options}))"
    return f"{left} {_sign(operator)} {_formula(right, names)}"


def _formula(node: ast.expr | None, names: Mapping[str, str]) -> str:
    if isinstance(node, ast.Constant) and isinstance(node.value, (int, float)):
        return repr(node.value + 0)
    if isinstance(node, ast.Name) and node.id in names:
        return names[node.id]
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr in _QUESTIONS:
        return _QUESTIONS[node.func.attr]
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "abs" and node.args:
        return f"abs({_formula(node.args[0], names)})"
    if isinstance(node, ast.UnaryOp):
        return f"({_sign(node.op)}{_formula(node.operand, names)})"
    if isinstance(node, ast.BinOp):
        return f"({_formula(node.left, names)} {_sign(node.op)} {_formula(node.right, names)})"
    if isinstance(node, ast.BoolOp):
        return "(" + f" {_sign(node.op)} ".join(_formula(value, names) for value in node.values) + ")"
    if isinstance(node, ast.Compare):
        links = zip([node.left, *node.comparators], node.ops, node.comparators)
        return (
            "(" + " and ".join(_comparison(_formula(a, names), sign, b, names) for a, sign, b in links) + ")"
        )
    raise _TooRich()


def _assigned(statement: ast.stmt, names: Mapping[str, str]) -> Mapping[str, str]:
    """The names after a statement that decides nothing."""
    if isinstance(statement, ast.Assign) and all(
        isinstance(target, ast.Name) for target in statement.targets
    ):
        value = _formula(statement.value, names)
        return {**names, **{target.id: value for target in statement.targets if isinstance(target, ast.Name)}}
    if isinstance(statement, ast.Expr):
        said = statement.value
        if isinstance(said, ast.Constant) or (
            isinstance(said, ast.Call) and getattr(said.func, "id", "") == "print"
        ):
            return names
    if isinstance(statement, (ast.Pass, ast.Import, ast.ImportFrom)):
        return names
    raise _TooRich()


def _result(body: Sequence[ast.stmt], names: Mapping[str, str]) -> str:
    for at, statement in enumerate(body):
        if isinstance(statement, ast.Return):
            return _formula(statement.value, names)
        if isinstance(statement, ast.If):
            test = _formula(statement.test, names)
            yes, no = (
                _result([*branch, *body[at + 1 :]], names) for branch in (statement.body, statement.orelse)
            )
            return (
                test if (yes, no) == (ALWAYS, NEVER) else f"(({test} and {yes}) or ((not {test}) and {no}))"
            )
        names = _assigned(statement, names)
    return NEVER


def condition_of(script: str, place: Place | None) -> str:
    names: Mapping[str, str] = {}
    try:
        *before, function = ast.parse(textwrap.dedent(script)).body
        if not isinstance(function, ast.FunctionDef) or function.name != "is_activated":
            raise _TooRich()
        for statement in before:
            names = _assigned(statement, names)
        return _result(function.body, names)
    except (_TooRich, SyntaxError, ValueError):
        raise Refusal(
            "This trigger is more than a formula of the step and the time.",
            "In is_activated, use only GetTimeStep(), GetTime(), numbers, variables, operators, if and return.",
            place,
        ) from None
