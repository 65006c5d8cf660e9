"""The offsets that are tried."""

from functools import lru_cache
from itertools import islice, permutations

import numpy as np

from ....model.places import Floats


@lru_cache(maxsize=512)
def timings(headway: float, routes: int) -> Floats:
    if routes > 3:
        orders = [(0, *rest) for rest in islice(permutations(range(1, routes)), 6)]
        return np.floor(np.array(orders).T * headway / routes * 4) / 4 if headway >= routes else np.zeros((routes, 0))
    whole = np.array(list(permutations(range(int(np.ceil(headway))), routes)), float).reshape(-1, routes)
    whole = whole[(whole.min(axis=1) == 0) & ((whole.max(axis=1) <= headway - 1) | (routes == 1))]
    return np.unique((whole - whole[:, :1]) % headway, axis=0).T
