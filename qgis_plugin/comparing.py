"""What tells runs apart."""

import textwrap
from collections.abc import Sequence

from .outcomes import Inputs

UNSET, UNKNOWN = "not set", "not kept"
NAME_LETTERS = 44


def differences(runs: Sequence[Inputs | None]) -> dict[str, list[str]]:
    """For each input that is not the same in all of these runs, its label and what each run had."""
    labels = dict.fromkeys(label for inputs in runs if inputs for label in inputs.words)
    cells = {label: [inputs.words.get(label, UNSET) if inputs else UNKNOWN for inputs in runs] for label in labels}
    return {label: texts for label, texts in cells.items() if len(set(texts) - {UNKNOWN}) > 1}


def name_beside(corridor: str, inputs: Inputs, first: Inputs | None) -> str:
    """A run's name: its corridor, and how it differs from the first run of that corridor."""
    differing = differences([first, inputs]) if first else {}
    said = ", ".join(f"{label.lower()} {texts[1]}" for label, texts in differing.items())
    if len(said) > NAME_LETTERS:
        said = textwrap.shorten(f"other {', '.join(differing).lower()}", NAME_LETTERS, placeholder=" …")
    return f"{corridor}: {said}" if said else corridor
