"""torch-mlir's way from its own dialect to `linalg`."""

from typing import Any

from ._native import Error
from ._program import Source


def to_linalg(name: str, module: Any, first_pipeline: str) -> Source:
    """The text of `module` after `first_pipeline` and the rest. Its bytecode would be too new for us."""
    from torch_mlir.ir import MLIRError
    from torch_mlir.passmanager import PassManager

    pipeline = f"builtin.module({first_pipeline}, torch-backend-to-linalg-on-tensors-backend-pipeline)"
    try:
        PassManager.parse(pipeline, module.context).run(module)
    except MLIRError as error:
        reasons = "\n".join(f"{it.location}: {it.message}" for it in error.error_diagnostics[:3])
        raise Error(f"{name}: error: torch-mlir cannot lower this to linalg:\n{reasons}") from None
    return Source(name, module.get_asm(binary=True, enable_debug_info=True, assume_verified=True))
