"""Named tuples that users' compiled code takes as arguments, and in no other way."""

from typing import Any

from numba import types
from numba.extending import box, make_attribute_wrapper, models, register_model, typeof_impl, unbox


class _Whole(types.Type):
    """A named tuple that Numba does not know for one. A parallel loop takes the tuples that it
    uses apart, and fails on those within them."""

    def __init__(self, plain: Any) -> None:
        self.plain, self.instance_class, self.types = plain, plain.instance_class, plain.types
        super().__init__(f"whole {plain}")


@register_model(_Whole)
class _Model(models.StructModel):
    def __init__(self, manager: Any, kind: _Whole) -> None:
        super().__init__(manager, kind, list(zip(kind.plain.fields, kind.types, strict=True)))

    def get_data_type(self) -> Any:
        """A parallel loop stores the value as it is, without widening its booleans to bytes."""
        return self.get_value_type()

    def as_data(self, builder: Any, value: Any) -> Any:
        return value

    from_data = as_data


unbox(_Whole)(lambda kind, value, c: c.unbox(kind.plain, value))
box(_Whole)(lambda kind, value, c: c.box(kind.plain, value))


def only_as_argument(record: Any, whole: bool = False) -> None:
    """Refuse a record from a closure or a global. Numba would compile in a copy, which sees no
    deadline and no later change."""

    @typeof_impl.register(record)
    def kind_of(value: Any, context: Any) -> Any:
        if context.purpose.name == "constant":
            raise ValueError(f"pass the {record.__name__} to the compiled function as an argument")
        plain = typeof_impl.dispatch(tuple)(value, context)
        return _Whole(plain) if whole and plain else plain

    for name in record._fields if whole else ():
        make_attribute_wrapper(_Whole, name, name)
