"""The verdicts on the user's requirements."""

from dataclasses import dataclass
from typing import Any, ClassVar, Self

from senproof.display import STANDINGS
from senproof.trees.analysis import Analysis
from senproof.trees.analysis.measures.cut_sequences import certain_failures
from senproof.trees.analysis.report import Asked, Measure
from senproof.trees.analysis.requirements import require
from senproof.trees.analysis.requirements.judging import Judgements
from senproof.trees.analysis.requirements.quantities import QUANTITIES
from senproof.trees.evidence.standing import Part

_GROUNDS = {
    "checked": "which `senproof replay` confirms",
    "computed": "by one program alone, at least in part",
    "assumed": "which rests on an assumed law",
}


@dataclass(frozen=True)
class Requirements(Measure):
    name = "Requirements"
    leads = True
    flags: ClassVar = {
        "--require": {
            "nargs": "+",
            "action": "extend",
            "metavar": "'NAME <= NUMBER'",
            "help": f"end with status 1 unless it is met; also <, >=, >. {', '.join(QUANTITIES)}",
        }
    }

    found: Judgements
    remarks: tuple[str, ...] = ()

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        if not (texts := asked.flags["require"]):
            return None
        found = require(analysis, *texts, times=asked.times)
        on_order = any(each.logged["text"].startswith("order ") for each in found)
        return cls(found, certain_failures(analysis) if on_order else ())

    def to_json(self) -> dict[str, Any]:
        rows = [each._asdict() for each in self.found]
        return {"requirements": [{k: v for k, v in row.items() if k != "logged"} for row in rows]}

    def lines(self) -> list[str]:
        met = sum(each.verdict == "met" for each in self.found)
        summary = f"Requirements met: {met} of {len(self.found)}."
        return [summary, *(each.explanation for each in self.found), *self.remarks]

    def certificate(self) -> dict[str, Any]:
        return self.found.certificate()

    def parts(self) -> list[Part]:
        return [
            Part(word, f"The verdict on {', and on '.join(texts)}, {grounds}.")
            for word, grounds in _GROUNDS.items()
            if (texts := [each.logged["text"] for each in self.found if each.standing == word])
        ]

    @property
    def standing(self) -> str:
        return max((each.standing for each in self.found), key=STANDINGS.index)

    @property
    def passed(self) -> bool:
        return bool(self.found)
