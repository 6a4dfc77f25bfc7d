"""The SQL models. Each file is one SELECT that makes the table of its name, less its paragraph.

A model whose file opens with `/* table NAME: ... */` or `/* view NAME: ... */` is kept in the
warehouse; the others last only for the calculation. A model needs those that it names after FROM or
JOIN. Two table functions are ours, and are written out before DuckDB sees them:

- `every('folder')` is the rows of every model in that folder;
- `run('model', input := other, ...)` is that model's own query, reading `other` for `input`.
"""

import re
from dataclasses import dataclass
from functools import cache, cached_property

from transforms.catalog import HERE

SQL_FOLDER = HERE / "sql"
_STRING_OR_COMMENT = re.compile(r"""('[^']*'|"[^"]*")|/\*.*?\*/|--[^\n]*""", re.DOTALL)
_STRING = re.compile(r"'[^']*'")
_CALL = re.compile(r"\b(every|run)\(\s*'([\w/]+)'((?:,\s*\w+ := \w+)*)\s*\)")
_BINDING = re.compile(r"(\w+) := (\w+)")
_READ = re.compile(r"\b(?:(?<!DISTINCT )FROM|JOIN)\s+(\w++)(?!\()")
_STEP = re.compile(r"\b(\w++)(?: \([\w, ]+\))? AS (?:NOT )?(?:MATERIALIZED )?\(")


@dataclass(frozen=True)
class Model:
    name: str
    folder: str
    text: str

    @property
    def is_kept(self) -> bool:
        return self.text.startswith(("/* table", "/* view"))

    @property
    def kind(self) -> str:
        return "VIEW" if self.text.startswith("/* view") else "TABLE"

    @cached_property
    def _body(self) -> str:
        return _STRING_OR_COMMENT.sub(lambda found: found[1] or "", self.text)

    @cached_property
    def query(self) -> str:
        return written_out(self._body)

    @cached_property
    def needs(self) -> set[str]:
        """Models, landed datasets and in_ tables."""
        names = set(_READ.findall(_STRING.sub("", self._body)))
        for call, argument, bindings in _CALL.findall(self._body):
            bound = dict(_BINDING.findall(bindings))
            if call == "every":
                names |= {each.name for each in in_folder(argument)}
            else:
                names |= {bound.get(name, name) for name in models()[argument].needs}
        return names - set(_STEP.findall(self._body))


def _call(call: re.Match[str]) -> str:
    if call[1] == "every":
        return f"({' UNION ALL BY NAME '.join(f'FROM {each.name}' for each in in_folder(call[2]))})"
    model, bound = models()[call[2]], dict(_BINDING.findall(call[3]))
    assert set(bound) <= model.needs, f"{call[0]} names an input that the model does not read"
    if not bound:
        return f"({model.query})"
    inputs = (f"{name} AS NOT MATERIALIZED (FROM {other})" for name, other in bound.items())
    return f"(WITH {', '.join(inputs)} FROM ({model.query}))"


def written_out(query: str) -> str:
    return _CALL.sub(_call, query)


@cache
def models() -> dict[str, Model]:
    found: dict[str, Model] = {}
    for path in sorted(SQL_FOLDER.glob("*/**/*.sql")):
        name = re.sub(r"^\d\w*?_", "", path.stem)
        assert name not in found, f"two models are named {name}"
        folder = path.parent.relative_to(SQL_FOLDER).as_posix()
        found[name] = Model(name, folder, path.read_text(encoding="utf-8"))
    return found


def in_folder(folder: str) -> list[Model]:
    return [model for model in models().values() if model.folder == folder]


def kept(folder: str = "") -> list[str]:
    return [m.name for m in models().values() if m.is_kept and m.folder.startswith(folder)]


def named_in(query: str) -> list[str]:
    names = set(_READ.findall(query)) - set(_STEP.findall(query))
    return [name for name in names if name in models() or f"TABLE {name} (" in script("given")]


@cache
def script(name: str) -> str:
    """A file that is no model: the macros of `formulas`, `helpers` or `thresholds`, or `given`."""
    return (SQL_FOLDER / f"{name}.sql").read_text(encoding="utf-8")


def macros(edition: int) -> str:
    """Today's, and then those that make the rule compute as that edition did, the oldest last."""
    paths = sorted((HERE / "editions").glob("*.sql"), reverse=True)
    earlier = (path.read_text(encoding="utf-8") for path in paths if int(path.stem) >= edition)
    return "".join([*map(script, ("formulas", "helpers", "thresholds")), *earlier])
