"""Write an expression as mathematics, for a reader. A log has the form that `written` gives."""

from senproof.trees.model.expressions import MISSION_TIME, Call, Quantity, reduced, written

_TEST, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_LONG = 40  # characters
_SIGNS = {
    **dict.fromkeys(("add", "total", "+"), (" + ", _SUM)),
    **dict.fromkeys(("sub", "-"), (" − ", _SUM)),
    **dict.fromkeys(("mul", "*"), ("·", _PRODUCT)),
    **dict.fromkeys(("div", "/"), ("/", _PRODUCT)),
    **dict.fromkeys(("pow", "^"), ("^", _POWER)),
    **{"eq": (" = ", _TEST), "df": (" ≠ ", _TEST), "lt": (" < ", _TEST), "gt": (" > ", _TEST)},
    **{"leq": (" ≤ ", _TEST), "geq": (" ≥ ", _TEST), "and": (" and ", _TEST)},
    "or": (" or ", _TEST),
}
_OF_A_TEST = {
    5: "failure rate, repair rate, period, first test",
    11: "failure rate, failure rate in a test, repair rate, period, first test, probability that "
    "a test breaks it, length of a test, available in a test, probability of detection, "
    "probability of a bad restart",
}


def mathematics(quantity: Quantity) -> str:
    """Such as 0.95·(1 − exp(−2e-06·t)). What has no formula is explained after it."""
    writer = _Writer()
    formula = writer.at(quantity, _TEST)
    return formula + "".join(f", where {name} {words}" for words, name in writer.named.items())


class _Writer:
    def __init__(self) -> None:
        self.named: dict[str, str] = {}

    def at(self, quantity: Quantity, place: int) -> str:
        found = reduced(quantity)
        if not isinstance(found, Call) or found is MISSION_TIME:
            return written(found)
        text, strength = self.form(found)
        return text if strength >= place else f"({text})"

    def form(self, call: Call) -> tuple[str, int]:
        if call.name in _SIGNS:
            sign, strength = _SIGNS[call.name]
            first = self.at(call.args[0], strength + (strength in (_TEST, _POWER)))
            text = sign.join([first, *(self.at(arg, strength + 1) for arg in call.args[1:])])
            return text, strength
        factors = [self.at(arg, _POWER) for arg in call.args]
        if call.name in ("GLM", "periodic-test"):  # these repeat their arguments, and may nest
            factors = [self.name("x", f"is {f}") if len(f) > _LONG else f for f in factors]
        match call.name, *factors:
            case "exponential", rate, time:
                return f"1 − exp(−{rate}·{time})", _SUM
            case "Weibull", scale, shape, shift, time:
                age = time if shift == "0" else f"max({time} − {shift}, 0)"
                return f"1 − exp(−({age}/{scale})^{shape})", _SUM
            case "GLM", demand, "0", "0", _:
                return demand, _POWER
            case "GLM", demand, rate, repair, time:
                decay = f"exp(−({rate} + {repair})·{time})"
                return f"{demand}·{decay} + {rate}/({rate} + {repair})·(1 − {decay})", _SUM
            case "periodic-test", rate, period, first, time:
                tests = f"tests are at {first} and then every {period}"
                last = self.name("s", f"is the last test before {time}, or 0 ({tests})")
                return f"1 − exp(−{rate}·({time} − {last}))", _SUM
            case "periodic-test", *values, time:
                given = zip(_OF_A_TEST[len(call.args)].split(", "), values, strict=True)
                told = "; ".join(f"{word} {value}" for word, value in given)
                part = self.name(
                    "U", f"is the unavailability of a periodically tested part ({told})"
                )
                return f"{part}({time})", _ATOM
            case "ite", test, value, other:
                return f"{value} if {test} else {other}", _TEST
            case "neg", value:
                return f"−{value}", _SUM
            case name, *values:
                return f"{'ln' if name == 'log' else name}({', '.join(values)})", _ATOM
        raise TypeError(call.name)

    def name(self, stem: str, words: str) -> str:
        return self.named.setdefault(words, f"{stem}{len(self.named) or ''}")
