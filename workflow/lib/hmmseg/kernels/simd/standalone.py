"""Kernels that, once compiled, run without numba, whose import is half of a command's start.

They take arrays and numbers, and return a number or nothing. Their machine code is kept as an
object file, which llvmlite loads and ctypes calls. A call costs some 20 µs more than one through
``compiler.kernel``, which also takes over where the code needs something of numba's to run.
"""

import ctypes
import hashlib
import json
import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple, ParamSpec, TypeVar

import llvmlite
import numpy as np
from llvmlite import binding

from hmmseg.kernels.simd.cache import (
    folder_for,
    on_first_use,
    turn_to_compile,
    usual_folder,
    warn_of_loss,
)
from hmmseg.kernels.simd.late_lanes import LaneFunction

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_NUMBERS: dict[str, Any] = {
    "bool": ctypes.c_bool,
    "float32": ctypes.c_float,
    "float64": ctypes.c_double,
}
_NUMBERS |= {
    f"{u}int{n}": getattr(ctypes, f"c_{u}int{n}") for u in ("", "u") for n in (8, 16, 32, 64)
}
_SETTINGS = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_ENABLE_AVX", "NUMBA_BOUNDSCHECK")
_RUNTIME_CALL = re.compile(rb"\0(__[a-z]+\d)(?=\0)")  # added by LLVM itself, as __powidf2 is
_FILE = "kernel"
_helpers: set[object] = set()


class _Code(NamedTuple):
    """Without a ``symbol``, the kernel cannot stand alone. ``result`` is a key of _NUMBERS."""

    symbol: str = ""
    result: str = ""
    machine_code: bytes = b""


def inline(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark a helper that standalone kernels call by its bare name, to be compiled into them."""
    _helpers.add(function)
    return function


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile a function on first use, keep it on disk, and run it without the GIL."""
    return on_first_use(function, _kind, _load)


def _kind(argument: object) -> object:
    """All that decides an argument's numba type: nothing else checks that the code fits it."""
    if isinstance(argument, np.ndarray):
        flags = argument.flags
        layout = "C" if flags.c_contiguous else "F" if flags.f_contiguous else "A"
        return argument.dtype, argument.ndim, layout, flags.writeable
    return type(argument)


def _load(function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    build = tuple(map(_kind, arguments)), _computer()
    code = _kept(usual_folder(function, build)) or _kept(folder := folder_for(function, build))
    if not code:
        with turn_to_compile(folder):
            if not (code := _kept(folder)):
                code = _compile(function, arguments)
                _keep(code, folder)
    if not code.symbol:
        from hmmseg.kernels.simd import compiler

        return compiler.kernel(_for_numba(function))
    engine = binding.create_mcjit_compiler(binding.parse_assembly(""), _machine())
    engine.add_object_file(binding.ObjectFileRef.from_data(code.machine_code))
    engine.finalize_object()
    prototype = ctypes.CFUNCTYPE(ctypes.c_int32, *_c_types(arguments))
    return _Loaded(prototype(engine.get_function_address(code.symbol)), code.result, engine)


class _Loaded(NamedTuple):
    """A function in numba's calling convention, with the engine that holds its memory."""

    entry: Callable[..., int]
    result: str
    engine: object

    def __call__(self, *arguments: Any) -> Any:
        result, exception = _NUMBERS.get(self.result, ctypes.c_void_p)(), ctypes.c_void_p()
        values: list[Any] = [ctypes.addressof(result), ctypes.addressof(exception)]
        for each in arguments:
            if isinstance(each, np.ndarray):
                values += 0, 0, each.size, each.itemsize, each.ctypes.data  # 0: it has no owners
                values += each.shape + each.strides
            else:
                values.append(each)
        if self.entry(*values) > 0:
            raise RuntimeError("a compiled kernel raised an exception")
        return result.value if self.result else None


def _c_types(arguments: Sequence[Any]) -> list[Any]:
    pointer, size = ctypes.c_void_p, ctypes.c_ssize_t
    types: list[Any] = [pointer, pointer]
    for each in arguments:
        if isinstance(each, np.ndarray):
            types += pointer, pointer, size, size, pointer, *[size] * 2 * each.ndim
        elif (name := np.dtype(type(each)).name) in _NUMBERS:
            types.append(_NUMBERS[name])
        else:
            raise TypeError(f"a standalone kernel takes no {type(each).__name__}")
    return types


def _compile(function: Callable[..., object], arguments: Sequence[Any]) -> _Code:
    import numba

    from hmmseg.kernels.simd import compiler

    wanted = [_spelling(kind) for kind in _c_types(arguments)]
    signature = tuple(map(numba.typeof, arguments))
    with compiler.numba_setting("DISABLE_JIT", False):
        jit = numba.njit(signature, no_cpython_wrapper=True, **compiler.OPTIONS)
        compiled = jit(_for_numba(function))
    text, result = (
        compiled.inspect_llvm(signature),
        str(compiled.nopython_signatures[0].return_type),
    )
    module = binding.parse_assembly(text)
    entries = [f for f in module.functions if not f.is_declaration and f.linkage.name == "external"]
    needed = [f.name for f in module.functions if f.is_declaration and f.name[:5] != "llvm."]
    needed += [each.name for each in module.global_variables if each.is_declaration]
    machine_code = _machine(*compiler.cpu()[1:]).emit_object(module)
    needed += map(bytes.decode, _RUNTIME_CALL.findall(machine_code))
    stands_alone = (
        [[str(each.type) for each in entry.arguments] for entry in entries] == [wanted]
        and all(hasattr(ctypes.CDLL(None), name) for name in needed)
        and "numba.dynamic.globals" not in text  # addresses in this process
        and result in (*_NUMBERS, "none")
    )
    if not stands_alone:
        return _Code()
    return _Code(entries[0].name, result if result in _NUMBERS else "", machine_code)


def _spelling(kind: Any) -> str:
    """LLVM's name for a type of ctypes."""
    names = {ctypes.c_void_p: "ptr", ctypes.c_float: "float", ctypes.c_double: "double"}
    return names.get(kind, f"i{8 * ctypes.sizeof(kind)}")


@cache
def _for_numba(function: Any) -> Any:
    """A copy in whose globals the helpers and the functions of ``lanes`` are numba's."""
    from hmmseg.kernels.simd import compiler

    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(value := names.get(name), LaneFunction):
            names[name] = getattr(import_module("hmmseg.kernels.simd.lanes"), value.name)
        elif isinstance(value, FunctionType) and value in _helpers:
            names[name] = _inlined(value, compiler.inline)
    return FunctionType(function.__code__, names, None, function.__defaults__, function.__closure__)


@cache
def _inlined(helper: Any, inline: Callable[[Any], Any]) -> Any:
    return inline(_for_numba(helper))


def _machine(cpu: str = "", features: str = "") -> Any:
    """With the options that numba gives its own."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    target = binding.Target.from_triple(binding.get_process_triple())
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(cpu, features, 3, relocation, "jitdefault", jit=True)


@cache
def _host() -> tuple[str, ...]:
    features = ""
    with suppress(RuntimeError):  # not known on every system
        features = binding.get_host_cpu_features().flatten()
    return binding.get_process_triple(), binding.get_host_cpu_name(), features, llvmlite.__version__


def _computer() -> tuple[object, ...]:
    """numba's version does not count, as the code needs nothing of it."""
    return *_host(), *map(os.environ.get, _SETTINGS)


def _kept(folder: Path | None) -> _Code | None:
    """Checked before loading, as damaged machine code may well load, and then crash or err."""
    with suppress(OSError):
        data = (folder / _FILE).read_bytes() if folder else b""
        checksum, _, content = data.partition(b"\n")
        if checksum == _checksum(content):
            header, _, machine_code = content.partition(b"\n")
            symbol, result = json.loads(header)
            return _Code(symbol, result, machine_code)
    return None


def _keep(code: _Code, folder: Path | None) -> None:
    """A file that is half written fails its check, and is then read again under the lock."""
    if folder:
        content = json.dumps(code[:2]).encode() + b"\n" + code.machine_code
        try:
            (folder / _FILE).write_bytes(_checksum(content) + b"\n" + content)
        except OSError as error:
            warn_of_loss(folder, error)


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()
