"""Usage: describe.py HEADER...

Prints a C program that lists what a compiled user of these headers relies on, one fact a line: prototypes,
the sizes of types, the offsets of fields, and the values of constants. The compiler supplies every number.
"""
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

CONSTANT = re.compile(r"^#define (DOHS_\w+) +(?!extern|__attribute__)\S", re.MULTILINE)
NOISE = re.compile(r'^#(?:.*\\\n)*.*$|^extern "C" \{$|^\}$|DOHS_API|DOHS_PRINTF\(\d\)', re.MULTILINE)
STATEMENT = re.compile(r"(?:[^{};]|\{[^{}]*\})+")
COMPOUND = re.compile(r"typedef (struct|enum) \{(.*)\} (\w+)")


def fact(template: str, *values: str) -> str:
    return f"printf({', '.join([json.dumps(template + chr(10)), *values])});"


def fields(body: str) -> Iterator[tuple[str, str]]:
    """The name and declaration of each, with "int a, *b" taken apart."""
    for declaration in filter(None, map(str.strip, body.split(";"))):
        if function := re.search(r"\(\*(\w+)\)", declaration):
            yield function[1], declaration
            continue
        kind = re.sub(r"\*?\w+(\[\d+\])?$", "", declaration.split(",")[0])
        for declarator in declaration.removeprefix(kind).split(", "):
            yield re.findall(r"\w+", declarator)[0], kind + declarator


def compound_facts(keyword: str, body: str, name: str) -> Iterator[str]:
    yield fact(f"{keyword} {name} has %zu bytes", f"sizeof({name})")
    if keyword == "enum":
        for member in re.findall(r"DOHS_\w+", body):
            yield fact(f"{member} = %d", member)
    else:
        for field, declaration in fields(body):
            yield fact(f"{name} at %zu: {declaration}", f"offsetof({name}, {field})")


def facts(header: Path) -> Iterator[str]:
    text = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.DOTALL)
    for constant in CONSTANT.findall(text):
        yield fact(f"{constant} = %.17g", f"(double){constant}")
    for statement in STATEMENT.findall(" ".join(NOISE.sub("", text).split())):
        statement = statement.strip().replace("* ", "*")
        if compound := COMPOUND.fullmatch(statement):
            yield from compound_facts(*compound.groups())
        else:
            yield fact(statement)


def main() -> None:
    headers = sorted(map(Path, sys.argv[1:]))
    print("#include <stdio.h>", *(f"#include <dohs/{header.name}>" for header in headers), sep="\n")
    print("int main(void) {", *(line for header in headers for line in facts(header)), "}", sep="\n")


if __name__ == "__main__":
    main()
