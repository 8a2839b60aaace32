"""Write oracles, stabilizers and branching rules for bp.

A plugin is a script that ends in one call:

    serve(oracle("mine", price), stabilizer("smooth", Smooth), branching_rule("first", branch))

A component is a function or a class, and the first line of its docstring is its summary in "bp list". Its parameters
are the function's further arguments, or those of the class's constructor. Each needs a default that is a bool, an int,
a float or a str, and may have its help in its type:

    def price(problem: Problem, width: Annotated[int, "how many sectors to keep"] = 10) -> Answer: ...

bp starts a process for each thread of its search, and makes its own instances of a class, so a plugin needs no locks.
It calls an instance's method close(), if there is one. A plugin may print at any time.
"""

from bp_plugin._component import Component
from bp_plugin._oracle import oracle
from bp_plugin._server import serve
from bp_plugin.branching import Candidate, Decision, Gains, Node, Quantity, Split, branching_rule
from bp_plugin.sector import Answer, Arrays, Fixing, Problem, Tree, Triple
from bp_plugin.stabilizing import Master, Offer, Opening, Pricing, Round, Start, Variable, stabilizer

__all__ = [
    "Answer",
    "Arrays",
    "Candidate",
    "Component",
    "Decision",
    "Fixing",
    "Gains",
    "Master",
    "Node",
    "Offer",
    "Opening",
    "Pricing",
    "Problem",
    "Quantity",
    "Round",
    "Split",
    "Start",
    "Tree",
    "Triple",
    "Variable",
    "branching_rule",
    "oracle",
    "serve",
    "stabilizer",
]
