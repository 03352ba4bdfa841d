"""Run the witnesses of a report again. Only our own claims run: nothing that a file names is imported."""

from __future__ import annotations

import os
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any

from ._cases import decode, leaves
from ._claim import Claim, Evidence, Proof
from ._registry import registry
from ._report import ClaimResult, Report
from ._tally import Tally
from ._tasks import degrees_of

_MAX_LENGTH = 512
_MAX_NUMBERS = 10_000
_MAX_CHARACTERS = 200_000
_MAX_SIZE = 1000
"""For an integer that stands alone in a witness, such as a degree or a count."""


@dataclass(frozen=True)
class Replayed:
    """A witness, measured anew. ``ratio`` is None where it is outside the claim's hypotheses."""

    id: str
    expected: str
    stored_ratio: float
    ratio: float | None
    has_ratio: bool

    @property
    def refutes(self) -> bool:
        return self.ratio is not None and self.ratio > 1

    @property
    def reproduced(self) -> bool:
        """Whether the witness falls on the side of 1 that the report gave."""
        return self.ratio is not None and self.refutes == (self.stored_ratio > 1)

    @property
    def ok(self) -> bool:
        return self.reproduced and self.refutes == (self.expected == "fails")


def replay(report: Report | str | os.PathLike[str], pattern: str = "*") -> list[Replayed]:
    """Measure again the witness of each matching claim of a report, or of a report's JSON file."""
    report = report if isinstance(report, Report) else Report.load(report)
    chosen = [each for each in report if each.witness is not None and fnmatchcase(each.id, pattern)]
    if not chosen:
        raise ValueError(f"the report has no witness for a claim that matches {pattern!r}")
    if len({each.id for each in chosen}) < len(chosen):
        raise ValueError("the report is damaged: it lists a claim twice")
    return [_replayed(result) for result in chosen]


def _replayed(result: ClaimResult) -> Replayed:
    claim = registry().get(result.id)
    if claim is None:
        raise ValueError(f"the report names a claim that this release does not have: {result.id[:100]!r}")
    assert result.witness is not None
    evidence, tally = _evidence(claim, result), Tally()
    if isinstance(evidence, Proof):
        degree = result.witness.get("degree")
        if type(degree) is not int or degree not in evidence.degrees:
            raise ValueError(f"the witness of {claim.id} names no degree that its proof covers")
        tally.record(evidence.prove(claim.subject, degree), result.witness, "replay")
    else:
        require_small(result.witness, claim.id, max(degrees_of(claim, evidence)))
        tally.measure(evidence.measure, claim.subject, decode(result.witness), "replay")
    if tally.error:
        raise ValueError(f"the witness of {claim.id} cannot be run: {tally.error}")
    return Replayed(
        claim.id, claim.expected, result.worst_ratio, tally.worst if tally.cases else None, tally.sized
    )


def _evidence(claim: Claim, result: ClaimResult) -> Evidence:
    return next((each for each in claim.evidence if each.name == result.witness_evidence), claim.evidence[0])


def require_small(witness: dict[str, Any], name: str, degree: int) -> None:
    """Refuse what is far larger than any witness of ours at that degree, before it costs time or memory."""
    size = max(_MAX_SIZE, 2 * degree)
    values = list(leaves(witness))
    limits = (
        (len(values), max(_MAX_NUMBERS, 2 * degree), "numbers"),
        (_longest(witness), max(_MAX_LENGTH, 2 * degree), "entries in one list"),
        (sum(len(str(value)) for value in values), _MAX_CHARACTERS + 50 * degree, "characters"),
        (max((abs(x) for x in witness.values() if type(x) is int), default=0), size, "for a degree or count"),
    )
    for found, limit, what in limits:
        if found > limit:
            raise ValueError(f"the witness of {name} is beyond the limit of {limit:,} {what}")


def _longest(value: Any) -> int:
    if not isinstance(value, dict | list):
        return 0
    return max([len(value), *map(_longest, value.values() if isinstance(value, dict) else value)])
