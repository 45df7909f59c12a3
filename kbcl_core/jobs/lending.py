"""Pickling in which what was lent to another process comes back as the very same object.

Layers and tables never change, and are told apart by `is`. A copy would also double their memory.
So both processes keep a list of the objects that were sent, in the same order, and a result names
any of them only by its place in that list. The server calls `lend` and later `take_back`, and the
child calls `borrow` and then `give_back`.
"""

import pickle
from dataclasses import fields, is_dataclass
from typing import IO, Any


def lend(value: object, file: IO[bytes]) -> list[object]:
    """Write the value, and return the objects that `take_back` needs."""
    lender = _Lender(file, pickle.HIGHEST_PROTOCOL)
    lender.dump(value)
    lender.dump(lender.lent)  # as mere references, since a pickler remembers what it wrote
    file.flush()
    return lender.lent


def borrow(file: IO[bytes]) -> tuple[Any, list[object]]:
    """Read the value, and the objects that `give_back` needs."""
    reader = pickle.Unpickler(file)
    return reader.load(), reader.load()


def give_back(value: object, borrowed: list[object], file: IO[bytes]) -> None:
    numbers = {id(each): number for number, each in enumerate(borrowed)}

    class Borrower(pickle.Pickler):
        def persistent_id(self, each: object) -> int | None:
            return numbers.get(id(each))

    Borrower(file, pickle.HIGHEST_PROTOCOL).dump(value)
    file.flush()


def take_back(lent: list[object], file: IO[bytes]) -> Any:
    class Owner(pickle.Unpickler):
        def persistent_load(self, number: int) -> object:
            return lent[number]

    return Owner(file).load()


class _Lender(pickle.Pickler):
    """Lists each dataclass that it writes, and the values of its fields.

    Fields with `init=False` are caches. They are not listed, since the child may add to them.
    """

    def __init__(self, file: IO[bytes], protocol: int) -> None:
        super().__init__(file, protocol)
        self.lent: list[object] = []

    def reducer_override(self, each: Any) -> Any:
        if isinstance(each, str | type) or not is_dataclass(each):
            return NotImplemented
        values = {own.name: getattr(each, own.name) for own in fields(each)}
        self.lent += [each, *(values[own.name] for own in fields(each) if own.init)]
        if "__reduce__" in vars(type(each)):
            return NotImplemented
        # Write only the fields. A page may be adding a cached property at this very moment.
        return object.__new__, (type(each),), values
