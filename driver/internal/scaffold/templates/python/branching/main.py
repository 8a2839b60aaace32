"""A branching rule for bp: settle the centres before their vertices."""

from typing import Annotated

from bp_plugin import Candidate, Node, Split, branching_rule, serve


def branch(node: Node, family: Annotated[str, "the quantities to prefer: block (centres) or x (assignments)"] = "block") -> Split:
    """the most fractional quantity of a preferred family"""

    def score(candidate: Candidate) -> tuple[bool, float]:
        return candidate.quantity.family == family, candidate.fractionality

    # The split of any candidate cuts off the node's solution and loses no cover, so the choice affects only the time.
    return max(node.candidates, key=score).split()


if __name__ == "__main__":
    serve(branching_rule("PLUGIN_NAME", branch))
