"""Names that are imported when first used, since pandas and matplotlib take a second to load and may be missing."""

import ast
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path


def on_first_use(file: str, package: str) -> Callable[[str], object]:
    """A module's ``__getattr__``, which makes each import under its ``if TYPE_CHECKING:`` when it is first used."""

    @cache
    def origins() -> dict[str, tuple[str, str]]:
        blocks = (node for node in ast.parse(Path(file).read_bytes()).body if isinstance(node, ast.If))
        imports = (node for block in blocks for node in block.body if isinstance(node, ast.ImportFrom))
        return {
            alias.asname or alias.name: ("." * node.level + (node.module or ""), alias.name)
            for node in imports
            for alias in node.names
        }

    def find(name: str) -> object:
        if name not in origins():
            raise AttributeError(f"{package} has no attribute {name!r}")
        origin, name = origins()[name]
        module = import_module(origin, package)
        return getattr(module, name) if hasattr(module, name) else import_module(f".{name}", module.__name__)

    return find
