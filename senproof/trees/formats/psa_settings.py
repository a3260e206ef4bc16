"""Values that the user gives to an Open-PSA model's parameters, house events and basic events.

The model is read with them in place of the file's own, so every check of a file applies to them.
"""

from collections.abc import Collection, Mapping
from difflib import get_close_matches

from senproof.trees.formats.psa_names import Names, Scope
from senproof.trees.model import quoted, setting_text
from senproof.trees.model.settings import BadSetting, UnknownSetting

_SPACES = ("parameter:", "event:")  # tell a parameter from an event of the same name


class Settings:
    """`parameters` and `events` have the values by the names that the model uses."""

    def __init__(
        self, source: str, given: Mapping[str, float], parameters: Names, events: Names
    ) -> None:
        self.given, self._source, self._names = dict(given), source, (parameters, events)
        self.parameters: dict[str, float] = {}
        self.events: dict[str, float] = {}
        self._written: dict[str, str] = {}  # of the events that no <define-…> has
        for written in given:
            self._resolve(written)

    def _resolve(self, written: str) -> None:
        space = next((each for each in _SPACES if written.startswith(each)), "")
        name, value = written.removeprefix(space), self.given[written]
        parameter, event = (
            names.find(name, Scope()) if space in ("", each) else None
            for each, names in zip(_SPACES, self._names, strict=True)
        )
        kind = event.kind if event else "basic-event"
        if parameter and event and kind != "gate":
            choice = " or ".join(quoted(each + name) for each in _SPACES)
            raise self._error(written, f"is both a parameter and an event; write {choice}")
        if parameter:
            self._keep(self.parameters, parameter.name, written)
            return
        if kind == "gate":
            raise self._error(written, "is a gate; set a parameter, house event or basic event")
        if space == "parameter:":
            raise self._unknown(written)
        if kind == "house-event":
            if value not in (0, 1):
                message = f"is a house event, and takes true or false, not {setting_text(value)}"
                raise self._error(written, message)
            self.given[written] = bool(value)
        self._keep(self.events, event.name if event else name, written)
        self._written[event.name if event else name] = written

    def _keep(self, values: dict[str, float], name: str, written: str) -> None:
        if name in values:
            raise self._error(written, f"is another name of {quoted(name)}, which is set too")
        values[name] = float(self.given[written])

    def probability(self, name: str) -> float:
        """That of a basic event which is set."""
        if not 0 <= (value := self.events[name]) <= 1:
            message = f"is a basic event, and takes a probability, not {setting_text(value)}"
            raise self._error(self._written[name], message)
        return value

    def require_known(self, events: Collection[str]) -> None:
        """Some events have no definition: those of common causes, and those that are only used."""
        for name, written in self._written.items():
            if name not in events:
                raise self._unknown(written)

    def _unknown(self, written: str) -> UnknownSetting:
        entries = (entry for names in self._names for entry in names.defined.values())
        known = [entry.name for entry in entries if entry.kind != "gate"]
        close = [name for name in known if name.endswith(f".{written}")][:1]
        close = close or get_close_matches(written[:40], known[:2000], 1)
        hint = "".join(f"; did you mean {quoted(name)}?" for name in close)
        message = f"is no parameter, house event or basic event{hint}"
        error = UnknownSetting(*self._error(written, message).args)
        error.name = written
        return error

    def _error(self, written: str, message: str) -> BadSetting:
        return BadSetting(f"{self._source}: --set: {quoted(written)} {message}")
