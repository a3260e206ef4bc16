"""The grammar of Galileo: text to statements, each a row of words and attributes."""

from fractions import Fraction
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from senproof.errors import InputError
from senproof.trees.formats.galileo_rows import Attribute, Row, Word
from senproof.trees.model import place, quoted
from senproof.trees.model.expressions import Quantity, call
from senproof.trees.model.limits import MAX_EXPRESSION
from senproof.trees.model.quantities import literal

# Keywords are ordinary words, because files use them as names too: `seq seq OR C;`.
_GRAMMAR = r"""
start: (statement | ";")*
statement: (word | attribute)+ ";"
word: BARE | QUOTED
attribute: BARE "=" (sum | QUOTED)

?sum: product | sum SIGN product -> operation
?product: factor | product TIMES factor -> operation
?factor: power | SIGN factor -> signed
?power: atom | atom POWER factor -> operation
?atom: NUMBER -> number | COMMA_NUMBER -> comma | PARAMETER -> parameter | "(" sum _CLOSE

BARE: /(?i:pand|por)<=|(?:[^\s\ufeff;="“”\/]|\/(?![\/*]))+/
QUOTED: /"[^"\n]*"|[“„][^"“”\n]*[”“]/
COMMA_NUMBER.3: /[0-9.]{0,40},[0-9][0-9.,]*([eE][-+]?[0-9]+)?/
NUMBER.2: /([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?(?![\w.])/
PARAMETER: /[^\W\d]\w*/
SIGN.2: /[-+]/
TIMES.2: /\*|\/(?![\/*])/
POWER.2: "^"
_CLOSE.2: ")"
COMMENT.4: /\/\/[^\n]*|\/\*[\s\S]*?\*\//

%ignore COMMENT
%ignore /[\s\ufeff]+/
"""


class _Mistake(Exception):
    """Carries a line and a message out of the parser."""


def _line(token: Token) -> int:
    return token.line or 1


@v_args(inline=True)
class _Rows(Transformer[Token, list[Row]]):
    def start(self, *rows: Row) -> list[Row]:
        return list(rows)

    def statement(self, *parts: Word | Attribute) -> Row:
        return parts

    def word(self, token: Token) -> Word:
        bare = token.type == "BARE"
        return Word(token.value if bare else token.value[1:-1], _line(token), bare)

    def attribute(self, key: Token, value: Quantity) -> Attribute:
        return Attribute(key.lower(), _line(key), None if isinstance(value, Token) else value)

    def operation(self, left: Quantity, symbol: Token, right: Quantity) -> Quantity:
        result = call(symbol.value, (left, right))
        if result.size > MAX_EXPRESSION:
            raise _Mistake(_line(symbol), f"a value has more than {MAX_EXPRESSION} operators")
        return result

    def signed(self, sign: Token, value: Quantity) -> Quantity:
        if sign == "+":
            return value
        return (
            0 - value if isinstance(value, float | Fraction) else self.operation(0.0, sign, value)
        )

    def number(self, token: Token) -> Quantity:
        try:
            return literal(token.value)
        except ValueError as error:
            raise _Mistake(_line(token), str(error)) from None

    def comma(self, token: Token) -> float:
        message = f"the number {token[:40]} has a comma: write a decimal point, and no grouping"
        raise _Mistake(_line(token), message)

    def parameter(self, token: Token) -> str:
        return str(token.value)


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", transformer=_Rows())


def parsed(text: str, source: str) -> list[Row]:
    try:
        rows: Any = _parser().parse(text)
    except _Mistake as mistake:
        line, message = mistake.args
        raise InputError(f"{place(source, line)}: {message}") from None
    except UnexpectedInput as error:
        raise InputError(f"{place(source, error.line)}: {_explain(error, text)}") from None
    return list(rows)


def arithmetic(text: str) -> Quantity:
    """The value of an attribute, by itself. Raises ValueError."""
    try:
        rows: Any = _parser().parse(f"value={text};")
    except _Mistake as mistake:
        raise ValueError(mistake.args[1]) from None
    except UnexpectedInput:
        rows = None
    match rows:
        case [(Attribute(value=value),)] if value is not None:
            return value
    raise ValueError(f"{quoted(text)} is no number and no arithmetic")


def _explain(error: UnexpectedInput, text: str) -> str:
    if getattr(getattr(error, "token", None), "type", "") == "$END":
        return "the file ends inside a statement: a ; is missing, or the file is cut short"
    rest = text[error.pos_in_stream or 0 :].partition("\n")[0]
    if rest.startswith("/*"):
        return "this comment is never closed"
    if rest.startswith(('"', "“", "”")) and rest.count('"') % 2:
        return "a quotation mark is not closed on this line"
    wanted = ": a number or a parameter belongs here" * ("NUMBER" in getattr(error, "expected", ()))
    return f"syntax error at {quoted(rest[:30])}{wanted}"
