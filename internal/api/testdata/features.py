"""Prints the names that the SDK offers, with their parameters, and the fields of the protocol."""

import ast
import inspect

import bp_plugin
from bp_plugin.v1 import plugin_pb2, sector_pb2


def features(node, prefix=""):
    if isinstance(node, ast.FunctionDef) and not node.name.startswith("_"):
        yield f"def {prefix}{node.name}({ast.unparse(node.args)})"
    elif isinstance(node, ast.AnnAssign) and not node.target.id.startswith("_"):
        yield f"field {prefix}{node.target.id}: {ast.unparse(node.annotation)}"
    elif isinstance(node, ast.ClassDef):
        yield f"class {node.name}"
        for member in node.body:
            yield from features(member, node.name + ".")


def fields(message):
    for field in message.fields:
        kind = field.message_type or field.enum_type
        count = "many" if field.is_repeated else "one"
        yield f"wire {field.full_name} = {field.number}, {count} of {kind.name if kind else field.type}"
    for inner in message.nested_types:
        yield from fields(inner)


for name in bp_plugin.__all__:
    print(*features(ast.parse(inspect.getsource(getattr(bp_plugin, name))).body[0]), sep="\n")
for file in (plugin_pb2.DESCRIPTOR, sector_pb2.DESCRIPTOR):
    for message in file.message_types_by_name.values():
        for line in fields(message):
            print(line)
    for enum in file.enum_types_by_name.values():
        print(*(f"wire {enum.full_name}.{value.name} = {value.number}" for value in enum.values), sep="\n")
    for service in file.services_by_name.values():
        print(*(f"wire {m.full_name}({m.input_type.name}) {m.output_type.name}" for m in service.methods), sep="\n")
