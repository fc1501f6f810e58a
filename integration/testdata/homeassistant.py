"""Plays Home Assistant's part in one run of an automation, for blueprint_test.go.

It has only the functions that our templates use. They behave as those in core's helpers/template.py do.
The house is two hours ahead of UTC, and its clock stands at noon on 15 June 2099.
"""
import ast
import datetime
import json
import math
import re
import sys
import types

import jinja2.sandbox

job = json.load(sys.stdin)
run = job["Run"]
house = {entity["ID"]: entity for entity in run["House"] or []}
zone = datetime.timezone(datetime.timedelta(hours=2))
REQUIRED = object()


def field(entity_id, name):
    return house.get(entity_id, {}).get(name) or None


def states(entity_id, rounded=False):
    entity = house.get(entity_id, {"State": "unknown"})
    if rounded and entity_id.startswith("sensor.") and is_number(entity["State"]) and entity["Precision"] is not None:
        return "%.*f" % (entity["Precision"], round(float(entity["State"]), entity["Precision"]) + 0.0)
    return entity["State"]


def state_attr(entity_id, name):
    return field(entity_id, {"friendly_name": "Name", "unit_of_measurement": "Unit", "device_class": "Class", "icon": "Icon"}[name])


def is_number(value):
    return math.isfinite(converter(float)(value, math.nan))


def converter(convert):
    """Unlike Jinja's own, Home Assistant's conversions fail unless they are given a default."""
    def forgiving(value, default=REQUIRED):
        try:
            return convert(value)
        except (TypeError, ValueError):
            if default is REQUIRED:
                raise
            return default
    return forgiving


def native(text):
    """What a rendered template becomes: a collection remembers its text, and a plain number does not."""
    try:
        value = ast.literal_eval(text)
    except (SyntaxError, TypeError, ValueError):
        return text
    if type(value) in (dict, list, set, tuple):
        return type("Remembering", (type(value),), {"__str__": lambda _: text})(value)
    if type(value) in (str, complex) or type(value) in (int, float) and not re.fullmatch(r"[+-]?(?!0\d)\d*\.?\d*", text):
        return text
    return value


def render(value, variables):
    if isinstance(value, str) and re.search(r"\{[{%#]", value):
        return native(jinja.from_string(value).render(variables).strip())
    return value


jinja = jinja2.sandbox.ImmutableSandboxedEnvironment(undefined=jinja2.StrictUndefined)
jinja.filters.update(
    to_json=lambda value: json.dumps(value, ensure_ascii=False, separators=(",", ":")),
    float=converter(float),
    int=converter(lambda value: int(float(value))),
)
jinja.tests["match"] = lambda value, pattern: bool(re.match(pattern, str(value)))
jinja.globals.update(
    states=states,
    state_attr=state_attr,
    state_translated=lambda entity_id: field(entity_id, "Translated") or states(entity_id),
    device_id=lambda entity_id: field(entity_id, "Device"),
    device_attr=lambda entity_id, name: field(entity_id, "Device") if name == "name" else None,
    is_number=is_number,
    as_datetime=converter(datetime.datetime.fromisoformat),
    as_local=lambda moment: moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone),
    now=lambda: datetime.datetime(2099, 6, 15, 12, tzinfo=zone),
)

variables = {"trigger": {"platform": None}}
if run["Trigger"]:
    variables["trigger"] = {"to_state": types.SimpleNamespace(entity_id=run["Trigger"], state=states(run["Trigger"]))}
for name, value in (run["Variables"] or {}).items():
    variables[name] = render(value, variables)
json.dump([str(render(template, variables)) for template in job["Templates"]], sys.stdout)
