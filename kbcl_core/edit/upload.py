"""A file that was brought, kept so that it can be read again with other choices."""

from dataclasses import dataclass, field, replace
from typing import Self

from kbcl_core.model.errors import InputError, Role, blaming
from kbcl_core.model.layer import Layer
from kbcl_core.read.files import read_table
from kbcl_core.read.layers.join import Join
from kbcl_core.read.layers.layer import layer_of
from kbcl_core.read.logs.incidents import incident_column
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import Source
from kbcl_core.read.tables.table import Table


@dataclass(frozen=True, eq=False)
class Upload:
    name: str
    # A study keeps the table but not the file, whose other sheets may not be meant for sharing.
    source: Source | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    join: Join | None = None
    default_crs: str | None = None
    table: Table | None = None
    layer: Layer | None = None  # as last read, before any change by hand
    is_all_open: bool = False  # it is today's sites, which stand in for want of candidates
    # The result of `read_as`, where another process has worked it out ahead. It is used once.
    tried: dict[Role, Layer | InputError] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, source: Source) -> Self:
        return cls(source.name, source)

    @property
    def columns(self) -> list[str]:
        return list(self.table.columns) if self.table else []

    @property
    def unsettled_incident(self) -> str | None:
        """A column of incidents that repeat, until the user has said whether each counts once."""
        return incident_column(self.table) if self.table and self.options.incident is None else None

    def with_table(self, role: Role) -> Self:
        if self.source is None:
            return self
        return replace(self, table=read_table(self.source, self.options, f"--{role}-layer"))

    def read_as(self, role: Role) -> Layer:
        """Raises `InputError` if its table makes no such layer."""
        if isinstance(layer := self.tried.pop(role, None) or self._layer(role), InputError):
            raise layer
        return layer

    def with_layer(self, role: Role) -> Self:
        return replace(self, layer=self.read_as(role))

    def tried_as(self, role: Role) -> Self:
        """Return a copy whose next `read_as` takes no time."""
        upload = replace(self)
        upload.tried[role] = self._layer(role)
        return upload

    def _layer(self, role: Role) -> Layer | InputError:
        assert self.table is not None
        try:
            with blaming(self.name):
                return layer_of(self.table, role, self.options, self.default_crs, self.join)
        except InputError as error:
            return error
