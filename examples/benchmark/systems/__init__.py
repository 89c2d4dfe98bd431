"""The benchmark's systems. All are deterministic."""

from . import elements, fields, unseen

SETS = {"known": {**fields.SYSTEMS, **elements.SYSTEMS}, "unseen": {**unseen.SYSTEMS}}
