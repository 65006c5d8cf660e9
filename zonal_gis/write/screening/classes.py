"""The classes of saving, as the layers and the map both draw them."""

from dataclasses import dataclass

from ...model.policy import Policy
from ...model.ranking import Figures
from .. import palette

REAL_SAVING = 'min("buses_saved", "today_buses" - "recommended_buses")'
"""`Figures.real_saving` as a QGIS expression, where there is a saving to quote."""


@dataclass(frozen=True)
class SavingClass:
    """Width and lightness both tell the classes apart, so they read in greyscale."""

    legend: str
    colour: str
    width_mm: float
    dashes_mm: tuple[float, ...] = ()
    buses: range | None = None
    """The real savings that it holds; None for a route with no saving to quote."""
    worth_it: bool = True
    """Whether those savings are worth what they cost riders."""

    def holds(self, figures: Figures, policy: Policy) -> bool:
        if figures.buses_saved is None or self.buses is None:
            return figures.buses_saved is None and self.buses is None
        return figures.real_saving in self.buses and (
            not figures.real_saving or figures.worth_it(policy) == self.worth_it
        )

    def where(self, policy: Policy) -> str:
        """The same test, as a QGIS expression."""
        if self.buses is None:
            return '"buses_saved" IS NULL'
        if not self.buses.start:
            return f'"buses_saved" IS NOT NULL AND {REAL_SAVING} <= 0'
        among = f"{REAL_SAVING} >= {self.buses.start} AND {REAL_SAVING} < {self.buses.stop}"
        return f"{among} AND {worth_it(policy) if self.worth_it else f'NOT {worth_it(policy)}'}"

    @property
    def line_style(self) -> palette.LineStyle:
        return palette.LineStyle(self.legend, "", self.width_mm, self.dashes_mm)


def worth_it(policy: Policy) -> str:
    """`Figures.worth_it` as a QGIS expression."""
    return f'("rider_hours_per_bus_saved" * {policy.rider_hour_value!r} <= {policy.bus_hour_cost!r})'


_ANY = 10**6
CLASSES = (
    SavingClass("Saves 4 or more buses", "#0b2e59", 1.5, buses=range(4, _ANY)),
    SavingClass("Saves 2 or 3 buses", palette.GAIN, 1.1, buses=range(2, 4)),
    SavingClass("Saves 1 bus", palette.pale(palette.GAIN, 0.45), 0.75, buses=range(1, 2)),
    SavingClass("Saves, at too high a price", palette.pale(palette.LOSS, 0.3), 0.55, (), range(1, _ANY), False),
    SavingClass("Saves none", palette.pale(palette.MUTED, 0.4), 0.3, buses=range(1)),
    SavingClass("Not designed", palette.FAINT, 0.25, (0.8, 0.6)),
)
