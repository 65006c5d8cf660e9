"""Design every bus route of a feed, and rank the savings.

`network` reads the inputs once, `work` shares the routes out, `job` designs each, and `groups` finds shared trunks.
"""

from .network import run_screen, screen
from .result import Screening

__all__ = ["Screening", "run_screen", "screen"]
