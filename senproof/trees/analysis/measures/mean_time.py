"""The mean time to failure: a number, and a formula if the tree has parameters."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

from senproof.errors import InputError
from senproof.trees.analysis import Analysis
from senproof.trees.analysis.report import Asked, Measure
from senproof.trees.evidence.standing import Part

if TYPE_CHECKING:
    from senproof.trees.dynamic.notation import MeanLife


@dataclass(frozen=True)
class MeanTime(Measure):
    name = "Mean time to failure"
    flags: ClassVar = {"--mttf": {"action": "store_true", "help": "add the mean time to failure"}}

    ends: tuple[float, ...]  # the value, or the least and the greatest; none without the values
    cause: str  # of a range
    formula: MeanLife | None = None
    no_formula: str = ""  # why a tree with parameters has none

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        if not asked.flags["mttf"]:
            return None
        if not (names := analysis.leaves.parameters):
            return cls.of(analysis)
        from senproof.trees.analysis.mean_life import NoFormula

        unset = [name for name in names if name not in analysis.leaves.values]
        try:
            formula = analysis.mean_life()
        except NoFormula as error:
            if unset:
                raise InputError(f"{error}; a number needs --set {unset[0]}=VALUE") from None
            return replace(cls.of(analysis), no_formula=str(error))
        return cls((), "", formula) if unset else replace(cls.of(analysis), formula=formula)

    @classmethod
    def of(cls, analysis: Analysis) -> Self:
        least, cause = analysis.mean_time_to_failure(), "; ".join(analysis.leaves.causes)
        most = analysis.mean_time_to_failure(greatest=True) if cause else least
        same = math.isclose(least, most, rel_tol=1e-8)
        return cls((least,), "") if same else cls((least, most), cause)

    def to_json(self) -> dict[str, Any]:
        found: dict[str, Any] = {"mean_time_to_failure": self.ends[0]} if self.ends else {}
        if self.cause:
            found["range"] = {"mean_time_to_failure": self.ends, "cause": self.cause}
        if self.formula:
            forms = ("text", "latex", "sympy", "conditions")
            found["mean_life"] = {key: getattr(self.formula, key) for key in forms}
        return found

    def lines(self) -> list[str]:
        ends = " to ".join("infinite" if math.isinf(end) else f"{end:.10g}" for end in self.ends)
        ranged = f", only a range since {self.cause}" * bool(self.cause)
        lines = [f"{self.name}: {ends}{ranged}"] * bool(ends)
        if formula := self.formula:
            subject = "As a formula" if ends else self.name
            lines.append(f"{subject}: {formula.text}, if {' and '.join(formula.conditions)}")
        return lines + [f"{self.no_formula[:1].upper()}{self.no_formula[1:]}."] * bool(
            self.no_formula
        )

    def parts(self) -> list[Part]:
        what = "The mean time to failure" + " and its formula" * bool(self.ends)
        how = "by one program alone. The formula is exact algebra, and no theorem of the kernel"
        return [Part("computed", f"{what}, {how}.")] * bool(self.formula)
