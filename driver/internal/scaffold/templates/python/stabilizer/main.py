"""A stabilizer for bp: dual smoothing with a fixed weight (Wentges, 1997)."""

from typing import Annotated

from bp_plugin import Round, serve, stabilizer


class Smoothing:
    """price between the master's duals and those of the best bound"""

    def __init__(self, alpha: Annotated[float, "the weight of the best bound's duals"] = 0.7) -> None:
        if not 0 <= alpha < 1:
            raise ValueError(f"alpha is {alpha}; it must be at least 0 and below 1")
        self.alpha = alpha

    def duals(self, round: Round, duals: list[float]) -> list[float]:
        """Returns the duals to price. Each must keep the sign of its row, as a mix of valid duals does."""
        # After a pricing that finds no improving column this is called again, and should then move toward the master's duals.
        alpha = 1 - (round.mispricings + 1) * (1 - self.alpha)
        if not round.center or alpha <= 0:
            return duals
        return [alpha * center + (1 - alpha) * dual for center, dual in zip(round.center, duals, strict=True)]


if __name__ == "__main__":
    serve(stabilizer("PLUGIN_NAME", Smoothing))
