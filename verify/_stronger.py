"""The proofs and exhaustions that an error bound gets on top of sampling."""

from __future__ import annotations

from typing import Any

from ._claim import Evidence


def stronger_evidence(claim_id: str, subject: Any) -> tuple[Evidence, ...]:
    return ()
