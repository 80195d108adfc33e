"""The socket's JSON Schema as TypeScript declarations, for `tsc` to check the pages' scripts against."""

import json

from app.protocol.schema import Schema, socket_schema

HEAD = "// Written by `python -m app.protocol` from the declarations in app/protocol. Do not edit it.\n"
PLAIN = {"string": "string", "integer": "number", "number": "number", "boolean": "boolean", "null": "null"}


def declarations() -> str:
    definitions = sorted(socket_schema()["$defs"].items())
    return "\n".join([HEAD, *(_declaration(name, schema) for name, schema in definitions)])


def _declaration(name: str, schema: Schema) -> str:
    if "anyOf" in schema:
        members = "".join(f"\n  | {_type(member)}" for member in schema["anyOf"])
        return f"export type {name} ={members};\n"
    lines = []
    if "description" in schema:
        lines += ["/**", *(f" * {line}" for line in schema["description"].splitlines()), " */"]
    lines.append(f"export interface {name} {{")
    for field, shape in schema["properties"].items():
        optional = "" if field in schema["required"] else "?"
        lines.append(f"  {field}{optional}: {_type(shape)};")
    return "\n".join([*lines, "}\n"])


def _type(schema: Schema) -> str:
    match schema:
        case {"$ref": reference}:
            return str(reference).removeprefix("#/$defs/")
        case {"const": value}:
            return json.dumps(value)
        case {"enum": values}:
            return " | ".join(map(json.dumps, values))
        case {"anyOf": members}:
            return " | ".join(dict.fromkeys(map(_type, members)))
        case {"type": "array", "prefixItems": items}:
            return f"[{', '.join(map(_type, items))}]"
        case {"type": "array", "items": item}:
            return f"Array<{_type(item)}>"
        case {"type": "object", "additionalProperties": True}:
            return "Record<string, unknown>"
        case {"type": "object", "additionalProperties": value}:
            return f"Record<string, {_type(value)}>"
        case _:
            return PLAIN[schema["type"]]
