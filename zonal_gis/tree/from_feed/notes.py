"""What was assumed in drawing the tree, in a planner's words."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ...messages import Caution, Message, Remedy
from ...model.period import Period
from ...model.places import Direction, Stop
from ...model.schedule import FeedRoute
from ...phrases import count, listing
from .downtown import FRINGE_METRES, Downtown
from .fitting import BRANCH_METRES
from .points import away
from .sketch import Laid, Node, Sketch
from .tidying import SPUR_METRES
from .ways import Ways

OFF_TREE_SHARE = 0.1
"""A period is warned of where this share of its trips' scheduled time is spent beyond the ends of the tree."""


def routes_name(routes: Iterable[FeedRoute]) -> str:
    """``Route 32``, ``Routes 71 and 73``."""
    names = sorted({route.name for route in routes}, key=lambda name: (len(name), name))
    return f"Route{'s' if len(names) > 1 else ''} {listing(names)}"


def tree_notes(sketch: Sketch, ways: Ways, downtown: Downtown) -> Iterator[str]:
    """The notes that hold in every period."""
    yield from _downtown(sketch, downtown)
    yield from _far_terminals(sketch, downtown)
    yield from _through(sketch)
    yield from _one_way(sketch, ways)
    yield from _met_again(sketch)
    yield from _aside(sketch)


def closed_notes(stops: Sequence[Stop]) -> Iterator[str]:
    if stops:
        yield (
            f"Today's buses neither pick up nor drop off at {count(len(set(stops)), 'stop')} ({_names(stops)}). "
            "Such a stop stays closed in every design, and is no terminus unless it ends the line or is named as one."
        )


def unreached_notes(sketch: Sketch, laid: Sequence[Laid], period: Period) -> Iterator[str]:
    """Warn of the ends of the whole day's tree that one period's legs do not reach."""
    reached = {node for leg in laid for node in leg.nodes}
    ends = {
        extreme: next((n for n in sketch.path(extreme)[::-1] if n in reached), sketch.root)
        for extreme in sketch.extremes()
    }
    idle = [extreme.stop() for extreme, end in ends.items() if away(extreme.point(), end.point()) > SPUR_METRES]
    if idle:
        yield Caution(
            f"No trip that starts in {period} reaches {_names(idle)}. The designs serve the whole day's line, "
            "so they run farther than today's buses do then."
        )


def overrun_notes(laid: Sequence[Laid], period: Period) -> Iterator[str]:
    """Warn where a period's legs spend much of their time beyond the ends of the tree."""
    minutes, beyond, ends_off = 0.0, 0.0, []
    for leg in laid:
        times = [leg.draft.course.pattern.minutes[call] for call in leg.draft.calls]
        last_on = max(set(range(len(times))) - leg.aside, default=0)
        minutes += leg.draft.trips * abs(times[-1] - times[0])
        if away(leg.draft.points[-1], leg.draft.points[last_on]) > BRANCH_METRES:
            beyond += leg.draft.trips * abs(times[-1] - times[last_on])
            ends_off.append(leg.draft.stops[-1])
    if beyond > OFF_TREE_SHARE * minutes:
        yield Caution(
            f"In {period}, today's buses spend {beyond / minutes:.0%} of their time beyond the main line, on "
            f"the way to or from {_names(ends_off)}. The designs do not run there, which flatters their saving."
        )


def _names(stops: Iterable[Stop], most: int = 3) -> str:
    return listing(dict.fromkeys(stop.name for stop in stops), most)


def _downtown(sketch: Sketch, downtown: Downtown) -> Iterator[str]:
    stops = {stop.id for laid in sketch.laid for stop in laid.draft.stops[: laid.draft.within]}
    extent = f", with {count(len(stops) - 1, 'stop')} around it" if len(stops) > 1 else ""
    name = sketch.root.stop().name
    if downtown.reason:
        taken = f"Downtown is taken to be {name}{extent}: {downtown.reason}."
        yield Message(f"{taken} If that is wrong, name it with ", Remedy("downtown"), ".")
    elif extent:
        yield f"Downtown is {name}{extent}."


def _far_terminals(sketch: Sketch, downtown: Downtown) -> Iterator[str]:
    across = 2 * downtown.radius + FRINGE_METRES
    for direction, verb, other_verb in ((Direction.IN, "end", "start"), (Direction.OUT, "start", "end")):
        drafts = [laid.draft for laid in sketch.laid if laid.draft.within and laid.draft.direction is direction]
        far = [draft for draft in drafts if away(draft.points, downtown.point).min() > downtown.radius + FRINGE_METRES]
        if far:
            yield (
                f"{direction.word.capitalize()} trips of {routes_name(draft.route for draft in far)} {verb} at "
                f"{_names(draft.stops[0] for draft in far)}, well short of where the {direction.opposite.word} ones "
                f"{other_verb}. Both count as downtown, and the time between them is left out."
            )
        far = [draft for draft in drafts if away(draft.points[: draft.within], draft.points[0]).max() > across]
        if far:
            yield (
                f"Some {direction.word} trips of {routes_name(draft.route for draft in far)} {verb} beyond downtown, "
                f"at {_names(draft.stops[0] for draft in far)}. "
                "That part counts as downtown, with its time and its riders."
            )


def _through(sketch: Sketch) -> Iterator[str]:
    arcs: dict[object, set[Node]] = {}
    for laid in sketch.laid:
        if laid.draft.within and not laid.aside.issuperset(range(laid.draft.within, len(laid.nodes))):
            arcs.setdefault(laid.draft.course, set()).add(sketch.path(laid.nodes[-1])[1])
    routes = [laid.draft.route for laid in sketch.laid if len(arcs.get(laid.draft.course, ())) > 1]
    if routes:
        yield (
            f"Buses of {routes_name(routes)} run through downtown. Each side is designed apart, and riders who stay "
            "aboard are split there."
        )


def _one_way(sketch: Sketch, ways: Ways) -> Iterator[str]:
    for direction in Direction:
        unserved = [node for node in sketch.nodes()[1:] if not ways.is_served(node, direction)]
        if unserved:
            whole = len(unserved) == len(sketch.nodes()) - 1
            ends = (node.stop() for node in unserved if not set(sketch.beyond(node)) & set(unserved))
            where = "" if whole else f" on {count(len(unserved), 'link')} toward {_names(ends)}"
            yield (
                f"No trip runs {direction.word}{where} in this period, so buses are taken to return in the "
                f"{direction.opposite.word} time, with no riders."
            )


def _met_again(sketch: Sketch) -> Iterator[str]:
    """Stops that stand on two branches, well beyond the junction."""
    branches = {node: node for node in sketch.beyond(sketch.root)}
    for node in sketch.nodes()[1:]:
        beyond = sketch.beyond(node)
        branches.update({outer: outer if len(beyond) > 1 else branches[node] for outer in beyond})
    uses = Counter(
        stop
        for stop, _ in dict.fromkeys(
            (stop, branch)
            for node, branch in branches.items()
            if away(node.point(), branch.point()) > BRANCH_METRES
            for stop in node.stops.values()
        )
    )
    twice = [stop for stop, times in uses.items() if times > 1]
    if twice:
        yield (
            f"Branches cross or meet again at {count(len(twice), 'stop')} ({_names(twice, 2)}). They are kept apart: "
            "such a stop stands on each branch, with the riders of that branch's buses."
        )


def _aside(sketch: Sketch) -> Iterator[str]:
    drawn = {stop.id for node in sketch for stop in node.stops.values()}
    calls = [(laid.draft, laid.draft.stops[call]) for laid in sketch.laid for call in sorted(laid.aside, reverse=True)]
    calls = [(draft, stop) for draft, stop in calls if stop.id not in drawn]
    if calls:
        stops = list(dict.fromkeys(stop for _, stop in calls))
        trips = sum(course.trips for course in {draft.course for draft, _ in calls})
        total = sum(course.trips for course in {laid.draft.course for laid in sketch.laid})
        yield (
            f"Variants, deviations and turning loops ({trips} of {count(total, 'trip')}) serve "
            f"{count(len(stops), 'stop')} off the main line ({_names(stops, 2)}). Riders there are counted where "
            "their buses leave or join the line, and the designs do not run to those stops."
        )
