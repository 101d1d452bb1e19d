"""What users' compiled code needs of Numba: named tuples that it takes as arguments and in no other
way, and a way to give up Python's global lock for a while.

A user's kernel holds that lock unless it was compiled with `nogil`. The thread that stops a search
at its deadline would then never get its turn.
"""

from typing import Any

import numba
from llvmlite import ir
from numba import extending, types


class _Whole(types.Type):
    """A named tuple that Numba does not know for one. A parallel loop takes the tuples that it
    uses apart, and fails on those within them."""

    def __init__(self, plain: Any) -> None:
        self.plain, self.instance_class, self.types = plain, plain.instance_class, plain.types
        super().__init__(f"whole {plain}")


@extending.register_model(_Whole)
class _Model(extending.models.StructModel):
    def __init__(self, manager: Any, kind: _Whole) -> None:
        super().__init__(manager, kind, list(zip(kind.plain.fields, kind.types, strict=True)))

    def get_data_type(self) -> Any:
        """A parallel loop stores the value as it is, without widening its booleans to bytes."""
        return self.get_value_type()

    def as_data(self, builder: Any, value: Any) -> Any:
        return value

    from_data = as_data


extending.unbox(_Whole)(lambda kind, value, c: c.unbox(kind.plain, value))
extending.box(_Whole)(lambda kind, value, c: c.box(kind.plain, value))


def only_as_argument(record: Any, whole: bool = False) -> None:
    """Refuse a record from a closure or a global. Numba would compile in a copy, which sees no
    deadline and no later change."""

    @extending.typeof_impl.register(record)
    def kind_of(value: Any, context: Any) -> Any:
        if context.purpose.name == "constant":
            raise ValueError(f"pass the {record.__name__} to the compiled function as an argument")
        plain = extending.typeof_impl.dispatch(tuple)(value, context)
        return _Whole(plain) if whole and plain else plain

    for name in record._fields if whole else ():
        extending.make_attribute_wrapper(_Whole, name, name)


def _call(builder: Any, name: str, returns: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(returns or ir.VoidType(), [one.type for one in arguments])
    function = builder.module.globals.get(name) or ir.Function(builder.module, kind, name)
    return builder.call(function, arguments)


def _release(typing: Any) -> Any:
    """Give the lock up, if this thread holds it. Return what `take_gil` needs."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer, flag = (context.get_value_type(kind) for kind in (types.voidptr, numba.intc))
        held, before = _call(builder, "PyGILState_Check", flag), builder.block
        with builder.if_then(builder.icmp_signed("!=", held, flag(0))):
            saved, after = _call(builder, "PyEval_SaveThread", pointer), builder.block
        state = builder.phi(pointer)
        state.add_incoming(pointer(None), before)
        state.add_incoming(saved, after)
        return state

    return types.voidptr(), generate


def _take(typing: Any, state: Any) -> Any:
    """Take the lock again, if `release_gil` gave it up. Nothing may be raised between the two."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (state,) = arguments
        with builder.if_then(builder.icmp_unsigned("!=", state, state.type(None))):
            _call(builder, "PyEval_RestoreThread", None, state)
        return context.get_dummy_value()

    return numba.void(state), generate


release_gil: Any = (lambda: None) if numba.config.DISABLE_JIT else extending.intrinsic(_release)
take_gil: Any = (lambda state: None) if numba.config.DISABLE_JIT else extending.intrinsic(_take)
