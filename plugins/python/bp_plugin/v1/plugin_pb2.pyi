from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Kind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    KIND_UNSPECIFIED: _ClassVar[Kind]
    KIND_ORACLE: _ClassVar[Kind]
    KIND_STABILIZER: _ClassVar[Kind]
    KIND_BRANCHING_RULE: _ClassVar[Kind]

class Capability(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    CAPABILITY_UNSPECIFIED: _ClassVar[Capability]
    CAPABILITY_FIX: _ClassVar[Capability]
    CAPABILITY_ENUMERATE: _ClassVar[Capability]
    CAPABILITY_DUALS: _ClassVar[Capability]
    CAPABILITY_SELECT: _ClassVar[Capability]
    CAPABILITY_BOX: _ClassVar[Capability]
    CAPABILITY_START: _ClassVar[Capability]
    CAPABILITY_TALLY: _ClassVar[Capability]
    CAPABILITY_LEARN: _ClassVar[Capability]
KIND_UNSPECIFIED: Kind
KIND_ORACLE: Kind
KIND_STABILIZER: Kind
KIND_BRANCHING_RULE: Kind
CAPABILITY_UNSPECIFIED: Capability
CAPABILITY_FIX: Capability
CAPABILITY_ENUMERATE: Capability
CAPABILITY_DUALS: Capability
CAPABILITY_SELECT: Capability
CAPABILITY_BOX: Capability
CAPABILITY_START: Capability
CAPABILITY_TALLY: Capability
CAPABILITY_LEARN: Capability

class Nothing(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class Instance(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    def __init__(self, id: _Optional[int] = ...) -> None: ...

class Description(_message.Message):
    __slots__ = ("components",)
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    components: _containers.RepeatedCompositeFieldContainer[Component]
    def __init__(self, components: _Optional[_Iterable[_Union[Component, _Mapping]]] = ...) -> None: ...

class Component(_message.Message):
    __slots__ = ("kind", "name", "summary", "parameters", "model")
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    kind: Kind
    name: str
    summary: str
    parameters: _containers.RepeatedCompositeFieldContainer[Parameter]
    model: str
    def __init__(self, kind: _Optional[_Union[Kind, str]] = ..., name: _Optional[str] = ..., summary: _Optional[str] = ..., parameters: _Optional[_Iterable[_Union[Parameter, _Mapping]]] = ..., model: _Optional[str] = ...) -> None: ...

class Parameter(_message.Message):
    __slots__ = ("name", "help", "flag", "whole", "number", "text")
    NAME_FIELD_NUMBER: _ClassVar[int]
    HELP_FIELD_NUMBER: _ClassVar[int]
    FLAG_FIELD_NUMBER: _ClassVar[int]
    WHOLE_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    name: str
    help: str
    flag: bool
    whole: int
    number: float
    text: str
    def __init__(self, name: _Optional[str] = ..., help: _Optional[str] = ..., flag: bool = ..., whole: _Optional[int] = ..., number: _Optional[float] = ..., text: _Optional[str] = ...) -> None: ...

class Call(_message.Message):
    __slots__ = ("open", "returned", "more", "price", "fix", "enumerate", "new_master", "duals", "priced", "select", "wanted", "box", "start", "tally", "branch", "learn")
    OPEN_FIELD_NUMBER: _ClassVar[int]
    RETURNED_FIELD_NUMBER: _ClassVar[int]
    MORE_FIELD_NUMBER: _ClassVar[int]
    PRICE_FIELD_NUMBER: _ClassVar[int]
    FIX_FIELD_NUMBER: _ClassVar[int]
    ENUMERATE_FIELD_NUMBER: _ClassVar[int]
    NEW_MASTER_FIELD_NUMBER: _ClassVar[int]
    DUALS_FIELD_NUMBER: _ClassVar[int]
    PRICED_FIELD_NUMBER: _ClassVar[int]
    SELECT_FIELD_NUMBER: _ClassVar[int]
    WANTED_FIELD_NUMBER: _ClassVar[int]
    BOX_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    TALLY_FIELD_NUMBER: _ClassVar[int]
    BRANCH_FIELD_NUMBER: _ClassVar[int]
    LEARN_FIELD_NUMBER: _ClassVar[int]
    open: Open
    returned: Returned
    more: Batch
    price: Batch
    fix: Batch
    enumerate: Batch
    new_master: Nothing
    duals: DualsCall
    priced: PricedCall
    select: SelectCall
    wanted: int
    box: BoxCall
    start: Opening
    tally: Nothing
    branch: Node
    learn: Lesson
    def __init__(self, open: _Optional[_Union[Open, _Mapping]] = ..., returned: _Optional[_Union[Returned, _Mapping]] = ..., more: _Optional[_Union[Batch, _Mapping]] = ..., price: _Optional[_Union[Batch, _Mapping]] = ..., fix: _Optional[_Union[Batch, _Mapping]] = ..., enumerate: _Optional[_Union[Batch, _Mapping]] = ..., new_master: _Optional[_Union[Nothing, _Mapping]] = ..., duals: _Optional[_Union[DualsCall, _Mapping]] = ..., priced: _Optional[_Union[PricedCall, _Mapping]] = ..., select: _Optional[_Union[SelectCall, _Mapping]] = ..., wanted: _Optional[int] = ..., box: _Optional[_Union[BoxCall, _Mapping]] = ..., start: _Optional[_Union[Opening, _Mapping]] = ..., tally: _Optional[_Union[Nothing, _Mapping]] = ..., branch: _Optional[_Union[Node, _Mapping]] = ..., learn: _Optional[_Union[Lesson, _Mapping]] = ...) -> None: ...

class Reply(_message.Message):
    __slots__ = ("failure", "callback", "done", "opened", "answers", "fixings", "duals", "chosen", "yes", "box", "started", "tallied", "split")
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    CALLBACK_FIELD_NUMBER: _ClassVar[int]
    DONE_FIELD_NUMBER: _ClassVar[int]
    OPENED_FIELD_NUMBER: _ClassVar[int]
    ANSWERS_FIELD_NUMBER: _ClassVar[int]
    FIXINGS_FIELD_NUMBER: _ClassVar[int]
    DUALS_FIELD_NUMBER: _ClassVar[int]
    CHOSEN_FIELD_NUMBER: _ClassVar[int]
    YES_FIELD_NUMBER: _ClassVar[int]
    BOX_FIELD_NUMBER: _ClassVar[int]
    STARTED_FIELD_NUMBER: _ClassVar[int]
    TALLIED_FIELD_NUMBER: _ClassVar[int]
    SPLIT_FIELD_NUMBER: _ClassVar[int]
    failure: str
    callback: Callback
    done: Nothing
    opened: Opened
    answers: Answers
    fixings: Fixings
    duals: Numbers
    chosen: Indices
    yes: bool
    box: Ranges
    started: Started
    tallied: Aggregation
    split: Split
    def __init__(self, failure: _Optional[str] = ..., callback: _Optional[_Union[Callback, _Mapping]] = ..., done: _Optional[_Union[Nothing, _Mapping]] = ..., opened: _Optional[_Union[Opened, _Mapping]] = ..., answers: _Optional[_Union[Answers, _Mapping]] = ..., fixings: _Optional[_Union[Fixings, _Mapping]] = ..., duals: _Optional[_Union[Numbers, _Mapping]] = ..., chosen: _Optional[_Union[Indices, _Mapping]] = ..., yes: bool = ..., box: _Optional[_Union[Ranges, _Mapping]] = ..., started: _Optional[_Union[Started, _Mapping]] = ..., tallied: _Optional[_Union[Aggregation, _Mapping]] = ..., split: _Optional[_Union[Split, _Mapping]] = ...) -> None: ...

class Callback(_message.Message):
    __slots__ = ("price", "variables", "enter", "target", "probe")
    PRICE_FIELD_NUMBER: _ClassVar[int]
    VARIABLES_FIELD_NUMBER: _ClassVar[int]
    ENTER_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    PROBE_FIELD_NUMBER: _ClassVar[int]
    price: Numbers
    variables: Nothing
    enter: int
    target: Nothing
    probe: Probe
    def __init__(self, price: _Optional[_Union[Numbers, _Mapping]] = ..., variables: _Optional[_Union[Nothing, _Mapping]] = ..., enter: _Optional[int] = ..., target: _Optional[_Union[Nothing, _Mapping]] = ..., probe: _Optional[_Union[Probe, _Mapping]] = ...) -> None: ...

class Returned(_message.Message):
    __slots__ = ("failure", "pricing", "variables", "target", "gains")
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    PRICING_FIELD_NUMBER: _ClassVar[int]
    VARIABLES_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    GAINS_FIELD_NUMBER: _ClassVar[int]
    failure: str
    pricing: Pricing
    variables: _containers.RepeatedCompositeFieldContainer[Variable]
    target: float
    gains: _containers.RepeatedCompositeFieldContainer[Gains]
    def __init__(self, failure: _Optional[str] = ..., pricing: _Optional[_Union[Pricing, _Mapping]] = ..., variables: _Optional[_Iterable[_Union[Variable, _Mapping]]] = ..., target: _Optional[float] = ..., gains: _Optional[_Iterable[_Union[Gains, _Mapping]]] = ...) -> None: ...

class Open(_message.Message):
    __slots__ = ("instance", "kind", "name", "parameters")
    INSTANCE_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    instance: Instance
    kind: Kind
    name: str
    parameters: _containers.RepeatedCompositeFieldContainer[Parameter]
    def __init__(self, instance: _Optional[_Union[Instance, _Mapping]] = ..., kind: _Optional[_Union[Kind, str]] = ..., name: _Optional[str] = ..., parameters: _Optional[_Iterable[_Union[Parameter, _Mapping]]] = ...) -> None: ...

class Opened(_message.Message):
    __slots__ = ("capabilities", "requirements")
    CAPABILITIES_FIELD_NUMBER: _ClassVar[int]
    REQUIREMENTS_FIELD_NUMBER: _ClassVar[int]
    capabilities: _containers.RepeatedScalarFieldContainer[Capability]
    requirements: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, capabilities: _Optional[_Iterable[_Union[Capability, str]]] = ..., requirements: _Optional[_Iterable[str]] = ...) -> None: ...

class Batch(_message.Message):
    __slots__ = ("parts", "count", "enough", "required", "limit")
    PARTS_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    ENOUGH_FIELD_NUMBER: _ClassVar[int]
    REQUIRED_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    parts: _containers.RepeatedScalarFieldContainer[bytes]
    count: int
    enough: int
    required: _containers.RepeatedScalarFieldContainer[int]
    limit: int
    def __init__(self, parts: _Optional[_Iterable[bytes]] = ..., count: _Optional[int] = ..., enough: _Optional[int] = ..., required: _Optional[_Iterable[int]] = ..., limit: _Optional[int] = ...) -> None: ...

class Answers(_message.Message):
    __slots__ = ("bounds", "work", "counts", "columns", "complete")
    BOUNDS_FIELD_NUMBER: _ClassVar[int]
    WORK_FIELD_NUMBER: _ClassVar[int]
    COUNTS_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    COMPLETE_FIELD_NUMBER: _ClassVar[int]
    bounds: _containers.RepeatedScalarFieldContainer[float]
    work: _containers.RepeatedScalarFieldContainer[int]
    counts: _containers.RepeatedScalarFieldContainer[int]
    columns: bytes
    complete: bool
    def __init__(self, bounds: _Optional[_Iterable[float]] = ..., work: _Optional[_Iterable[int]] = ..., counts: _Optional[_Iterable[int]] = ..., columns: _Optional[bytes] = ..., complete: bool = ...) -> None: ...

class Fixings(_message.Message):
    __slots__ = ("fixings",)
    FIXINGS_FIELD_NUMBER: _ClassVar[int]
    fixings: _containers.RepeatedCompositeFieldContainer[Fixing]
    def __init__(self, fixings: _Optional[_Iterable[_Union[Fixing, _Mapping]]] = ...) -> None: ...

class Fixing(_message.Message):
    __slots__ = ("no_column", "zero", "work")
    NO_COLUMN_FIELD_NUMBER: _ClassVar[int]
    ZERO_FIELD_NUMBER: _ClassVar[int]
    WORK_FIELD_NUMBER: _ClassVar[int]
    no_column: bool
    zero: _containers.RepeatedScalarFieldContainer[int]
    work: int
    def __init__(self, no_column: bool = ..., zero: _Optional[_Iterable[int]] = ..., work: _Optional[int] = ...) -> None: ...

class Numbers(_message.Message):
    __slots__ = ("values",)
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, values: _Optional[_Iterable[float]] = ...) -> None: ...

class Indices(_message.Message):
    __slots__ = ("values",)
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, values: _Optional[_Iterable[int]] = ...) -> None: ...

class Ranges(_message.Message):
    __slots__ = ("lower", "upper")
    LOWER_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    lower: _containers.RepeatedScalarFieldContainer[float]
    upper: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, lower: _Optional[_Iterable[float]] = ..., upper: _Optional[_Iterable[float]] = ...) -> None: ...

class Vector(_message.Message):
    __slots__ = ("index", "value")
    INDEX_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    index: _containers.RepeatedScalarFieldContainer[int]
    value: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, index: _Optional[_Iterable[int]] = ..., value: _Optional[_Iterable[float]] = ...) -> None: ...

class Round(_message.Message):
    __slots__ = ("serial", "value", "duals", "rows", "model", "linking", "tolerance", "degenerate", "mispricings", "center", "settled")
    SERIAL_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    DUALS_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    LINKING_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    DEGENERATE_FIELD_NUMBER: _ClassVar[int]
    MISPRICINGS_FIELD_NUMBER: _ClassVar[int]
    CENTER_FIELD_NUMBER: _ClassVar[int]
    SETTLED_FIELD_NUMBER: _ClassVar[int]
    serial: int
    value: float
    duals: _containers.RepeatedScalarFieldContainer[float]
    rows: Ranges
    model: int
    linking: int
    tolerance: float
    degenerate: bool
    mispricings: int
    center: _containers.RepeatedScalarFieldContainer[float]
    settled: bool
    def __init__(self, serial: _Optional[int] = ..., value: _Optional[float] = ..., duals: _Optional[_Iterable[float]] = ..., rows: _Optional[_Union[Ranges, _Mapping]] = ..., model: _Optional[int] = ..., linking: _Optional[int] = ..., tolerance: _Optional[float] = ..., degenerate: bool = ..., mispricings: _Optional[int] = ..., center: _Optional[_Iterable[float]] = ..., settled: bool = ...) -> None: ...

class Offer(_message.Message):
    __slots__ = ("id", "block", "cost", "rows", "reduced_cost", "priced_cost")
    ID_FIELD_NUMBER: _ClassVar[int]
    BLOCK_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    REDUCED_COST_FIELD_NUMBER: _ClassVar[int]
    PRICED_COST_FIELD_NUMBER: _ClassVar[int]
    id: int
    block: int
    cost: float
    rows: Vector
    reduced_cost: float
    priced_cost: float
    def __init__(self, id: _Optional[int] = ..., block: _Optional[int] = ..., cost: _Optional[float] = ..., rows: _Optional[_Union[Vector, _Mapping]] = ..., reduced_cost: _Optional[float] = ..., priced_cost: _Optional[float] = ...) -> None: ...

class Pricing(_message.Message):
    __slots__ = ("duals", "bound", "estimate", "subgradient", "used", "activity", "found", "effort", "improving")
    DUALS_FIELD_NUMBER: _ClassVar[int]
    BOUND_FIELD_NUMBER: _ClassVar[int]
    ESTIMATE_FIELD_NUMBER: _ClassVar[int]
    SUBGRADIENT_FIELD_NUMBER: _ClassVar[int]
    USED_FIELD_NUMBER: _ClassVar[int]
    ACTIVITY_FIELD_NUMBER: _ClassVar[int]
    FOUND_FIELD_NUMBER: _ClassVar[int]
    EFFORT_FIELD_NUMBER: _ClassVar[int]
    IMPROVING_FIELD_NUMBER: _ClassVar[int]
    duals: _containers.RepeatedScalarFieldContainer[float]
    bound: float
    estimate: float
    subgradient: _containers.RepeatedScalarFieldContainer[float]
    used: _containers.RepeatedCompositeFieldContainer[Offer]
    activity: _containers.RepeatedScalarFieldContainer[float]
    found: _containers.RepeatedCompositeFieldContainer[Offer]
    effort: float
    improving: int
    def __init__(self, duals: _Optional[_Iterable[float]] = ..., bound: _Optional[float] = ..., estimate: _Optional[float] = ..., subgradient: _Optional[_Iterable[float]] = ..., used: _Optional[_Iterable[_Union[Offer, _Mapping]]] = ..., activity: _Optional[_Iterable[float]] = ..., found: _Optional[_Iterable[_Union[Offer, _Mapping]]] = ..., effort: _Optional[float] = ..., improving: _Optional[int] = ...) -> None: ...

class Variable(_message.Message):
    __slots__ = ("name", "block", "cost", "lower", "upper", "rows", "value", "reduced_cost")
    NAME_FIELD_NUMBER: _ClassVar[int]
    BLOCK_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    REDUCED_COST_FIELD_NUMBER: _ClassVar[int]
    name: str
    block: int
    cost: float
    lower: float
    upper: float
    rows: Vector
    value: float
    reduced_cost: float
    def __init__(self, name: _Optional[str] = ..., block: _Optional[int] = ..., cost: _Optional[float] = ..., lower: _Optional[float] = ..., upper: _Optional[float] = ..., rows: _Optional[_Union[Vector, _Mapping]] = ..., value: _Optional[float] = ..., reduced_cost: _Optional[float] = ...) -> None: ...

class DualsCall(_message.Message):
    __slots__ = ("round", "duals")
    ROUND_FIELD_NUMBER: _ClassVar[int]
    DUALS_FIELD_NUMBER: _ClassVar[int]
    round: Round
    duals: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, round: _Optional[_Union[Round, _Mapping]] = ..., duals: _Optional[_Iterable[float]] = ...) -> None: ...

class PricedCall(_message.Message):
    __slots__ = ("round", "pricing")
    ROUND_FIELD_NUMBER: _ClassVar[int]
    PRICING_FIELD_NUMBER: _ClassVar[int]
    round: Round
    pricing: Pricing
    def __init__(self, round: _Optional[_Union[Round, _Mapping]] = ..., pricing: _Optional[_Union[Pricing, _Mapping]] = ...) -> None: ...

class SelectCall(_message.Message):
    __slots__ = ("round", "offers")
    ROUND_FIELD_NUMBER: _ClassVar[int]
    OFFERS_FIELD_NUMBER: _ClassVar[int]
    round: Round
    offers: _containers.RepeatedCompositeFieldContainer[Offer]
    def __init__(self, round: _Optional[_Union[Round, _Mapping]] = ..., offers: _Optional[_Iterable[_Union[Offer, _Mapping]]] = ...) -> None: ...

class BoxCall(_message.Message):
    __slots__ = ("round", "stalled")
    ROUND_FIELD_NUMBER: _ClassVar[int]
    STALLED_FIELD_NUMBER: _ClassVar[int]
    round: Round
    stalled: bool
    def __init__(self, round: _Optional[_Union[Round, _Mapping]] = ..., stalled: bool = ...) -> None: ...

class Opening(_message.Message):
    __slots__ = ("rows", "linking", "duals", "scale", "abandoned")
    ROWS_FIELD_NUMBER: _ClassVar[int]
    LINKING_FIELD_NUMBER: _ClassVar[int]
    DUALS_FIELD_NUMBER: _ClassVar[int]
    SCALE_FIELD_NUMBER: _ClassVar[int]
    ABANDONED_FIELD_NUMBER: _ClassVar[int]
    rows: Ranges
    linking: int
    duals: _containers.RepeatedScalarFieldContainer[float]
    scale: float
    abandoned: bool
    def __init__(self, rows: _Optional[_Union[Ranges, _Mapping]] = ..., linking: _Optional[int] = ..., duals: _Optional[_Iterable[float]] = ..., scale: _Optional[float] = ..., abandoned: bool = ...) -> None: ...

class Started(_message.Message):
    __slots__ = ("columns", "weights", "settled", "patience")
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    SETTLED_FIELD_NUMBER: _ClassVar[int]
    PATIENCE_FIELD_NUMBER: _ClassVar[int]
    columns: _containers.RepeatedScalarFieldContainer[int]
    weights: _containers.RepeatedScalarFieldContainer[float]
    settled: bool
    patience: float
    def __init__(self, columns: _Optional[_Iterable[int]] = ..., weights: _Optional[_Iterable[float]] = ..., settled: bool = ..., patience: _Optional[float] = ...) -> None: ...

class Aggregation(_message.Message):
    __slots__ = ("calls", "steps", "nanoseconds", "solves", "rows")
    CALLS_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    NANOSECONDS_FIELD_NUMBER: _ClassVar[int]
    SOLVES_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    calls: int
    steps: int
    nanoseconds: int
    solves: int
    rows: int
    def __init__(self, calls: _Optional[int] = ..., steps: _Optional[int] = ..., nanoseconds: _Optional[int] = ..., solves: _Optional[int] = ..., rows: _Optional[int] = ...) -> None: ...

class Quantity(_message.Message):
    __slots__ = ("family", "i", "j")
    FAMILY_FIELD_NUMBER: _ClassVar[int]
    I_FIELD_NUMBER: _ClassVar[int]
    J_FIELD_NUMBER: _ClassVar[int]
    family: str
    i: int
    j: int
    def __init__(self, family: _Optional[str] = ..., i: _Optional[int] = ..., j: _Optional[int] = ...) -> None: ...

class Decision(_message.Message):
    __slots__ = ("quantity", "at_most", "bound")
    QUANTITY_FIELD_NUMBER: _ClassVar[int]
    AT_MOST_FIELD_NUMBER: _ClassVar[int]
    BOUND_FIELD_NUMBER: _ClassVar[int]
    quantity: Quantity
    at_most: bool
    bound: int
    def __init__(self, quantity: _Optional[_Union[Quantity, _Mapping]] = ..., at_most: bool = ..., bound: _Optional[int] = ...) -> None: ...

class Candidate(_message.Message):
    __slots__ = ("quantity", "value")
    QUANTITY_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    quantity: Quantity
    value: float
    def __init__(self, quantity: _Optional[_Union[Quantity, _Mapping]] = ..., value: _Optional[float] = ...) -> None: ...

class Node(_message.Message):
    __slots__ = ("depth", "decisions", "candidates", "room", "can_probe")
    DEPTH_FIELD_NUMBER: _ClassVar[int]
    DECISIONS_FIELD_NUMBER: _ClassVar[int]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    ROOM_FIELD_NUMBER: _ClassVar[int]
    CAN_PROBE_FIELD_NUMBER: _ClassVar[int]
    depth: int
    decisions: _containers.RepeatedCompositeFieldContainer[Decision]
    candidates: _containers.RepeatedCompositeFieldContainer[Candidate]
    room: float
    can_probe: bool
    def __init__(self, depth: _Optional[int] = ..., decisions: _Optional[_Iterable[_Union[Decision, _Mapping]]] = ..., candidates: _Optional[_Iterable[_Union[Candidate, _Mapping]]] = ..., room: _Optional[float] = ..., can_probe: bool = ...) -> None: ...

class Split(_message.Message):
    __slots__ = ("quantity", "below")
    QUANTITY_FIELD_NUMBER: _ClassVar[int]
    BELOW_FIELD_NUMBER: _ClassVar[int]
    quantity: Quantity
    below: int
    def __init__(self, quantity: _Optional[_Union[Quantity, _Mapping]] = ..., below: _Optional[int] = ...) -> None: ...

class Probe(_message.Message):
    __slots__ = ("splits", "pivots")
    SPLITS_FIELD_NUMBER: _ClassVar[int]
    PIVOTS_FIELD_NUMBER: _ClassVar[int]
    splits: _containers.RepeatedCompositeFieldContainer[Split]
    pivots: int
    def __init__(self, splits: _Optional[_Iterable[_Union[Split, _Mapping]]] = ..., pivots: _Optional[int] = ...) -> None: ...

class Gains(_message.Message):
    __slots__ = ("down", "up")
    DOWN_FIELD_NUMBER: _ClassVar[int]
    UP_FIELD_NUMBER: _ClassVar[int]
    down: float
    up: float
    def __init__(self, down: _Optional[float] = ..., up: _Optional[float] = ...) -> None: ...

class Lesson(_message.Message):
    __slots__ = ("decision", "distance", "gain")
    DECISION_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_FIELD_NUMBER: _ClassVar[int]
    GAIN_FIELD_NUMBER: _ClassVar[int]
    decision: Decision
    distance: float
    gain: float
    def __init__(self, decision: _Optional[_Union[Decision, _Mapping]] = ..., distance: _Optional[float] = ..., gain: _Optional[float] = ...) -> None: ...
