"""The classes of saving, as the layers and the map both draw them."""

from dataclasses import dataclass

from .. import palette


@dataclass(frozen=True)
class SavingClass:
    """Width and lightness both tell the classes apart, so they read in greyscale."""

    legend: str
    least: int | None
    """Buses saved; None for a route with no saving to quote."""
    most: int | None
    colour: str
    width_mm: float
    dashes_mm: tuple[float, ...] = ()

    def holds(self, saved: int | None) -> bool:
        if saved is None or self.least is None:
            return saved is self.least
        return self.least <= saved and (self.most is None or saved <= self.most)

    @property
    def where(self) -> str:
        """The same test, as a QGIS expression."""
        if self.least is None:
            return '"buses_saved" IS NULL'
        return f'"buses_saved" >= {self.least}' + ("" if self.most is None else f' AND "buses_saved" <= {self.most}')

    @property
    def line_style(self) -> palette.LineStyle:
        return palette.LineStyle(self.legend, "", self.width_mm, self.dashes_mm)


CLASSES = (
    SavingClass("Saves 4 or more buses", 4, None, "#0b2e59", 1.5),
    SavingClass("Saves 2 or 3 buses", 2, 3, palette.GAIN, 1.1),
    SavingClass("Saves 1 bus", 1, 1, palette.pale(palette.GAIN, 0.45), 0.75),
    SavingClass("Saves none", -(10**6), 0, palette.pale(palette.MUTED, 0.4), 0.3),
    SavingClass("Not designed", None, None, palette.FAINT, 0.25, (0.8, 0.6)),
)
