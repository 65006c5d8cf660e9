"""The blocks that any report is made of: its masthead, headline, warnings, key figures and folded notes."""

from collections.abc import Iterable, Sequence

from .. import words
from .markup import Content, Html, tag, terms


def masthead(kind: str, title: str, facts: Iterable[str], estimate: str = "") -> Html:
    """`estimate` is the mark from `words.estimate`, which then heads the page."""
    spans = [tag("span.whole", fact) for fact in facts if fact]
    return tag(
        "header",
        tag("p.warning", tag("strong", words.estimate_words(estimate))) if estimate else None,
        tag("p.kind", kind),
        tag("h1", title),
        tag("p.aside", spans[:1], [[" · ", span] for span in spans[1:]]),
    )


def headline_block(sentences: Sequence[str]) -> Content:
    """The first sentence in large type, and the others as a paragraph."""
    return [tag("p.headline", sentences[0]), tag("p", spaced(sentences[1:]))]


def spaced(sentences: Sequence[str]) -> Content:
    """Sentences run together, each still a `Message` where it was one."""
    return [[sentence, " "] for sentence in sentences]


def warnings_box(warnings: Sequence[str]) -> Content:
    if not warnings:
        return None
    return tag("div.warning", tag("strong", "What could change the answer"), bullets(warnings))


def key_figures(figures: Iterable[tuple[str, Content, str]]) -> Html:
    """A row of tiles, each from a title, a value and a remark."""
    return terms(
        [(title, [tag("strong", value), tag("small", remark)]) for title, value, remark in figures], ".figures"
    )


def bullets(texts: Sequence[str]) -> Content:
    return tag("ul", [tag("li", text) for text in texts]) if texts else None


def folded(title: str, texts: Sequence[str]) -> Content:
    """A list that opens at a click, and is printed open."""
    return tag("details.notes", tag("summary", f"{title} ({len(texts)})"), bullets(texts)) if texts else None
