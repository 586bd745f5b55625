"""Claims written as Python values."""

import json

import symlv


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml, value))}]"
    return json.dumps(value, ensure_ascii=False)


def claims_text(model, *claims):
    tables = ("[[claim]]\n" + "".join(f"{k.rstrip('_')} = {toml(v)}\n" for k, v in claim.items()) for claim in claims)
    return f"format = 1\nmodel = {toml(model)}\n" + "".join(tables)


def decide(model, kind, **keys):
    (claim,) = symlv.verify(claims_text(model, {"kind": kind, **keys})).claims
    assert not claim.conflict, claim.reason
    return claim


def row(text):
    return text.split(", ")


def matrix(text):
    return [row(line) for line in text.split("; ")]
