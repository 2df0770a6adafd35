"""Links that lead back to where they started."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TypeVar

from shall._spec.nodes import Scalar
from shall._spec.problems import Problem

_Name = TypeVar("_Name", bound=Hashable)
_SHOWN = 6


def cut_cycles(
    links: dict[_Name, dict[_Name, Scalar]],
    relation: str,
    label: Callable[[_Name], str],
    problems: list[Problem],
) -> list[_Name]:
    """Report and remove each link that closes a cycle, and return where those links started.

    The walk is depth first, and without recursion: a chain may be as long as the project.
    """
    done: set[_Name] = set()
    cut = []
    for start in links:
        path, depths, pending = [start], {start: 0}, [list(links[start])]
        while path and start not in done:
            if not pending[-1]:
                pending.pop()
                done.add(path.pop())
            elif (target := pending[-1].pop()) in done:
                continue
            elif target in depths:
                first = depths[target]
                names = [label(each) for each in path[first : first + _SHOWN]]
                names += ["..."] * (len(path) - first > _SHOWN) + [label(target)]
                message = f"{relation} goes round in a circle: {' -> '.join(names)}"
                link = links[path[-1]].pop(target)
                problems.append(link.problem(message, "Remove one of these links."))
                cut.append(path[-1])
            else:
                depths[target] = len(path)
                path.append(target)
                pending.append(list(links.get(target, ())))
    return cut
