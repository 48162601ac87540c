"""Write a formula as Erl, EnergyPlus's own language, by running it on symbols."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from types import SimpleNamespace

STARTS_DAY = "(Hour + TimeStepNum == 1)"
STARTS_HOUR = "TimeStepNum == 1"
WARMING_UP = "WarmupFlag"

# With the name that it is given, this fits in a line of 100 characters, which is all that some
# tools take.
_LONGEST_EXPRESSION = 70


class _Block:
    """Lines, and the blocks among them that run under a condition."""

    def __init__(self) -> None:
        self.parts: list[str | tuple[str, _Block]] = []
        self.shared: dict[str, _Block] = {}

    def inner(self, condition: str, shared: bool) -> "_Block":
        if shared and condition in self.shared:
            return self.shared[condition]
        block = _Block()
        self.parts.append((condition, block))
        if shared:
            self.shared[condition] = block
        return block

    def lines(self) -> Iterator[str]:
        for part in self.parts:
            if isinstance(part, str):
                yield part
            elif inside := list(part[1].lines()):
                yield from (f"IF {part[0]}", *inside, "ENDIF")


class Program:
    """Lines of Erl. EnergyPlus takes about as long over each operator, function and ``IF``."""

    def __init__(self) -> None:
        self._whole = self._open = _Block()
        self._kept = 0

    @property
    def lines(self) -> list[str]:
        """In the order in which they run."""
        return list(self._whole.lines())

    def add(self, *lines: str) -> None:
        """Add lines as they are."""
        self._open.parts += lines

    def symbol(self, name: str) -> "Symbol":
        """An Erl variable, for use in a formula."""
        return Symbol(name, self)

    def assign(self, variable: str, value: "Operand") -> "Symbol":
        """Set a variable, and return it."""
        self.add(f"SET {variable} = {_text(value)}")
        return self.symbol(variable)

    def keep(self, value: "Symbol") -> "Symbol":
        """Work out a value here, once, however often it is used."""
        self._kept += 1
        return self.assign(f"skysink_t{self._kept}", value)

    def call(self, function: str, *arguments: "Operand") -> "Symbol":
        """The result of one of Erl's built-in functions."""
        return self.expression(f"@{function}", *arguments)

    def expression(self, *parts: "Operand | str") -> "Symbol":
        """Join operands and operators. The longest operands are kept first, if they must be."""
        words = list(parts)
        while len(text := " ".join(map(_word, words))) > _LONGEST_EXPRESSION:
            inner = [word for word in words if isinstance(word, Symbol) and " " in word.text]
            if not inner:
                break
            longest = max(inner, key=lambda word: len(word.text))
            kept = self.keep(longest)
            words = [kept if word == longest else word for word in words]
        return Symbol(text, self)

    @contextmanager
    def when(self, *conditions: str, shared: bool = False) -> Iterator[None]:
        """Run the lines of the block only if all the conditions hold, or there are none.

        Erl works out both sides of ``&&``, so these are nested: put the cheapest first. It allows
        five levels in all.

        Parameters
        ----------
        shared : Whether to join the shared blocks of these conditions, so that each is tested
            once. The lines then run at the place of the first.
        """
        outer = self._open
        for condition in conditions:
            self._open = self._open.inner(condition, shared)
        yield
        self._open = outer


@dataclass(frozen=True)
class Symbol:
    """An Erl expression. Arithmetic on it gives a longer one."""

    text: str
    program: Program

    def _join(self, left: "Operand", operator: str, right: "Operand") -> "Symbol":
        return self.program.expression(left, operator, right)

    def __add__(self, other: "Operand") -> "Symbol":
        return self if other == 0.0 else self._join(self, "+", other)

    def __sub__(self, other: "Operand") -> "Symbol":
        return self._join(self, "-", other)

    def __rsub__(self, other: float) -> "Symbol":
        return self._join(other, "-", self)

    def __mul__(self, other: "Operand") -> "Symbol":
        return self if other == 1.0 else self._join(self, "*", other)

    def __truediv__(self, other: "Operand") -> "Symbol":
        return self if other == 1.0 else self._join(self, "/", other)

    def __pow__(self, other: float) -> "Symbol":
        return self._join(self, "^", other)

    def __lt__(self, other: "Operand") -> "Symbol":
        return self._join(self, "<", other)

    def __le__(self, other: "Operand") -> "Symbol":
        return self._join(self, "<=", other)

    def __gt__(self, other: "Operand") -> "Symbol":
        return self._join(self, ">", other)

    def __or__(self, other: "Symbol") -> "Symbol":
        return self._join(self, "||", other)

    __radd__, __rmul__ = __add__, __mul__


Operand = Symbol | float


def _text(value: Operand) -> str:
    if isinstance(value, Symbol):
        return value.text
    # Erl stumbles on a sign after an operator.
    return f"{value:.15g}" if value >= 0.0 else f"0 - {-value:.15g}"


def _word(part: Operand | str) -> str:
    """An operator, or an operand as it can stand beside one."""
    if isinstance(part, str):
        return part
    text = _text(part)
    return f"({text})" if " " in text else text


ERL = SimpleNamespace(
    minimum=lambda symbol, other: symbol.program.call("Min", symbol, other),
    maximum=lambda symbol, other: symbol.program.call("Max", symbol, other),
    cos=lambda symbol: symbol.program.call("Cos", symbol),
)
"""As much of a maths namespace as those formulas need."""
