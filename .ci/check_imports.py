#!/usr/bin/env python3
"""Fails if the files or the folders of the library, or the modules of the Python package, import one another in a circle.

A name counts for the file that defines it, however it is re-exported. Tests are left out.
"""

import ast
import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

Module = tuple[str, ...]
Graph = dict[Module, set[Module]]


def expand(tree: str) -> Iterator[str]:
    """The paths of a `use` tree such as a::{b, c::{d}}."""
    innermost = re.search(r"([\w:]*)\{([^{}]*)\}", tree)
    if innermost is None:
        yield from (path.strip().removesuffix("::self") for path in tree.split(",") if path.strip())
        return
    flat = ",".join(innermost[1] + item.strip() for item in innermost[2].split(",") if item.strip())
    yield from expand(tree[: innermost.start()] + flat + tree[innermost.end() :])


class Crate:
    def __init__(self, source: Path) -> None:
        files = {tuple(part for part in path.relative_to(source).with_suffix("").parts if part != "mod"): path
                 for path in source.rglob("*.rs") if path.name not in ("lib.rs", "main.rs")}
        # An indented `use super` belongs to a module within the file.
        texts = {module: re.sub(r"//.*|  use super::.*", "", path.read_text()) for module, path in files.items()}
        tests = {(*module, name) for module, text in texts.items()
                 for name in re.findall(r"#\[cfg\(test\)\]\s*(?:pub\S* )?mod (\w+);", text)}
        self.code = {module: re.split(r"#\[cfg\((?:all\()?test.*\]\s*mod \w+ \{", text)[0]
                     for module, text in texts.items() if module not in tests}
        self.names: dict[Module, dict[str, str]] = {}
        for module, text in self.code.items():
            paths = [path for tree in re.findall(r"\buse ([^;]+);", text) for path in expand(tree)]
            self.names[module] = {re.split(r"::| as ", path)[-1]: path.split(" as ")[0] for path in paths}

    def definer(self, module: Module, path: str) -> Module | None:
        """The file that defines what a path names, unless that is outside the crate."""
        first, *rest = path.split("::")
        if first in ("crate", "self", "super"):
            inner = {"crate": (), "self": module, "super": module[:-1]}[first]
        elif (*module, first) in self.code:
            inner = (*module, first)
        elif self.names.get(module, {}).get(first, first) != first:
            imported = self.names[module][first]
            return None if imported.startswith(first + "::") else self.definer(module, "::".join([imported, *rest]))
        else:
            return None
        if not rest:
            return inner
        return self.definer(inner, "::".join(rest)) or inner

    def graph(self) -> Graph:
        graph: Graph = {}
        for module, text in self.code.items():
            private = [path for tree in re.findall(r"(?m)^\s*use ([^;]+);", text) for path in expand(tree)]
            body = re.sub(r"\buse [^;]+;|pub\(in [\w:]+\)", "", text)
            paths = [path.split(" as ")[0] for path in private] + re.findall(r"(?<![\w:])[a-z_]+(?:::\w+)+", body)
            graph[module] = {found for path in paths if (found := self.definer(module, path)) and found != module}
        return graph


def between_siblings(graph: Graph) -> Graph:
    """Each import, as one between the two files or folders of the smallest folder that holds both its ends."""
    coarse: Graph = {}
    for module, imports in graph.items():
        for other in imports:
            depth = next((i + 1 for i, (own, theirs) in enumerate(zip(module, other)) if own != theirs), None)
            if depth is not None:
                coarse.setdefault(module[:depth], set()).add(other[:depth])
    return coarse


def python_graph(package: Path) -> Graph:
    graph: Graph = {}
    for path in package.glob("*.py"):
        nodes = [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom) and node.level]
        graph[(path.stem,)] = {(node.module or alias.name,) for node in nodes for alias in node.names}
    return graph


def circles(graph: Graph) -> Iterator[str]:
    while True:
        try:
            graphlib.TopologicalSorter(graph).prepare()
            return
        except graphlib.CycleError as error:
            circle: list[Module] = error.args[1][::-1]
            graph[circle[0]].remove(circle[1])
            yield " -> ".join("/".join(module) for module in circle)


def main() -> int:
    files = Crate(ROOT / "src").graph()
    graphs = [between_siblings(files), files, python_graph(ROOT / "python/zetadb")]
    found = sorted({circle for graph in graphs for circle in circles(graph)})
    print("\n".join(found) or f"no circle of imports among {len(files)} files")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
