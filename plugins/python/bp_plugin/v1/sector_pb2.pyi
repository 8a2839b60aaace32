from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Problems(_message.Message):
    __slots__ = ("resources", "trees", "duals", "distance_cost", "tree", "cutoff", "hasty", "changes")
    RESOURCES_FIELD_NUMBER: _ClassVar[int]
    TREES_FIELD_NUMBER: _ClassVar[int]
    DUALS_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_COST_FIELD_NUMBER: _ClassVar[int]
    TREE_FIELD_NUMBER: _ClassVar[int]
    CUTOFF_FIELD_NUMBER: _ClassVar[int]
    HASTY_FIELD_NUMBER: _ClassVar[int]
    CHANGES_FIELD_NUMBER: _ClassVar[int]
    resources: _containers.RepeatedCompositeFieldContainer[Resources]
    trees: _containers.RepeatedCompositeFieldContainer[Tree]
    duals: _containers.RepeatedScalarFieldContainer[float]
    distance_cost: float
    tree: _containers.RepeatedScalarFieldContainer[int]
    cutoff: _containers.RepeatedScalarFieldContainer[float]
    hasty: _containers.RepeatedScalarFieldContainer[bool]
    changes: _containers.RepeatedCompositeFieldContainer[Change]
    def __init__(self, resources: _Optional[_Iterable[_Union[Resources, _Mapping]]] = ..., trees: _Optional[_Iterable[_Union[Tree, _Mapping]]] = ..., duals: _Optional[_Iterable[float]] = ..., distance_cost: _Optional[float] = ..., tree: _Optional[_Iterable[int]] = ..., cutoff: _Optional[_Iterable[float]] = ..., hasty: _Optional[_Iterable[bool]] = ..., changes: _Optional[_Iterable[_Union[Change, _Mapping]]] = ...) -> None: ...

class Resources(_message.Message):
    __slots__ = ("resources",)
    RESOURCES_FIELD_NUMBER: _ClassVar[int]
    resources: _containers.RepeatedCompositeFieldContainer[Resource]
    def __init__(self, resources: _Optional[_Iterable[_Union[Resource, _Mapping]]] = ...) -> None: ...

class Resource(_message.Message):
    __slots__ = ("capacity", "demand")
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    DEMAND_FIELD_NUMBER: _ClassVar[int]
    capacity: int
    demand: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, capacity: _Optional[int] = ..., demand: _Optional[_Iterable[int]] = ...) -> None: ...

class Tree(_message.Message):
    __slots__ = ("resources", "vertex", "parent", "end", "distance")
    RESOURCES_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    PARENT_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_FIELD_NUMBER: _ClassVar[int]
    resources: int
    vertex: _containers.RepeatedScalarFieldContainer[int]
    parent: _containers.RepeatedScalarFieldContainer[int]
    end: _containers.RepeatedScalarFieldContainer[int]
    distance: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, resources: _Optional[int] = ..., vertex: _Optional[_Iterable[int]] = ..., parent: _Optional[_Iterable[int]] = ..., end: _Optional[_Iterable[int]] = ..., distance: _Optional[_Iterable[float]] = ...) -> None: ...

class Change(_message.Message):
    __slots__ = ("problem", "profit_nodes", "profit", "penalty", "forced", "forbidden", "triples", "minimum")
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    PROFIT_NODES_FIELD_NUMBER: _ClassVar[int]
    PROFIT_FIELD_NUMBER: _ClassVar[int]
    PENALTY_FIELD_NUMBER: _ClassVar[int]
    FORCED_FIELD_NUMBER: _ClassVar[int]
    FORBIDDEN_FIELD_NUMBER: _ClassVar[int]
    TRIPLES_FIELD_NUMBER: _ClassVar[int]
    MINIMUM_FIELD_NUMBER: _ClassVar[int]
    problem: int
    profit_nodes: _containers.RepeatedScalarFieldContainer[int]
    profit: _containers.RepeatedScalarFieldContainer[float]
    penalty: Penalties
    forced: Nodes
    forbidden: Nodes
    triples: Triples
    minimum: Loads
    def __init__(self, problem: _Optional[int] = ..., profit_nodes: _Optional[_Iterable[int]] = ..., profit: _Optional[_Iterable[float]] = ..., penalty: _Optional[_Union[Penalties, _Mapping]] = ..., forced: _Optional[_Union[Nodes, _Mapping]] = ..., forbidden: _Optional[_Union[Nodes, _Mapping]] = ..., triples: _Optional[_Union[Triples, _Mapping]] = ..., minimum: _Optional[_Union[Loads, _Mapping]] = ...) -> None: ...

class Loads(_message.Message):
    __slots__ = ("values",)
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, values: _Optional[_Iterable[int]] = ...) -> None: ...

class Penalties(_message.Message):
    __slots__ = ("values",)
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, values: _Optional[_Iterable[float]] = ...) -> None: ...

class Nodes(_message.Message):
    __slots__ = ("nodes",)
    NODES_FIELD_NUMBER: _ClassVar[int]
    nodes: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, nodes: _Optional[_Iterable[int]] = ...) -> None: ...

class Triples(_message.Message):
    __slots__ = ("nodes", "penalties")
    NODES_FIELD_NUMBER: _ClassVar[int]
    PENALTIES_FIELD_NUMBER: _ClassVar[int]
    nodes: _containers.RepeatedScalarFieldContainer[int]
    penalties: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, nodes: _Optional[_Iterable[int]] = ..., penalties: _Optional[_Iterable[float]] = ...) -> None: ...

class Sectors(_message.Message):
    __slots__ = ("sectors",)
    SECTORS_FIELD_NUMBER: _ClassVar[int]
    sectors: _containers.RepeatedCompositeFieldContainer[Sector]
    def __init__(self, sectors: _Optional[_Iterable[_Union[Sector, _Mapping]]] = ...) -> None: ...

class Sector(_message.Message):
    __slots__ = ("center", "vertices")
    CENTER_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    center: int
    vertices: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, center: _Optional[int] = ..., vertices: _Optional[_Iterable[int]] = ...) -> None: ...
