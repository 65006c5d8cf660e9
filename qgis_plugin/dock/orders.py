"""Orders and inputs by way of a form that is never shown, so that the dock's own stays as it is."""

from collections.abc import Mapping
from typing import Any

from zonal_gis import door

from ..jobs import Order, Task
from ..outcomes import Inputs
from .form import RIDERS, Form


def order_again(state: Mapping[str, Any], options: Mapping[str, Any] | None = None) -> Order:
    """The order that a remembered state gives, with some options changed."""
    form = Form()
    form.restore(state)
    for name, value in (options or {}).items():
        form.fields[name].take(value)
    return form.order()


def inputs_of(task: Task, request: door.Request) -> Inputs | None:
    """What the form would hold for a run that was made in Processing. None where it could not hold that."""
    form = Form()
    form.task.take(task.value)
    form.fields["riders"].take(next((name for name in RIDERS if getattr(request, name)), None))
    try:
        for name in task.options:
            if name in form.fields:
                form.fields[name].take(getattr(request, name))
        return form.order(with_plan=request.plan is not None).inputs
    except door.InputError:
        return None
