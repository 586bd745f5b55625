"""What is promised: `surface.txt` lists every public name, argument and option. Lines are added, never removed."""

import dataclasses
import inspect
from pathlib import Path

import typer.main

import symlv
from symlv._cli.app import app


def arguments(name, function):
    yield name
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name != "self":
            yield f"{name}({'' if parameter.kind is parameter.KEYWORD_ONLY else f'{place}: '}{parameter.name})"


def surface():
    for name in symlv.__all__:
        value = getattr(symlv, name)
        yield from arguments(name, value) if inspect.isfunction(value) or value is symlv.Model else [name]
        if inspect.isclass(value) and not issubclass(value, Exception):
            fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
            for member in (member for member in {*dir(value), *fields} if not member.startswith("_")):
                attribute = getattr(value, member, None)
                yield from arguments(f"{name}.{member}", attribute) if callable(attribute) else [f"{name}.{member}"]
    for name, command in typer.main.get_command(app).commands.items():
        yield f"symlv {name}"
        flags = (flag for option in command.params for flag in (*option.opts, *option.secondary_opts))
        yield from (f"symlv {name} {flag}" for flag in flags if flag.startswith("-"))


def test_nothing_is_removed_and_nothing_is_public_by_accident():
    assert set(surface()) == set(Path(__file__).with_name("surface.txt").read_text(encoding="utf-8").splitlines())
    assert [path.name for path in Path(symlv.__file__).parent.iterdir() if path.name[0] != "_"] == ["py.typed"]
