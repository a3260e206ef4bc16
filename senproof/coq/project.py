"""Lay an export out as the files of a Coq project. It replaces only files that senproof wrote."""

import os
from collections import Counter
from importlib.resources import files
from pathlib import Path

from senproof.coq.export import Export, Theorem
from senproof.coq.source import position
from senproof.coq.statement import comment
from senproof.errors import InputError
from senproof.files import all_or_nothing, remove, write_atomically

# In the order in which they compile.
LIBRARY = (
    "Countable", "Definitions", "Sets", "Probability", "Independence", "Rules", "Counting",
    "Trees", "Clauses", "Expectation", "Lifetimes", "Shapes", "Integrals", "Exponential", "Example",
    "Uniform",
)  # fmt: skip
LOAD_PATH = ("-Q", "library", "Senproof", "-Q", "theorems", "Theorems")
SHARED = "theorems/Shared.v"

_MARK = "Written by senproof"
_COMPILED = (".vo", ".vok", ".vos", ".glob")
TOOLS = """From Coq Require Import Lia Lra.
From Senproof Require Import Definitions Sets Probability Rules Counting Trees Clauses.
From Senproof Require Import Shapes Integrals Exponential.
"""


def library_source(name: str) -> str:
    return (files("senproof.coq") / "library" / f"{name}.v").read_text(encoding="utf-8")


def file_of(theorem: Theorem) -> str:
    return f"theorems/{theorem.module}.v"


def _is_ours(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(200).startswith((f"(* {_MARK}".encode(), f"# {_MARK}".encode()))


class Project:
    def __init__(self, folder: str | os.PathLike[str], export: Export) -> None:
        self.folder, self.export = Path(folder), export
        self.theorems = [theorem for theorem in export.theorems if theorem.verdict == "exported"]
        self._sentences: dict[str, list[int]] = {}  # the one on each line of a theorem's file
        for path in (self.folder, self.folder / "library", self.folder / "theorems"):
            if os.path.lexists(path) and not path.is_dir():
                raise InputError(f"{path}: the place for the Coq project is no folder")

    def write(self, *, share: bool = True) -> None:
        """With `share`, what several theorems need goes into one file and is checked once."""
        store = self.export.store
        # Steps that the last one does not rest on are part of the log too.
        needs = [store.needed_by(" ".join([t.proof, *t.places])) for t in self.theorems]
        users = Counter(number for needed in needs for number in needed)
        shared = {number for number, count in users.items() if count > 1 and share}
        texts = {f"library/{name}.v": f"(* {_MARK}. *)\n{library_source(name)}" for name in LIBRARY}
        texts[SHARED] = f"(* {_MARK}: steps and lemmas that several theorems use. *)\n\n{TOOLS}\n"
        texts[SHARED] += "".join(f"{store.sentences[number]}\n" for number in sorted(shared))
        for theorem, needed in zip(self.theorems, needs, strict=True):
            texts[file_of(theorem)] = self._theorem(theorem, sorted(needed - shared))
        listing = [f"# {_MARK}", " ".join(LOAD_PATH[:3]), " ".join(LOAD_PATH[3:]), *texts]
        self._replace_all(texts | {"_CoqProject": "\n".join(listing) + "\n"})

    def place(self, theorem: Theorem, line: int) -> str:
        """The first step of the log that needs this line of the theorem's file."""
        lines, needed = self._sentences[theorem.module], set[int]()
        if not 0 < line <= len(lines):
            return "the theorem"
        for name, step in theorem.places.items():
            needed |= self.export.store.needed_by(name, needed)
            if lines[line - 1] in needed:
                return step
        return "the statement"

    def _theorem(self, theorem: Theorem, numbers: list[int]) -> str:
        opening = (
            f"(* {_MARK} from the log of: {comment(theorem.name)}\n"
            f"   The log's SHA-256: {theorem.digest} *)\n\n"
            f"From Senproof Require Import Definitions.\n\n{theorem.statement}\n"
            "(* The rest is the proof, which only Coq needs to read. *)\n\n"
            f"{TOOLS}From Theorems Require Import Shared.\n\n"
        )
        steps = {position(name): place for name, place in theorem.places.items()}
        pieces, lines = [opening], [-1] * opening.count("\n")
        for number in numbers:
            note = f"(* {comment(steps[number])} *)\n" if number in steps else ""
            pieces.append(f"{note}{self.export.store.sentences[number]}\n")
            lines += [number] * pieces[-1].count("\n")
        self._sentences[theorem.module] = lines
        return "".join(pieces) + (
            f"\nTheorem theorem : {theorem.module}.statement.\n"
            f"Proof. exact ({theorem.proof}). Qed.\n\nPrint Assumptions theorem.\n"
        )

    @all_or_nothing()
    def _replace_all(self, texts: dict[str, str]) -> None:
        for path in (self.folder / name for name in texts):
            if os.path.lexists(path) and not _is_ours(path):
                raise InputError(
                    f"{path} is in the way, and senproof did not write it: move it, or choose "
                    "another folder with --out"
                )
        for old in [*self.folder.glob("theorems/*.v"), *self.folder.glob("library/*.v")]:
            if _is_ours(old):
                for suffix in (*_COMPILED, ".v"):
                    remove(old.with_suffix(suffix))
        for name, text in texts.items():
            write_atomically(self.folder / name, text)
