"""Fingerprints of a module together with every ttpkit module that it imports.

Snakemake does not notice an edit to an imported file. These hashes make it.
"""

import ast
import functools
import hashlib
import re
import shutil
from pathlib import Path

from ttpkit.caches import keep, read_trusted

_ROOT = Path(__file__).parent.parent
_UNHASHED = ("ttpkit.api.registry", "ttpkit.compiling.numba_internals", "ttpkit.sources")
"""The list of algorithms, and how kernels are cached and code is hashed. None of them shapes what
an algorithm finds."""
_IMPORT = re.compile(rb"^\s*from (ttpkit[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def _file(module: str) -> Path:
    return _ROOT.joinpath(*module.split(".")).with_suffix(".py")


@functools.cache
def _source(module: str) -> bytes:
    return _file(module).read_bytes()


@functools.cache
def _imports(module: str, needed: bool) -> tuple[str, ...]:
    found = []
    for origin, names in _IMPORT.findall(
        _behaviour_of(module).encode() if needed else _source(module)
    ):
        parent = origin.decode()
        if _file(parent).is_file():
            found.append(parent)
        else:
            found += [f"{parent}.{name}" for name in re.findall(r"\w+", names.decode())]
    return tuple(name for name in found if _file(name).is_file())


def closure(*modules: str, without: tuple[str, ...] = (), needed: bool = False) -> list[str]:
    """Return the modules and all the ttpkit modules that they import, directly or not, but for
    imports whose names start with one in `without`. With `needed`, those that only annotations use
    are left out too."""
    seen, waiting = set(modules), list(modules)
    while waiting:
        imports = _imports(waiting.pop(), needed)
        fresh = {name for name in imports if not name.startswith(without)} - seen
        seen |= fresh
        waiting += fresh
    return sorted(seen)


class _PlainFormats(ast.NodeTransformer):
    """Spells an f-string as a call, since each version of Python quotes it in its own way."""

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        parts = [self.visit(part) for part in node.values if getattr(part, "value", None) != ""]
        return ast.Call(ast.Name("__joined__"), parts, [])

    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.AST:
        parts = (node.value, ast.Constant(node.conversion), node.format_spec)
        return ast.Call(ast.Name("__formatted__"), [self.visit(part) for part in parts if part], [])


class _WithoutWording(ast.NodeTransformer):
    """Drops annotations, and the text of what is raised or warned of."""

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(node.arg)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        """In a class, an annotation declares a field, unless it is one of the special forms."""
        for k, line in enumerate(node.body):
            if isinstance(line, ast.AnnAssign):
                special = re.findall("ClassVar|InitVar|KW_ONLY", ast.unparse(line.annotation))
                line.annotation = ast.Constant("".join(special))
            else:
                node.body[k] = self.visit(line)
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if node.value is None:
            return ast.Expr(ast.Constant(None))
        return ast.Assign([node.target], self.visit(node.value), lineno=0)

    def visit_Raise(self, node: ast.Raise) -> ast.AST:
        if isinstance(node.exc, ast.Call):
            self._blank(node.exc)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if getattr(node.func, "attr", None) == "warn":
            self._blank(node)
        return self.generic_visit(node)

    @staticmethod
    def _blank(call: ast.Call) -> None:
        for k, one in enumerate(call.args):
            if isinstance(one, ast.JoinedStr) or isinstance(getattr(one, "value", None), str):
                call.args[k] = ast.Constant("")


def logic(source: bytes) -> str:
    """Return Python source without its comments, docstrings and layout, and the same under every
    supported version of Python."""
    return _spelled(ast.parse(source))


def behaviour(source: bytes) -> str:
    """Return the `logic` of one of ttpkit's own modules, without what cannot shape a result there:
    annotations, the imports that only they need, and the wording of errors and warnings."""
    tree = _WithoutWording().visit(ast.parse(source))
    for _ in range(2):  # Once a block under TYPE_CHECKING has gone, so does that import.
        used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        tree.body = _without_unused_imports(tree.body, used)
    return _spelled(tree)


def _without_unused_imports(body: list[ast.stmt], used: set[str]) -> list[ast.stmt]:
    kept = []
    for line in body:
        if isinstance(line, ast.Import | ast.ImportFrom):
            line.names = [n for n in line.names if (n.asname or n.name.split(".")[0]) in used]
            if not line.names:
                continue
        elif isinstance(line, ast.If):
            line.body = _without_unused_imports(line.body, used)
            if not (line.body or line.orelse):
                continue
        kept.append(line)
    return kept


def _spelled(tree: ast.AST) -> str:
    tree = _PlainFormats().visit(tree)
    for node in ast.walk(tree):
        body = getattr(node, "body", None)
        if isinstance(body, list):
            body[:] = [
                line
                for line in body
                if not (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))
            ]
    return ast.unparse(tree)


@functools.cache
def _behaviour_of(module: str) -> str:
    """Parsing every module would take each of the workflow's steps a second, so this is cached."""
    source = _source(module)
    place = f"code/{digest(_source(__name__) + source)}"
    if cached := read_trusted(place):
        return cached.decode()
    keep(place, (text := behaviour(source)).encode())
    return text


@functools.cache
def code_hash(*modules: str, without: tuple[str, ...] = ()) -> str:
    """Hash the `behaviour` of the modules' closure."""
    names = closure(*modules, without=(*_UNHASHED, *without), needed=True)
    return digest("\0".join(map(_behaviour_of, names)))


def program_hash(program: str | None) -> str:
    """Hash a program's file, found as a shell would; empty if there is none."""
    path = program and shutil.which(program)
    return digest(Path(path).read_bytes()) if path else ""


def digest(content: str | bytes) -> str:
    """Return a short hash."""
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()[
        :16
    ]
