"""Will it hold: the design's headroom, and its timetable on simulated days."""

from ...model.findings import Findings
from .. import words
from .boxes import bullets
from .markup import Content, row, table, tag


def will_it_hold(findings: Findings) -> Content:
    """Nothing where there is neither headroom nor a simulation to give."""
    content = [bullets(words.solidity(findings)), _simulation(findings)]
    return tag("section", tag("h2", "Will it hold on the street?"), content, id="street") if any(content) else None


def _simulation(findings: Findings) -> Content:
    headings, rows = words.simulation_table(findings)
    if not rows:
        return None
    return [
        tag("p.lead-in", words.simulation_words(findings)),
        table(headings, [row(cells) for cells in rows]),
        tag(
            "p.aside",
            "Each timetable was run bus by bus, with the same random riders and the policy's variations, which are "
            "assumptions. The ± is a 95% margin of error for chance alone. Compare these waits with one another, and "
            "not with the model's waits elsewhere in this report.",
        ),
    ]
