"""As much of a plant's graph as is needed to draw it, and to follow its material from one stream to the next."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace

Point = tuple[float, float]  # x runs right and y runs down


@dataclass(frozen=True, slots=True)
class Passage:
    """One side of an exchanger, by the names of its pipes."""

    inlets: tuple[str, ...]
    outlets: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Block:
    """One unit of the plant."""

    name: str
    kind: str  # as in the plant's graph: "heater", "column", "pump" and so on
    position: Point | None = None  # in the simulator's drawing
    zone: str = ""  # each has a drawing, and so coordinates, of its own
    passages: tuple[Passage, ...] = ()  # only of an exchanger


@dataclass(frozen=True, slots=True)
class Pipe:
    """A material stream. A feed has no source, and a product no destination."""

    name: str
    source: str
    destination: str
    t_C: float | None = None
    vapour_fraction: float | None = None
    flow: float = 0.0  # by mass where the file has it; only for comparing the outlets of one unit


@dataclass(frozen=True, slots=True)
class Flowsheet:
    blocks: tuple[Block, ...]
    pipes: tuple[Pipe, ...]

    def forget_temperatures(self, names: Container[str]) -> "Flowsheet":
        """Of these pipes. A drawing must not show the file's temperature where the study now has another."""
        return replace(self, pipes=tuple(replace(p, t_C=None) if p.name in names else p for p in self.pipes))

    def rename(self, new_name: Callable[[str], str]) -> "Flowsheet":
        """With every unit and pipe under its new name. `new_name` must leave an empty one empty."""

        def rename_block(block: Block) -> Block:
            passages = (
                Passage(tuple(map(new_name, p.inlets)), tuple(map(new_name, p.outlets))) for p in block.passages
            )
            return replace(block, name=new_name(block.name), passages=tuple(passages))

        def rename_pipe(pipe: Pipe) -> Pipe:
            name, source, destination = map(new_name, (pipe.name, pipe.source, pipe.destination))
            return replace(pipe, name=name, source=source, destination=destination)

        return Flowsheet(tuple(map(rename_block, self.blocks)), tuple(map(rename_pipe, self.pipes)))
