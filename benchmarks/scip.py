"""The prover's peer: SCIP, a global solver, given the same traced formula."""

import math
import operator
import time
from collections.abc import Sequence
from typing import NamedTuple

import pyscipopt

from shall._engine.graph.graph import Graph
from shall._engine.problem import Range

_OPERATIONS = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "power": operator.pow,
    "negative": operator.neg,
    "absolute": abs,
    "square": lambda x: x**2,
    **{name: getattr(pyscipopt, name) for name in ("sqrt", "exp", "log", "sin", "cos")},
}
_CPU = 1


class Solution(NamedTuple):
    bound: float
    closed: bool
    seconds: float  # of CPU, in the solver: to build the model is not counted


def solve(graph: Graph, box: Sequence[Range], sense: str, gap: float, seconds: float) -> Solution:
    """Bound the graph from one side, to within `gap` of a value that it reaches."""
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParams({"limits/absgap": gap, "limits/time": seconds, "timing/clocktype": _CPU})
    values = []
    for node in graph.nodes:
        args = [values[arg] for arg in node.args]
        if node.op == "input":
            values.append(_variable(model, box[node.detail].low, box[node.detail].high))
        elif node.op == "constant":
            values.append(node.detail)
        elif node.op == "arccos":  # SCIP has none
            values.append(_variable(model, 0.0, math.pi))
            model.addCons(pyscipopt.cos(values[-1]) == args[0])
        else:
            values.append(_OPERATIONS[node.op](*args))
    objective, output = model.addVar(lb=None), values[graph.outputs[0]]
    model.addCons(objective <= output if sense == "maximize" else objective >= output)
    model.setObjective(objective, sense)
    start = time.process_time()
    model.optimize()
    spent = time.process_time() - start
    closed = model.getStatus() in ("optimal", "gaplimit")
    return Solution(model.getDualbound(), closed, spent)


def _variable(model: pyscipopt.Model, low: float, high: float) -> pyscipopt.scip.GenExpr:
    """Return a variable whose products stay as they are written, and are not multiplied out."""
    return pyscipopt.scip.buildGenExprObj(model.addVar(lb=low, ub=high))
