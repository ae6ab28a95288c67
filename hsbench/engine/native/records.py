"""Numba's mutable records, with fields that code can reach without counting references."""

from typing import Any

from numba.core import cgutils, imputils, types
from numba.core.datamodel import default_manager, models
from numba.core.runtime.context import NRTContext
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import lower_getattr_generic, lower_setattr_generic


class PartType(types.StructRef):  # type: ignore[misc]
    """Numba's type for such a record."""


default_manager.register(PartType, models.StructRefModel)


@infer_getattr
class FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = PartType

    def generic_resolve(self, record: PartType, name: str) -> Any:
        return record.field_dict.get(name)


def _fields(context: Any, code: Any, record: PartType, value: Any) -> Any:
    reference = cgutils.create_struct_proxy(record)(context, code, value=value)
    address = NRTContext(context, True).meminfo_data(code, reference.meminfo)
    payload = record.get_data_type()
    pointer = context.data_model_manager[payload].get_value_type().as_pointer()
    return cgutils.create_struct_proxy(payload)(context, code, ref=code.bitcast(address, pointer))


def _read(context: Any, code: Any, record: PartType, value: Any, name: str) -> Any:
    field = getattr(_fields(context, code, record, value), name)
    return imputils.impl_ret_borrowed(context, code, record.field_dict[name], field)


def _write(context: Any, code: Any, signature: Any, values: Any, name: str) -> None:
    record, given = signature.args
    fields, kind = _fields(context, code, record, values[0]), record.field_dict[name]
    value = context.cast(code, values[1], given, kind)
    if context.data_model_manager[kind].contains_nrt_meminfo():  # only a builder gets past this
        context.nrt.incref(code, kind, value)
        context.nrt.decref(code, kind, getattr(fields, name))
    setattr(fields, name, value)


lower_getattr_generic(PartType)(_read)
lower_setattr_generic(PartType)(_write)
